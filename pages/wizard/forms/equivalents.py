"""A catalogue pump to be replaced, and the duty that it serves."""

from django.utils.translation import gettext_lazy as _

from pages.wizard.forms.fields import quantity
from pages.wizard.forms.preferences import offer_catalogue_choices
from pages.wizard.forms.request import DutyForm, WholeForm
from selection.schema.equivalents import EquivalentsRequest
from service.measures import FLOW, HEAD


class EquivalentsForm(WholeForm):
    """It has the first page's boxes, for all that the two requests share."""

    schema = EquivalentsRequest
    groups = {
        name: part
        for name, part in DutyForm.groups.items()
        if name in EquivalentsRequest.model_fields
    }

    flow_m3h = quantity(_("Flow"), FLOW, placeholder=_("at its BEP"))
    head_m = quantity(_("Total head"), HEAD, placeholder=_("from its curve"))

    def offer_choices(self) -> None:
        offer_catalogue_choices(self)


for _name, _field in DutyForm.base_fields.items():
    if _name in EquivalentsRequest.model_fields:
        EquivalentsForm.base_fields.setdefault(_name, _field)
