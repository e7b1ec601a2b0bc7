"""Colab and Binder buttons on each notebook's page, once `repository_url` is set in _config.yml."""

import re
from html import escape
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

# Colab opens notebooks from no other host.
GITHUB = re.compile(r"(https://github\.com/[\w.-]+/[\w.-]+?)(?:\.git)?/?")
BUTTONS = {
    "colab_url": "https://colab.research.google.com",
    "binderhub_url": "https://mybinder.org",
    "notebook_interface": "jupyterlab",
}


def add_buttons(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    if not (address := options.get("repository_url")):
        return
    if not (match := GITHUB.fullmatch(str(address))):
        raise ConfigError(
            f"_config.yml: repository_url is {address!r}, and must be empty "
            "or of the form https://github.com/OWNER/NAME"
        )
    options.update(repository_url=match[1], launch_buttons=BUTTONS)


def add_install_line(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: object
) -> None:
    """Binder installs the package from .binder/. Colab opens the notebook and nothing else."""
    options = app.config.html_theme_options
    if options.get("repository_url") and context.get("page_source_suffix") == ".ipynb":
        line = f"%pip install git+{options['repository_url']}@{options['repository_branch']}"
        note = (
            '<p class="launch"><small>The rocket above opens this page on Binder or Colab. On Colab, '
            f'first run <code style="overflow-wrap: anywhere">{escape(line)}</code> in a new cell, '
            "and restart the session if asked.</small></p>"
        )
        context["body"] = context["body"].replace("</h1>", f"</h1>\n{note}", 1)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", add_buttons)
    app.connect("html-page-context", add_install_line)
    return {"parallel_read_safe": True}
