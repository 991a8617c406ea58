"""Sends each request through a proxy, if the environment or the system names any."""

import ssl
import urllib.request
from functools import cached_property

import httpx2

from ..errors import DownloadError
from ..system.environment import PROXY_KINDS

# We speak no SOCKS 4, and `auto_proxy` names a script, which we cannot run.
_UNUSABLE_KINDS = ("socks4", "auto")
# GNOME and Clash write `socks://` for SOCKS 5. Either way the proxy looks up the host's name.
_SCHEMES = {
    "http": "http",
    "https": "https",
    "socks": "socks5h",
    "socks5": "socks5h",
    "socks5h": "socks5h",
}
_SOCKS_PORT = 1080


class ProxiedTransport(httpx2.AsyncBaseTransport):
    """A proxy that cannot be used is an error, and never a reason to connect directly."""

    def __init__(self) -> None:
        self._opened: list[httpx2.AsyncHTTPTransport] = []

    async def handle_async_request(self, request: httpx2.Request) -> httpx2.Response:
        proxy = _proxy_for(request.url)
        # Plain HTTP checks no certificate. Its context trusts nobody, so using it could only fail.
        plain = request.url.scheme == "http"
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT) if plain else self._trusted
        self._opened.append(httpx2.AsyncHTTPTransport(verify=context, proxy=proxy))
        return await self._opened[-1].handle_async_request(request)

    async def aclose(self) -> None:
        for transport in self._opened:
            await transport.aclose()

    @cached_property
    def _trusted(self) -> ssl.SSLContext:
        """The client's usual context. Reading its certificates is slow, so requests share it."""
        return httpx2.create_ssl_context()


def _proxy_for(url: httpx2.URL) -> httpx2.URL | None:
    proxies = _settings()
    kind = next((kind for kind in (url.scheme, *PROXY_KINDS) if proxies.get(kind)), None)
    # The system's own list of exceptions is not consulted: on macOS and Windows, Python looks up
    # the host's name to match it, which would show the name to the local network.
    if kind is None or urllib.request.proxy_bypass_environment(url.netloc.decode()):  # type: ignore[attr-defined]
        return None
    text = proxies[kind].strip()
    # The setting may hold a password, so no error quotes it.
    unusable = DownloadError(
        f"The proxy in {kind}_proxy, or in the system's settings, cannot be used. Set "
        f"{url.scheme}_proxy to http://HOST:PORT or socks5://HOST:PORT."
    )
    try:
        proxy = httpx2.URL(text if "://" in text else f"http://{text}")
    except httpx2.InvalidURL:
        raise unusable from None
    scheme = _SCHEMES.get(proxy.scheme)
    if kind in _UNUSABLE_KINDS or not scheme or not proxy.host or (proxy.port or 0) >= 1 << 16:
        raise unusable
    port = proxy.port
    if kind.startswith("socks") and scheme == "http":
        # Python reports macOS's SOCKS proxy as `http://HOST:PORT`. The parser drops port 80.
        scheme, port = "socks5h", 80 if text.rstrip("/").endswith(":80") else port
    return proxy.copy_with(scheme=scheme, port=port or (_SOCKS_PORT if "socks" in scheme else None))


def _settings() -> dict[str, str]:
    """The environment's proxies, or else the system's.

    Python alone would ignore the system's if any variable ends in `_proxy`, even `no_proxy`.
    """
    proxies = urllib.request.getproxies()
    if any(proxies.get(kind) for kind in PROXY_KINDS):
        return proxies
    for name in ("getproxies_macosx_sysconf", "getproxies_registry"):
        if system_settings := getattr(urllib.request, name, None):
            return dict(system_settings())
    return {}
