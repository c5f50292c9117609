"""Let in only the page that was opened from the printed address."""

import secrets
from collections.abc import Awaitable, Callable

from fastapi import Request, Response
from fastapi.responses import PlainTextResponse

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; base-uri 'self'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_REFUSAL = "Open the address that FOGPAT printed. It is new each time that it starts."


class Guard:
    """The token is in every address and in no cookie, since cookies also go to other ports."""

    def __init__(self, port: int) -> None:
        self.token = secrets.token_urlsafe(24)
        self.address = f"http://127.0.0.1:{port}/?token={self.token}"
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def __call__(
        self, request: Request, answer: Callable[[Request], Awaitable[Response]]
    ) -> Response:
        response = (
            await answer(request) if self._admits(request) else PlainTextResponse(_REFUSAL, 403)
        )
        response.headers.update(_HEADERS)
        return response

    def _admits(self, request: Request) -> bool:
        host, origin = request.headers.get("host"), request.headers.get("origin")
        ours = origin == f"http://{host}" or (origin is None and request.method == "GET")
        given = request.scope["path"][1:].split("/")[0] or request.query_params.get("token", "")
        known = secrets.compare_digest(given.encode(errors="replace"), self.token.encode())
        return host in self._hosts and ours and known
