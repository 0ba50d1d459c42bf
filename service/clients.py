"""Whom a request is counted against: its user, or else its address."""

import ipaddress
import re
from typing import NamedTuple

from django.http import HttpRequest

# Where a translator puts IPv4 visitors for a server that has only IPv6 (RFC 6052).
_TRANSLATED = ipaddress.IPv6Network("64:ff9b::/96")
_WITH_PORT = re.compile(r"\[(.*)\](?::\d+)?|((?:.*:)?[\d.]+\.\d+):\d+")


class Client(NamedTuple):
    kind: str  # "user" or "visitor"
    name: str

    @classmethod
    def of(cls, request: HttpRequest) -> "Client":
        if request.user.is_authenticated:
            return cls("user", str(request.user.pk))
        return cls.at(request.META.get("REMOTE_ADDR", ""))

    @classmethod
    def at(cls, address: str) -> "Client":
        return cls("visitor", _network(plain_address(address)))

    def __str__(self) -> str:
        return f"{self.kind}:{self.name}"


def plain_address(written: str) -> str:
    """As a proxy wrote it, less brackets, a port, and the IPv6 dress of an IPv4 address."""
    address = written.strip(' \t"')[:64]
    if found := _WITH_PORT.fullmatch(address):
        address = found[1] or found[2] or ""
    try:
        host = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    if host in _TRANSLATED:
        return str(ipaddress.IPv4Address(host.packed[-4:]))
    return str(host.ipv4_mapped or host)


def _network(address: str) -> str:
    """One IPv6 subscriber holds a whole /64."""
    try:
        host = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(ipaddress.IPv6Network((int(host), 64), strict=False))
