"""Notice a request whose words name one liquid while its figures describe another."""

from collections.abc import Iterable

from selection.schema.request import SelectionRequest
from service.notices import Notice, notice


def liquid_doubts(request: SelectionRequest, texts: Iterable[str] = ()) -> list[Notice]:
    """At most one warning, from the liquid's name, the reference or any other `texts`."""
    liquid, name = request.liquid, request.liquid_name.strip()
    says_solids = bool(liquid and (liquid.solids_mm or "solids" in liquid.model_fields_set))
    if request.demand and request.demand.kind == "sewage" and not says_solids:
        return [notice("liquid_in_doubt", case="basin")]
    # Where the liquid is named, `Oil cooler` is only what it serves.
    if not (said := [name] if name else list(filter(None, [request.reference, *texts]))):
        return []
    from hydraulics.vocabulary import liquids  # Slow to import.

    has_properties = bool(liquid and liquid.density_kg_m3)
    for text in said:
        if liquids.carries_solids(text) and not says_solids:
            return [notice("liquid_in_doubt", case="solids", text=text[:100])]
        is_other = (
            not (liquids.is_water(text) or liquids.is_sewage(text))
            if name
            else liquids.names_other_liquid(text)
        )
        if is_other and not has_properties:
            return [notice("liquid_in_doubt", text=text[:100])]
    return []
