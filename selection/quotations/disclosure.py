"""Find the buyer's free text that would tell a supplier a maker or a price."""

import re
from dataclasses import replace
from typing import Literal

from django.utils.translation import gettext as _
from pydantic import Field, computed_field

from catalog.index import current_index
from hydraulics.vocabulary import plain
from selection.quotations.wanted import WantedLine
from selection.schema.quotations import FlaggedText
from service.schemas import Output

# Besides the catalogue's own: pumps, motors and seals that Brazilian schedules often name.
_KNOWN_MAKERS = (
    "abb,abs,altri,andritz,anauger,armstrong,bauer,burgmann,caprari,dancor,ebara,eletroplas,"
    "equipe bombas,famac,flowserve,flygt,franklin,goulds,grundfos,higra,homa,imbil,jacuzzi,"
    "john crane,ksb,bombas leao,lepono,lowara,mark peerless,meganorm,megabloc,netzsch,pedrollo,"
    "pentair,ruhrpumpen,schneider,siemens,sulzer,thebe,tsurumi,vanbro,weg,weir,wilo,worthington,"
    "xylem"
)
# As a maker's name they are no sign: `ABS` is a plastic too.
_PLAIN_WORDS = {"abs", "bomba", "bombas", "motobombas", "pump", "pumps", "ltda", "sa", "s", "a"}
_PLAIN_WORDS |= {"industria", "industrial", "equipamentos", "hidraulicas", "water", "agua", "inc"}
_MAKER_WORDS = re.compile(r"\b(fabricantes?|marcas?|makers?|manufacturers?|brand|fornecedor)\b")
_CURRENCY = r"(?:[$€£]|\b(?:brl|usd|eur|reais|d[óo]lares|dollars|euros)\b)"
_SUM = re.compile(rf"{_CURRENCY}\s*\d|\d\s*(?:k|mil)?\s*{_CURRENCY}|\({_CURRENCY}\)|R\$", re.I)
_PRICE_WORDS = re.compile(
    r"\b(precos?|precios?|prices?|custos?|costos?|costs?|orcamento|orcado|budget|verba|"
    r"valor (?:unit|total|estim|max|ref)\w*)\b"
)


class Disclosure(Output):
    line: int
    tag: str
    field: str = Field(description="`tag`, `reference`, `liquid_name`, or `requirements.<name>`.")
    text: str
    names: Literal["maker", "price"]

    @computed_field  # type: ignore[prop-decorator]
    @property
    def message(self) -> str:
        maker, price = _("{tag}: “{text}” names a maker."), _("{tag}: “{text}” names a price.")
        return (maker if self.names == "maker" else price).format(tag=self.tag, text=self.text)


def disclosures(wanted: list[WantedLine]) -> list[Disclosure]:
    makers, found = _maker_pattern(wanted), []
    for each in wanted:
        texts = {"tag": each.line.tag, "reference": each.reference}
        texts["liquid_name"] = each.duty.liquid_name
        for name, text in each.duty.requirements.items():
            texts[f"requirements.{name}"] = f"{name}: {text}"
        for field, text in texts.items():
            if names := _named_by(text, makers):
                where = {"line": each.line.line, "tag": each.tag, "field": field}
                found.append(Disclosure.model_validate(where | {"text": text, "names": names}))
    return found


def _named_by(text: str, makers: re.Pattern[str]) -> str | None:
    words = plain(text)
    if re.search(r"\d", text) and (_SUM.search(text) or _PRICE_WORDS.search(words)):
        return "price"
    return "maker" if makers.search(words) or _MAKER_WORDS.search(words) else None


def _maker_pattern(wanted: list[WantedLine]) -> re.Pattern[str]:
    """A name counts whole, or without words such as `Bombas` and `Ltda`."""
    names = {*map(str, current_index().manufacturers)}
    for each in wanted:
        names.update(each.duty.manufacturers, each.duty.exclude_manufacturers)
    spelt = {plain(name) for name in (*names, *_KNOWN_MAKERS.split(","))}
    spelt |= {" ".join(w for w in name.split() if w not in _PLAIN_WORDS) for name in spelt}
    distinct = sorted(name for name in spelt - _PLAIN_WORDS if len(name) > 1)
    return re.compile(rf"\b(?:{'|'.join(map(re.escape, distinct))})(?![^\W\d])")


def as_sent(wanted: list[WantedLine], flagged_text: FlaggedText) -> list[WantedLine]:
    """With `omit`, less those texts. A tag that must go is replaced by its line's number."""
    if flagged_text == "print":
        return wanted
    flagged = {(each.line, each.field) for each in disclosures(wanted)}

    def cleaned(each: WantedLine) -> WantedLine:
        number, duty = each.line.line, each.duty
        kept = {
            name: text
            for name, text in duty.requirements.items()
            if (number, f"requirements.{name}") not in flagged
        }
        texts = {"reference": each.reference, "liquid_name": duty.liquid_name}
        texts = {name: "" if (number, name) in flagged else text for name, text in texts.items()}
        tag = f"#{number}" if (number, "tag") in flagged else each.tag
        return replace(each, duty=duty.model_copy(update={"requirements": kept} | texts), tag=tag)

    return list(map(cleaned, wanted))
