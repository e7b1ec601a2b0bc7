"""What must hold of every page. Each check yields its faults, as "kind: detail"."""

import re
from functools import cache
from html import unescape
from urllib.parse import unquote, urlsplit

from tests.site.contrast import unreadable

HEAVIEST = 2_000_000  # bytes, beyond what all pages share in _static

TYPESET = """async () => {
    await window.MathJax?.startup?.promise;
    for (const folded of document.querySelectorAll("article details")) folded.open = true;
    document.body.offsetHeight;
    await document.fonts.ready;
}"""

FORMULAS = r"""() => {
    const faults = [];
    // MathJax prints a command that it does not know in red, and carries on.
    for (const error of document.querySelectorAll("mjx-merror, mtext[mathcolor=red]"))
        faults.push("bad formula: " + (error.dataset.mjxError ?? error.textContent));
    for (const formula of document.querySelectorAll(".math:not(:has(mjx-container))"))
        faults.push("raw TeX: " + formula.textContent.slice(0, 80));
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        const { data, parentElement } = texts.currentNode;
        const tex = data.match(/(\\[a-zA-Z]{2,}|\\[(\[]|\$\$|\$[^\s\d$][^$]*\$).{0,40}/);
        if (tex && !parentElement.closest("pre, code, script, style, mjx-container, .math"))
            faults.push("raw TeX: " + tex[0]);
    }
    return faults;
}"""

# The theme clips some of what is too wide instead of scrolling, which loses it altogether.
TOO_WIDE = """() => {
    const width = document.documentElement.clientWidth, faults = [];
    if (document.documentElement.scrollWidth > width)
        faults.push(`sideways: the page is ${document.documentElement.scrollWidth} px wide`);
    for (const box of document.querySelectorAll("body, .bd-main, .bd-content, .bd-article-container, article"))
        if (box.scrollWidth > box.clientWidth + 1)
            faults.push(`sideways: ${box.tagName}.${box.className} holds ${box.scrollWidth} px in ${box.clientWidth}`);
    return faults;
}"""


@cache
def anchors(file):
    found = re.findall(r'\s(?:id|name)="([^"]*)"', file.read_text(encoding="utf-8"))
    return {"", *map(unescape, found)}


def file_of(server, url):
    return server.folder / unquote(urlsplit(url).path).lstrip("/")


def broken_links(page, server):
    """Links to other sites are not followed."""
    for url in set(page.eval_on_selector_all("a[href]", "links => links.map(link => link.href)")):
        if url.startswith(server.address):
            file, anchor = file_of(server, url), unquote(urlsplit(url).fragment)
            if not file.is_file():
                yield f"broken link: {url}"
            elif file.suffix == ".html" and anchor not in anchors(file):
                yield f"broken anchor: {url}"
    # Sphinx leaves this where it could not find a link's target.
    for words in page.locator("article span.xref.myst").all_text_contents():
        yield f"broken link: {words}"


def excess_weight(tab, server):
    files = {file_of(server, url) for url in tab.requests if url.startswith(server.address)}
    own = [
        file for file in files if file.is_file() and server.folder / "_static" not in file.parents
    ]
    if (weight := sum(file.stat().st_size for file in own)) > HEAVIEST:
        yield f"too heavy: {weight:,} bytes"


def faults_of(tab, server, name):
    """Load the page once, unfold all that is folded, and run every check."""
    tab.faults.clear()
    tab.requests.clear()
    page = tab.open(name)
    page.evaluate(TYPESET)
    found = [
        *page.evaluate(FORMULAS),
        *page.evaluate(TOO_WIDE),
        *broken_links(page, server),
        *unreadable(page),
        *excess_weight(tab, server),
    ]
    return tab.faults + found
