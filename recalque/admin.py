"""Libraries' sections of the admin, named for what they hold and in the reader's language."""

from django.apps import apps
from django.utils.translation import gettext_lazy as _

apps.get_app_config("axes").verbose_name = _("Sign-in protection")
apps.get_app_config("knox").verbose_name = _("API")

for _label, _name, _plural in (
    ("axes.AccessAttempt", _("failed sign-in"), _("failed sign-ins and lock-outs")),
    ("axes.AccessFailureLog", _("logged failure"), _("logged failures")),
    ("axes.AccessLog", _("sign-in"), _("sign-ins")),
    ("knox.AuthToken", _("token"), _("tokens")),
):
    _options = apps.get_model(_label)._meta
    _options.verbose_name, _options.verbose_name_plural = _name, _plural
