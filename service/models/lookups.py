"""`icontains` and `iexact`, the same on every database, for pages, the admin and the API alike.

SQLite knows the case of ASCII letters only, and PostgreSQL drops accents only with an extension
that needs a superuser. Both match regular expressions, so these spell each letter's forms out.
"""

import re
import unicodedata
from collections import defaultdict
from functools import cache
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db.models import CharField, TextField, lookups

# No name is as long, and a database refuses a pattern that is too complex.
_LONGEST = 500
_ACCENT = "[\u0300-\u036f]"
_LATIN = (*range(0x250), *range(0x1E00, 0x1F00))


def _plain(text: str) -> str:
    return re.sub(_ACCENT, "", unicodedata.normalize("NFD", text.lower()))


@cache
def _accented() -> dict[str, str]:
    forms: dict[str, str] = defaultdict(str)
    for letter in filter(str.isalpha, map(chr, _LATIN)):
        forms[_plain(letter)] += letter
    return dict(forms)


def _any_case(character: str, others: str = "") -> str:
    cases = {case for case in (character.lower(), character.upper()) if len(case) == 1}
    forms = {character, *cases, *others}
    return f"[{''.join(sorted(forms))}]" if len(forms) > 1 else re.escape(character)


class _Spelled(lookups.Lookup):
    def pattern(self, text: str) -> str:
        raise NotImplementedError

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        if not self.rhs_is_direct_value():
            return super().as_sql(compiler, connection)
        if len(text := str(self.rhs)) > _LONGEST:
            raise EmptyResultSet
        return compiler.compile(lookups.Regex(self.lhs, self.pattern(text)))


@CharField.register_lookup
@TextField.register_lookup
class ContainsLoosely(_Spelled, lookups.IContains):
    """Whatever the case and the accents."""

    def pattern(self, text: str) -> str:
        letters = (_any_case(letter, _accented().get(letter, "")) for letter in _plain(text))
        return f"{_ACCENT}*".join(letters)


@CharField.register_lookup
class EqualsInAnyCase(_Spelled, lookups.IExact):
    """Accents count, since they may be all that tells two names apart."""

    def pattern(self, text: str) -> str:
        forms = {text, unicodedata.normalize("NFC", text)}
        return rf"\A(?:{'|'.join(''.join(map(_any_case, form)) for form in sorted(forms))})\Z"
