"""The letterhead's one form."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from reports.logos import MAX_BYTES, clean_logo, data_url, printed_height_mm
from reports.models import Letterhead

_PIXELS_PER_MM = 5


class LetterheadForm(forms.ModelForm):
    new_logo = forms.FileField(
        label=_("New logo"),
        required=False,
        help_text=_("PNG or JPEG. It is printed up to 45 mm wide and 12 mm tall."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta:
        model = Letterhead
        fields = ["name"]

    def clean_new_logo(self) -> bytes | None:
        upload = self.cleaned_data["new_logo"]
        return clean_logo(upload.read(MAX_BYTES + 1)) if upload else None

    def save(self, commit: bool = True) -> Letterhead:
        if self.cleaned_data["new_logo"] or self.cleaned_data["remove_logo"]:
            self.instance.logo = self.cleaned_data["new_logo"] or b""
        return super().save(commit)


@admin.register(Letterhead)
class LetterheadAdmin(admin.ModelAdmin):
    form = LetterheadForm
    fields = ["name", "current_logo", "new_logo", "remove_logo"]
    readonly_fields = ["current_logo"]

    @admin.display(description=_("Logo"))
    def current_logo(self, letterhead: Letterhead) -> str:
        if not (logo := bytes(letterhead.logo)):
            return self.get_empty_value_display()
        return format_html(
            '<img src="{}" height="{}" alt="{}">',
            data_url(logo),
            round(printed_height_mm(logo) * _PIXELS_PER_MM),
            _("Logo"),
        )

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        Letterhead.objects.get_or_create(pk=Letterhead.ONLY_ID)
        return redirect("admin:reports_letterhead_change", Letterhead.ONLY_ID)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
