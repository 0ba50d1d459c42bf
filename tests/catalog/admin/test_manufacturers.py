from catalog.models import Family, Manufacturer
from catalog.store import save_families
from tests.catalog.admin.editing import FAMILIES, errors, offered, said, submit
from tests.factories import family

MAKERS = "/admin/catalog/manufacturer/"


def test_coverage_has_a_chart_a_speed_with_this_makers_families_linked(maria, pump, home):
    other = family("C", manufacturer="Acme")
    save_families([family("B", speed=1750), other])
    page = maria.get(f"{MAKERS}{Manufacturer.objects.get(name='Test Pumps').pk}/coverage/")
    assert [caption for caption, _ in page.context["charts"]] == ["3500 rpm", "1750 rpm"]
    assert f'href="{home}change/"' in page.text
    assert f"{FAMILIES}{other.id}/" not in page.text


def test_an_empty_catalogue_has_no_coverage(maria):
    assert "no active family" in maria.get(f"{MAKERS}coverage/").text


def test_a_new_name_shows_in_the_next_selection(maria, paulo, pump):
    url = f"{MAKERS}{Manufacturer.objects.get().pk}/change/"
    assert offered()[0].family.manufacturer == "Test Pumps"
    opened = paulo.get(url)
    submit(maria, url, name="Acme")
    assert "Someone else" in errors(submit(paulo, url, opened, name="Other"))["__all__"]
    assert offered()[0].family.manufacturer == "Acme"


def test_the_demonstration_label_cannot_be_taken_off(maria):
    save_families([family(is_demo=True)])
    submit(maria, f"{MAKERS}{Manufacturer.objects.get().pk}/change/", name="Acme", is_demo="")
    assert Manufacturer.objects.filter(name="Acme", is_demo=True).exists()


def test_one_action_removes_the_demo_with_its_edits_and_nothing_else(maria, pump):
    demo = family("D", manufacturer="Demo X", is_demo=True)
    save_families([demo])
    submit(maria, f"{FAMILIES}{demo.id}/change/", seal="packing")
    assert "Remove the demo" in maria.get(FAMILIES).text
    assert "Demo X (1)" in maria.get(f"{MAKERS}remove-demo/").text
    assert Family.objects.count() == 2

    assert "removed: 1." in said(maria.post(f"{MAKERS}remove-demo/", follow=True))
    assert [found.family.name for found in offered()] == ["A"]
    assert "Remove the demo" not in maria.get(FAMILIES).text
