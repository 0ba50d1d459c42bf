"""A stretch of pipe and its fittings."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.draft import Typed
from pages.wizard.forms.fields import Choice, Switch, number, quantity, text
from pages.wizard.forms.parts import Part, Rows
from selection.schema import installation as schemas
from service.measures import DIAMETER, LENGTH, PRESSURE_BAR, Fluid
from service.schemas import Message
from service.widgets import Box


class FittingPart(Part):
    schema = schemas.FittingInput
    may_be_blank = True

    code = Choice(_("Fitting"))
    count = number(_("How many"))
    equivalent_length_m = quantity(_("Equivalent length"), LENGTH, placeholder=_("from the table"))
    k = number(_("or K"))
    # The placeholder lets the stylesheet hide it while it is empty and a listed fitting is chosen.
    name = text(_("Description"), widget=Box({"placeholder": _("Optional")}))

    def offer_choices(self) -> None:
        self.offer("code", self.draft.fitting_options)


class MaterialAndSize(Part):
    """One list holds the material and its size, as `pvc` or `pvc:75`."""

    material = Choice(_("Material and size"))

    def offer_choices(self) -> None:
        self.offer("material", self.draft.material_options)

    def offer_listed_sizes(self) -> None:
        """Where no size is suggested, a material alone goes with a bore that is typed."""
        blank, *materials = self.draft.material_options
        other = _("another bore")
        renamed = [
            (name, [(code, f"{name} · {other}"), *sizes])
            for name, ((code, _label), *sizes) in materials
        ]
        self.offer("material", [blank, *renamed])

    def values(self, fluid: Fluid) -> dict[str, Any]:
        found = super().values(fluid)
        material, colon, size = found.get("material", "").rpartition(":")
        return found | {"material": material, "nominal_mm": size} if colon else found

    def blame(self, path: Sequence[str], messages: list[str]) -> None:
        messages = [_with_one_box_for_the_size(message) for message in messages]
        super().blame(["material"] if list(path) == ["nominal_mm"] else path, messages)

    @classmethod
    def typed(cls, model: Any, fluid: Fluid, units: Sequence[str]) -> Typed:
        found = super().typed(model, fluid, units)
        if model.nominal_mm:
            found["material"] = f"{model.material}:{model.nominal_mm}"
        return found


class PipePart(MaterialAndSize):
    schema = schemas.PipeInput
    lists = {
        "fittings": Rows(
            FittingPart, _("Fitting {number}"), _("Add a fitting"), schemas.MAX_FITTINGS
        )
    }

    length_m = quantity(_("Length"), LENGTH, required=True)
    inner_diameter_mm = quantity(_("Inner diameter"), DIAMETER)
    parallel_count = number(_("Pipes side by side"))
    hazen_williams_c = number(_("Hazen-Williams C, new"))
    aged_hazen_williams_c = number(_("Hazen-Williams C, aged"))
    roughness_mm = number(_("Roughness, new"), "mm")
    aged_roughness_mm = number(_("Roughness, aged"), "mm")
    friction_factor = number(
        _("Darcy's friction factor"), help_text=_("If given, it replaces the friction formula.")
    )
    wall = Choice(
        _("Wall, for Fair-Whipple-Hsiao"),
        [
            ("", _("By its material")),
            ("smooth", _("Smooth: plastic or copper")),
            ("rough", _("Rough: steel or iron")),
        ],
    )
    per_pump = Switch(
        _("Each pump has its own"),
        help_text=_("It carries the flow of one of the pumps running in parallel."),
    )
    pressure_class_bar = quantity(
        _("Pressure class"), PRESSURE_BAR, placeholder=_("from the table")
    )
    end_level_m = quantity(
        _("Level of its far end"),
        LENGTH,
        signed=True,
        help_text=_("Pressure is checked at the pipe's lowest point."),
    )


class BranchPipePart(PipePart):
    per_pump = None  # type: ignore[assignment]  # A branch carries the flow of all the pumps.


BRANCH_PIPES = Rows(
    BranchPipePart, _("Branch pipe {number}"), _("Add a pipe"), schemas.MAX_PIPES_IN_LINE
)


def pipe_rows(title: Any) -> Rows:
    return Rows(PipePart, title, _("Add a pipe"), schemas.MAX_PIPES_IN_LINE)


def _with_one_box_for_the_size(message: str) -> str:
    """The list of materials also gives the nominal size."""
    if not (isinstance(message, Message) and message.names):
        return message
    names = ["material" if name == "nominal_mm" else name for name in message.names]
    return Message.naming(message.template, names)
