"""Phrases in running text that tell a pump's type, or whether it is sold with its motor."""

import re
import unicodedata

WELL, CLOSE_COUPLED, BARE_SHAFT = "well", "close-coupled", "bare-shaft"
_MOST_PHRASES, _MOST_LETTERS = 60, 200_000

# Words such as "peripheral" and "in line" have other uses, so they count only beside "pump".
_BOMBA = r"(?:moto|ele[ck]?tro)?bombas? (?:\w+ ){0,2}"
_PUMP = r"(?: \w+){0,2} pumps?"
# By pump type, or one of the three meanings above. They match text without accents.
_PATTERNS = {
    "borehole": rf"borehole{_PUMP}|{_BOMBA}submersas?|{_BOMBA}tipo (?:caneta|lapiz)"
    r"|pomp[ae] sommers[ae]",
    "submersible": r"submersibles?|submersive(?:l|is)|sumergibles?|sommergibil[ei]",
    WELL: r"boreholes?|deep wells?|po[cz]os? (?:profund|artesian|tubular)\w+",
    "vertical-turbine": r"vertical turbine|turbinas? vertica\w+|vertica\w+ tipo turbina",
    "self-priming": r"self ?priming|auto ?(?:escorvante|aspirante|cebante|adescant[ei])s?",
    "peripheral": rf"(?:peripheral|regenerative){_PUMP}|{_BOMBA}perifericas?",
    "split-case": r"split cas(?:e|ing)|bi ?partidas?|(?:carcasa|camara) partida",
    "multistage": r"multi ?(?:stage|estagios?|etapas?|celular(?:es)?|stadio)",
    "inline": rf"in ?line{_PUMP}|{_BOMBA}(?:in ?line|em linha|en linea)",
    "end-suction": rf"end suction|back pull out|{_BOMBA}normalizadas?|iso 2858|en 733|din 24255",
    CLOSE_COUPLED: r"close coupled|mono ?blo(?:co|cco|que|ck|c)s?|(?:moto|ele[ck]?tro) ?bombas?"
    r"|elettropomp[ae]|electric pumps?",
    BARE_SHAFT: r"bare shaft|long coupled|frame mounted|mancalizadas?|eixo livre|eje libre",
}
_NOT_DENIED = r"(?<!\bnon )(?<!\bnot )(?<!\bnao )(?<!\bno )"
_MEANINGS = {name: re.compile(rf"\b{_NOT_DENIED}(?:{each})\b") for name, each in _PATTERNS.items()}


def construction_phrases(text: str) -> list[str]:
    """The first phrases of the text that have a meaning here, in lower case and with repeats.

    >>> construction_phrases("Motobombas Multiestágio. Not self-priming.")
    ['motobombas', 'multiestágio']
    """
    normal = unicodedata.normalize("NFKC", text[:_MOST_LETTERS]).lower()
    words = " ".join(re.findall(r"[^\W_]+", normal))
    searched = _without_accents(words)
    spans = sorted(found.span() for each in _MEANINGS.values() for found in each.finditer(searched))
    return [words[start:end] for start, end in spans[:_MOST_PHRASES]]


def meaning_of(phrase: str) -> str | None:
    """A pump type, WELL, CLOSE_COUPLED or BARE_SHAFT, for one of `construction_phrases`."""
    bare = _without_accents(phrase)
    return next((name for name, pattern in _MEANINGS.items() if pattern.fullmatch(bare)), None)


def _without_accents(text: str) -> str:
    """Letter for letter, so that positions hold in both."""
    return text.translate({ord(each): unicodedata.normalize("NFD", each)[0] for each in set(text)})
