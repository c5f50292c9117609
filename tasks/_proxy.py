"""Keep the user's proxy out of the way of a Prefect server on this machine, and of nothing else.

Prefect's HTTP and WebSocket clients take their proxies from the environment alone.
"""

import ipaddress
import os
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

import httpx
from prefect.settings import get_current_settings

_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_NAMES = ("no_proxy", "NO_PROXY")
_set_aside: dict[str, str] = {}
"""The exceptions as they were before every host had to be made one."""


def exempt_this_machine() -> None:
    proxies = urllib.request.getproxies()
    if not proxies.keys() - {"no"}:
        return
    if not urllib.request.getproxies_environment():
        # These are the system's, on Windows or macOS. Setting NO_PROXY alone would hide them.
        os.environ.update({f"{scheme}_proxy": url for scheme, url in proxies.items()})
    server = urlsplit(get_current_settings().api.url or "").hostname or _LOOPBACK[0]
    ours = [*_LOOPBACK, server] if _is_local(server) else _LOOPBACK
    for name in _NAMES:
        listed = os.environ.get(name) or proxies.get("no", "")
        hosts = [host.strip() for host in listed.split(",") if host.strip()]
        # To some clients a star means every host only when it stands alone.
        os.environ[name] = "*" if "*" in hosts else ",".join(dict.fromkeys([*hosts, *ours]))
    if _is_local(server) and not is_usable():
        _set_aside.update({name: os.environ[name] for name in _NAMES})
        os.environ.update(dict.fromkeys(_NAMES, "*"))


def is_usable() -> bool:
    """httpx refuses to start with a proxy that it cannot speak to, even for an exempt host."""
    try:
        httpx.Client(verify=False).close()  # it sends nothing, so it need not load certificates
    except (ImportError, ValueError, httpx.InvalidURL):
        return False
    return True


@contextmanager
def as_the_user_set_it() -> Iterator[None]:
    """For a request to another host, which must never go round the proxy."""
    ours = {name: os.environ.get(name, "") for name in _set_aside}
    os.environ.update(_set_aside)
    try:
        yield
    finally:
        os.environ.update(ours)


def _is_local(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified
