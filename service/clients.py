"""Whom a request is counted against: its user, or else its address."""

import ipaddress
from typing import NamedTuple

from django.http import HttpRequest


class Client(NamedTuple):
    kind: str  # "user" or "visitor"
    name: str

    @classmethod
    def of(cls, request: HttpRequest) -> "Client":
        if request.user.is_authenticated:
            return cls("user", str(request.user.pk))
        return cls("visitor", _network(request.META.get("REMOTE_ADDR", "")))

    def __str__(self) -> str:
        return f"{self.kind}:{self.name}"


def _network(address: str) -> str:
    """One IPv6 subscriber holds a whole /64."""
    try:
        host = ipaddress.IPv6Address(address)
    except ValueError:
        return address[:64]
    return str(host.ipv4_mapped or ipaddress.IPv6Network((int(host), 64), strict=False))
