"""Small SVG charts. Colours are classes, so that `interactive.css` can give each theme its own."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from html import escape

from matplotlib.ticker import MaxNLocator

WIDTH, HEIGHT = 340, 250  # about the width of a phone's page, so that text keeps its size there
LEFT, RIGHT, TOP, BOTTOM = 58, 322, 12, 206


def element(tag: str, style: str, text: str = "", **attributes: float | str) -> str:
    listed = "".join(
        f' {name.replace("_", "-")}="{value if isinstance(value, str) else f"{value:.4g}"}"'
        for name, value in attributes.items()
    )
    return f'<{tag} class="{style}"{listed}>{escape(text)}</{tag}>'


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> str:
    """Centred vertically on y."""
    return element("text", style, words, x=x, y=y + 4, text_anchor=anchor)


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    ticks: Mapping[float, str]

    @classmethod
    def spanning(cls, label: str, low: float, high: float) -> "Axis":
        ticks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
        return cls(label, ticks[0], ticks[-1], {float(tick): f"{tick:,g}" for tick in ticks})

    @classmethod
    def of_names(cls, label: str, names: Iterable[str]) -> "Axis":
        """The names stand at 0, 1, 2, …"""
        ticks: dict[float, str] = dict(enumerate(names))
        return cls(label, -0.5, len(ticks) - 0.5, ticks)

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class Chart:
    """Two axes. Every method takes their units and returns SVG."""

    across: Axis
    up: Axis

    def at(self, x: float, y: float) -> tuple[float, float]:
        return (
            LEFT + (RIGHT - LEFT) * self.across.share(x),
            BOTTOM - (BOTTOM - TOP) * self.up.share(y),
        )

    def axes(self, grid: bool = True) -> str:
        marks = [self.level(self.up.low, "axis")]
        for y, words in self.up.ticks.items():
            if grid and y != self.up.low:
                marks.append(self.level(y, "grid"))
            marks.append(text(LEFT - 5, self.at(0, y)[1], words, "end"))
        for x, words in self.across.ticks.items():
            marks.append(text(self.at(x, 0)[0], BOTTOM + 12, words))
        marks.append(text((LEFT + RIGHT) / 2, HEIGHT - 14, self.across.label))
        turned = text(-(TOP + BOTTOM) / 2, 8, self.up.label)
        return f'{"".join(marks)}<g transform="rotate(-90)">{turned}</g>'

    def box(self, x: tuple[float, float], y: tuple[float, float], style: str) -> str:
        (left, bottom), (right, top) = self.at(x[0], y[0]), self.at(x[1], y[1])
        if min(right - left, bottom - top) < 0.01:
            return ""
        return element("rect", style, x=left, y=top, width=right - left, height=bottom - top)

    def stack(self, x: float, layers: Mapping[str, float], width: float = 0.7) -> str:
        """A bar of layers, each with its style and height."""
        marks, level = [], 0.0
        for style, height in layers.items():
            marks.append(self.box((x - width / 2, x + width / 2), (level, level + height), style))
            level += height
        return "".join(marks)

    def line(self, points: Iterable[tuple[float, float]], style: str) -> str:
        places = " ".join("{:.1f},{:.1f}".format(*self.at(*point)) for point in points)
        return element("polyline", style, points=places)

    def level(self, y: float, style: str) -> str:
        return self.line([(self.across.low, y), (self.across.high, y)], style)

    def dot(self, x: float, y: float, style: str) -> str:
        x, y = self.at(x, y)
        return element("circle", style, cx=x, cy=y, r=4)

    def label(self, x: float, y: float, words: str, style: str = "") -> str:
        return text(*self.at(x, y), words, style=style)
