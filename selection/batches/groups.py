"""Running and standby pumps as schedules write them: `2+1`, `2 duty / 1 standby`, `3 × 50 %`."""

import re
from itertools import pairwise
from typing import Any

from hydraulics.vocabulary import plain
from hydraulics.vocabulary.spelling import spellings
from hydraulics.vocabulary.words import ARRANGEMENTS

RUNNING, STANDBY, ARRANGEMENT = "pumps.min_count", "pumps.standby", "pumps.arrangement"

_ROLES = spellings(
    {
        RUNNING: "d,w,o,f,t,op,oper,duty,working,running,run,assist,lead,lag,operação,operación,"
        "operando,operante,operantes,serviço,servicio,trabalho,trabajo,funcionamento,titular,"
        "funcionamiento,titulares,principal,principais,principales,ativa,ativas,activa,activas",
        STANDBY: "s,r,sb,stby,standby,stand,res,reserva,reservas,spare,backup,respaldo",
    }
)
_IDLE = {"bomba", "bombas", "pump", "pumps", "by", "in", "un", "unidades"}
_JOINS = re.compile(r"[+/,]|\b(?:e|y|and)\b", re.IGNORECASE)
_SHARES = re.compile(r"(\d) ?[x×] ?(\d{2,3})(?:[.,]\d+)? ?%", re.IGNORECASE)
_TOTAL_FIRST = re.compile(r"(\d{1,2}) ?\((.*)\)")
_TAG = re.compile(r"(.*?)(\d{1,5})[ -]?([A-Z])?", re.IGNORECASE)
_NEXT_TAG = re.compile(r"\s*(?:[,;/&+]|\b(?:and|e|y)\b(?= ))[\s,&]*(?:(?:and|e|y) )?")
_TAG_RANGE = re.compile(r" (?:to|thru|through|a|à|até|al|hasta) |\s*(?:~|\.\.+|…)\s*|(?i: thru )")
_MOST_IN_A_TAG = 20


def pumps_named(tag: str) -> int:
    """How many a tag lists: `P-7, 8`, `B-01 e B-02`, `P-101A/B/C`, `P-1 to 4`. Else 1."""
    tag = tag[:100].strip()
    is_range = len(parts := _TAG_RANGE.split(tag)) == 2
    parts = parts if is_range else _NEXT_TAG.split(tag)
    if not (first := _TAG.fullmatch(parts[0])) or not any(map(str.isalpha, first[1])):
        return 1
    places = [(int(first[2]), ord((first[3] or "@").upper()))]
    for part in parts[1:]:
        if first[3] and len(part) == 1 and part.isalpha():
            places.append((places[-1][0], ord(part.upper())))
        elif (other := _TAG.fullmatch(part)) and plain(other[1]) in ("", plain(first[1])):
            places.append((int(other[2]), ord((other[3] or "@").upper())))
        else:
            return 1
    # In `B-01/24` and `P-7/2`, the second figure is a year or a revision.
    steps = [b[0] - a[0] or b[1] - a[1] for a, b in pairwise(places)]
    most = 1 if "/" in tag and not all(map(_has_prefix, parts)) and not first[3] else _MOST_IN_A_TAG
    is_spelt_out = not is_range and all(map(_has_prefix, parts)) and len(set(places)) == len(places)
    if not is_spelt_out and not all(0 < step <= most for step in steps):
        return 1
    return steps[0] + 1 if is_range else len(places)


def _has_prefix(part: str) -> bool:
    return part[:1].isalpha() and any(map(str.isdigit, part))


def read_group(text: str) -> dict[str, Any] | None:
    """The fields that the text sets; None if it is not understood, or is a bare number."""
    text = text[:80].strip()
    if shares := _SHARES.fullmatch(text):
        running = round(100 / max(int(shares[2]), 1))
        is_whole = abs(running * int(shares[2]) - 100) <= 2 and running <= int(shares[1])
        return {RUNNING: running, STANDBY: int(shares[1]) - running} if is_whole else None
    if total := _TOTAL_FIRST.fullmatch(text):
        group = read_group(total[2]) or {}
        return group if group.get(RUNNING, 0) + group.get(STANDBY, 0) == int(total[1]) else None
    return _by_roles(text)


def _by_roles(text: str) -> dict[str, Any] | None:
    group: dict[str, Any] = {}
    parts = _JOINS.split(text)
    for position, part in enumerate(parts):
        words = [word for word in re.findall(r"\d+|[^\d ]+", plain(part)) if word not in _IDLE]
        if arrangement := next(filter(None, map(ARRANGEMENTS.get, words)), None):
            group[ARRANGEMENT] = arrangement
        counts = [int(word) for word in words if word.isdecimal()]
        roles = {_ROLES.get(w) for w in words if not w.isdecimal() and w not in ARRANGEMENTS}
        if counts and not roles and len(parts) == 2 and "+" in text:
            roles = {(RUNNING, STANDBY)[position]}
        elif counts and not roles and ARRANGEMENT in group:
            roles = {RUNNING}
        if None in roles or len(roles) > 1 or len(counts) > len(roles):
            return None
        for role in filter(None, roles):
            group[role] = group.get(role, 0) + (counts[0] if counts else 1)
    return group if RUNNING in group or group.keys() == {ARRANGEMENT} else None
