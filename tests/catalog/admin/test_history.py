"""Who changed what, the way back, and two people at once."""

from dataclasses import replace

from catalog.admin import family_forms
from catalog.models import Family, FamilyRevision
from catalog.store import save_families
from tests.catalog.admin.editing import FAMILIES, LARGEST, entries, errors, said, stored, submit
from tests.factories import family

LOWER = "0\t60\n45\t53\n90\t33"


def restore(client, pump, revision, version=None):
    url = f"{FAMILIES}{pump.id}/history/{revision.pk}/"
    return client.post(url, {"version": version or stored(pump).stamp}, follow=True)


def test_the_history_says_who_changed_what_and_why(maria, paulo, home):
    submit(maria, f"{home}change/", max_pressure_bar="16", note="From the 2025 <catalogue>")
    submit(paulo, home + LARGEST, price="900")
    page = maria.get(f"{home}history/")
    assert [revision.user_name for revision in page.context["page"]] == ["paulo", "maria", ""]
    assert "From the 2025 &lt;catalogue&gt;" in page.text
    assert "highest pressure" in page.text.lower()


def test_any_revision_is_restored_and_the_restoring_can_be_undone(maria, pump, home):
    submit(maria, f"{home}change/", name="B")
    submit(maria, home + LARGEST, _remove="")
    edited = stored(pump)
    newest, *_, first = FamilyRevision.objects.all()
    restore(maria, pump, first)
    assert stored(pump) == pump != edited
    restore(maria, pump, newest)
    assert stored(pump) == edited


def test_a_revision_is_not_restored_over_a_namesake_or_into_another_family(maria, pump, home):
    submit(maria, f"{home}change/", name="B")
    other, first = family("A", head=30), FamilyRevision.objects.last()
    save_families([other])
    assert "already" in said(restore(maria, pump, first))
    assert restore(maria, other, first).status_code == 404
    assert (stored(pump).name, stored(other)) == ("B", other)


def test_a_clash_saves_nothing_keeps_the_entries_and_says_what_changed(maria, paulo, pump, home):
    opened = maria.get(home + LARGEST)
    submit(paulo, f"{home}change/", seal="packing")
    clash = submit(maria, home + LARGEST, opened, points=LOWER)
    assert "Someone else" in errors(clash)["__all__"]
    assert "paulo: " in errors(clash)["__all__"]
    assert entries(clash)["points"] == LOWER
    assert stored(pump) == replace(pump, seal="packing")

    submit(maria, home + LARGEST, clash)
    assert (stored(pump).seal, stored(pump).impellers[-1].head_m[0]) == ("packing", [0, 60])


def test_attributes_clash_too(maria, paulo, pump, home):
    opened = maria.get(f"{home}change/")
    submit(paulo, f"{home}change/", seal="packing")
    assert "Someone else" in errors(submit(maria, f"{home}change/", opened, name="B"))["__all__"]
    assert stored(pump) == replace(pump, seal="packing")


def test_nobody_removes_or_restores_over_a_change_they_have_not_seen(maria, paulo, pump, home):
    opened = maria.get(home + LARGEST)
    submit(paulo, home + LARGEST, points=LOWER)
    edited = stored(pump)
    assert "Someone else" in errors(submit(maria, home + LARGEST, opened, _remove=""))["__all__"]
    assert "Someone else" in said(restore(maria, pump, FamilyRevision.objects.last(), pump.stamp))
    assert stored(pump) == edited


def test_an_impeller_removed_meanwhile_is_not_lost_to_its_editor(maria, paulo, pump, home):
    opened = maria.get(home + LARGEST)
    submit(paulo, home + LARGEST, _remove="")
    clash = submit(maria, home + LARGEST, opened, points=LOWER)
    assert len(stored(pump).impellers) == 2
    submit(maria, home + LARGEST, clash)
    assert stored(pump).impellers[-1].head_m[0] == [0, 60]


def test_a_save_between_validation_and_saving_is_a_clash(maria, pump, home, monkeypatch):
    opened, validate = maria.get(f"{home}change/"), family_forms.RecordForm.clean

    def overtaken(form):
        cleaned = validate(form)
        Family.objects.filter(stamp=pump.stamp).update(stamp=1)
        return cleaned

    monkeypatch.setattr(family_forms.RecordForm, "clean", overtaken)
    assert "Someone else" in submit(maria, f"{home}change/", opened, name="B").text
    assert stored(pump).name == "A"
