"""Fill in the admin's forms as a browser would: what the page showed, and then the changes."""

from django.contrib.auth.models import Group, User

from catalog.maintainers import MAINTAINERS
from catalog.models import Family
from catalog.store import load_families
from selection.schema.request import SelectionRequest
from selection.search import search

FAMILIES = "/admin/catalog/family/"
LARGEST = "impellers/3500_1_200_1/"


def new_maintainer(name):
    user = User.objects.create_user(name, password=f"{name}-password", is_staff=True)
    user.groups.add(Group.objects.get(name=MAINTAINERS))
    return user


def forms_of(response):
    context = response.context
    if "adminform" not in context:
        return [context["form"]]
    formsets = [inline.formset for inline in context["inline_admin_formsets"]]
    inlines = [form for each in formsets for form in (each.management_form, *each.forms)]
    return [context["adminform"].form, *inlines]


def entries(response):
    shown = {}
    for field in (field for form in forms_of(response) for field in form):
        value = field.value()
        if value is None and field.widget_type == "select":
            value = next(iter(field.field.choices))[0]
        shown[field.html_name] = "" if value is None else value
    return shown


def submit(client, url, opened=None, **changes):
    """`opened` is the page as it was loaded earlier."""
    return client.post(url, entries(opened or client.get(url)) | changes, follow=True)


def errors(response):
    if response.redirect_chain:
        return {}
    return {name: " ".join(found) for f in forms_of(response) for name, found in f.errors.items()}


def said(response):
    return " ".join(map(str, response.context["messages"]))


def stored(record):
    return load_families(Family.objects.filter(pk=record.id))[0]


def offered(flow=60, head=50, **request):
    return search(SelectionRequest.parse({"flow_m3h": flow, "head_m": head, **request})).candidates
