"""A seal is free text, but the two usual kinds are named in the reader's language."""

import re

from django.utils.translation import pgettext_lazy

_KINDS = {
    r"mechanical( seal)?|(selo )?mec[aâ]nic[oa]( \(mechanical\))?": pgettext_lazy(
        "seal", "mechanical seal"
    ),
    r"(gland )?packing|gaxetas?( \(packing\))?": pgettext_lazy("seal", "gland packing"),
}


def seal_name(seal: str | None) -> str | None:
    for spellings, name in _KINDS.items():
        if seal and re.fullmatch(spellings, seal, re.IGNORECASE):
            return str(name)
    return seal or None
