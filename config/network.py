"""The names by which browsers reach this server."""

import socket
from ipaddress import ip_address
from typing import Final
from urllib.parse import urlsplit

import ifaddr

from config.errors import SetupError

_EVERY_ADDRESS: Final = {"0.0.0.0": 4, "::": 6}
_LOOPBACK: Final = {4: "127.0.0.1", 6: "[::1]"}
_THIS_COMPUTER: Final = frozenset({"localhost", *_LOOPBACK.values()})


def names_for(host: str) -> list[str]:
    """What a browser may call a server that listens on `host`. The first is the one to hand out."""
    if host not in _EVERY_ADDRESS:
        return [_as_in_a_url(host)]
    version = _EVERY_ADDRESS[host]
    own = socket.gethostname().lower()
    addresses = _addresses(version) or [_LOOPBACK[version]]
    return [*addresses, own, f"{own.partition('.')[0]}.local"]


def is_shared(name: str) -> bool:
    return name not in _THIS_COMPUTER


def read_public_url(url: str) -> tuple[str, str]:
    """Its host and its origin."""
    try:
        parts = urlsplit(url)
        is_root = parts.path in {"", "/"} and parts.port != 0
        if parts.scheme in {"http", "https"} and parts.hostname and is_root:
            return _as_in_a_url(parts.hostname), f"{parts.scheme}://{parts.netloc.lower()}"
    except ValueError:
        pass
    raise SetupError("TRAINSTAFF_URL cannot be read. It should look like https://rail.example/.")


def _addresses(version: int) -> list[str]:
    found = (
        ip_address(ip.ip if isinstance(ip.ip, str) else ip.ip[0])
        for adapter in ifaddr.get_adapters()
        for ip in adapter.ips
    )
    return [
        _as_in_a_url(str(address))
        for address in found
        if address.version == version and not (address.is_loopback or address.is_link_local)
    ]


def _as_in_a_url(host: str) -> str:
    return f"[{host}]" if ":" in host else host.lower()
