"""Running and standby pumps as schedules write them: `2+1`, `2 duty / 1 standby`, `3 × 50 %`."""

import re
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
