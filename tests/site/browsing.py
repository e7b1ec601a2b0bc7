"""The built site, a loopback server for it, and a browser tab that can reach nothing else."""

import os
import re
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from tests.support import ROOT

SITE = Path(os.environ.get("LSMODELS_SITE", ROOT / "_build" / "html")).resolve()
PHONE, DESK = {"width": 390, "height": 844}, {"width": 1300, "height": 900}


class Files(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_request(self, code="-", size="-"):
        self.server.asked.append(self.path)

    def log_message(self, *_):
        pass

    def do_GET(self):
        if self.path != "/favicon.ico":
            return super().do_GET()
        # The browser asks the server for this of its own accord. No page does.
        self.send_response(204)
        return self.end_headers()


@contextmanager
def serving(folder):
    """A server with its `address`, and the paths that it was `asked` for."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=folder)) as server:
        server.folder, server.asked = folder, []
        server.address = f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


class Tab:
    """A page that may load only what lies under `home`. It notes every request, and all that goes wrong."""

    def __init__(self, context, home):
        self.home, self.faults, self.requests = home, [], []
        context.route(re.compile(f"^(?!{re.escape(home)})"), self._refuse)
        self.page = page = context.new_page()
        page.set_default_timeout(20_000)
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("requestfailed", lambda request: self._note("failed request", request.url))
        page.on("response", lambda got: got.status >= 400 and self._note("failed request", got.url))
        page.on("pageerror", lambda error: self._note("script error", error.message))
        page.on(
            "console", lambda said: said.type == "error" and self._note("console error", said.text)
        )

    def _note(self, kind, what):
        self.faults.append(f"{kind}: {what}")

    def _refuse(self, route):
        self._note("outside request", route.request.url)
        route.abort()

    def open(self, name):
        self.page.goto(self.home + name)
        return self.page
