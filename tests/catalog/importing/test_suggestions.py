"""Every import asks for the pumps' type and whether they come with their motor."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from catalog.importing import ImportOptions, import_file
from catalog.models import ImportJob
from hydraulics.vocabulary.construction import construction_phrases
from service.jobs.runner import execute
from tests.catalog.admin.conftest import signed_in
from tests.catalog.admin.editing import new_maintainer
from tests.catalog.importing.charts.sheets import A_PDF, chart, impellers, page, read_as
from tests.catalog.importing.samples import attempt, catalogue, imported

pytestmark = pytest.mark.django_db

IMPORTS = "/admin/catalog/importjob/"
MAKER = {"manufacturer": "Sul", "speed_rpm": 3500}


def table(title="", models=("A",), stages=1, **columns):
    header = ";".join(["Modelo", "Estágios", "Q (m³/h)", "H (m)", *columns])
    rows = [
        ";".join(map(str, [model, stages, flow, head * stages, *columns.values()]))
        for model in models
        for flow, head in ((0, 9), (2, 8), (4, 6))
    ]
    return "\n".join(filter(None, [title, header, *rows]))


def construction():
    return [(record.pump_type, record.close_coupled) for record in catalogue()]


@pytest.mark.parametrize(
    ("file", "pump_type", "close_coupled"),
    [
        (table(), None, None),
        (table("Motobombas submersas 4 polegadas"), "borehole", True),
        (table("Bombas sumergibles para pozo profundo"), "borehole", True),
        (table("Submersible pumps", stages=8), "borehole", True),
        (table("Bombas submersíveis para drenagem"), "submersible", True),
        (table("Centrífugas monobloco"), None, True),
        (table("Bombas normalizadas mancalizadas"), "end-suction", False),
        (table("Monobloco ou mancalizada"), None, None),
        (table("Non self-priming vertical multistage in-line pumps"), "multistage", None),
        (table("Eletrobombas periféricas"), "peripheral", True),
        (table("Velocidade periférica das bombas da linha X"), None, None),
        (table("Submersible and split-case pumps"), None, None),
        (table(models=["Autoescorvante 2"]), "self-priming", None),
        (table(stages=6), "multistage", None),
        (table(stages=48), "borehole", True),
        (table(body_diameter_mm=98), "borehole", True),
        (table(models=["NX 50-200", "NX 65-160"]), "end-suction", None),
        (table(factory_motor_cv=1), None, True),
        (table("Motobombas", close_coupled="no"), None, None),
    ],
)
def test_a_file_suggests_both_with_reasons_and_applies_neither(file, pump_type, close_coupled):
    found = attempt(file, **MAKER).suggestion
    assert (found.pump_type, found.close_coupled) == (pump_type, close_coupled)
    assert found.pump_type_reason or not pump_type
    assert bool(found.close_coupled_reason) == (close_coupled is not None)
    assert set(construction()) == {("", False)}


def test_a_files_name_is_evidence():
    report = import_file(table(), "bombas_submersas.csv", ImportOptions(**MAKER))
    assert report.suggestion.pump_type_reason == "The file says “bombas submersas”."


def test_the_options_serve_only_where_the_file_does_not_say():
    stated = table(pump_type="inline", close_coupled="no")
    file = f"{stated}\nB;1;0;9;;\nB;1;4;6;;"
    assert attempt(file, **MAKER, pump_type="borehole", close_coupled=True).suggestion is None
    assert construction() == [("inline", False), ("borehole", True)]


def test_an_answer_is_kept_and_not_asked_for_again():
    imported(table(), **MAKER, pump_type="inline", close_coupled=True)
    assert attempt(table(), **MAKER).suggestion is None
    assert construction() == [("inline", True)]


def test_no_type_is_suggested_that_would_overwrite_a_stored_one():
    imported(table(), **MAKER, pump_type="inline")
    found = attempt(table("Bombas submersas", models="AB"), **MAKER).suggestion
    assert (found.pump_type, found.untyped_families) == (None, 1)


def test_the_command_prints_the_suggestion_and_takes_the_answer(tmp_path, capsys):
    (file := tmp_path / "range.csv").write_text(table("Motobombas submersas"), "utf-8")
    command = ["import_catalog", file, "--manufacturer=Sul", "--speed-rpm=3500"]
    call_command(*command)
    assert "again with: --pump-type borehole --close-coupled" in capsys.readouterr().out
    with pytest.raises(CommandError, match="--pump-type"):
        call_command(*command, "--pump-type=jet")
    call_command(*command, "--pump-type=submersa", "--close-coupled")
    assert "--pump-type" not in capsys.readouterr().out
    assert construction() == [("borehole", True)]


def shown_answers(form):
    return {field.name: field.value() for field in form.construction_fields}


def test_a_preview_fills_in_the_suggestion_and_imports_the_users_answer():
    client = signed_in(new_maintainer("maria"))
    shown = client.post(
        f"{IMPORTS}add/", {"cells": table("Bombas submersas"), **MAKER}, follow=True
    )
    assert shown_answers(shown.context["questions"]) == {
        "pump_type": "borehole",
        "close_coupled": True,
    }
    assert "Suggested; please check. The file says “bombas submersas”." in shown.text
    answers = {"pump_type": "submersible", "close_coupled": "False"}
    client.post(f"{IMPORTS}{shown.context['job'].pk}/confirm/", answers)
    assert construction() == [("submersible", False)]


def test_a_review_suggests_from_the_pages_text(monkeypatch):
    phrases = construction_phrases("CLOSE-COUPLED END SUCTION PUMPS")
    read_as(monkeypatch, page(chart(*impellers(200)), construction_phrases=phrases))
    client = signed_in(new_maintainer("maria"))
    client.post(f"{IMPORTS}add/", {"file": SimpleUploadedFile("range.pdf", A_PDF)})
    execute(ImportJob, str(pk := ImportJob.objects.get().pk), watched=False)
    answers = shown_answers(client.get(f"{IMPORTS}{pk}/pages/1/").context["form"])
    assert answers == {"pump_type": "end-suction", "close_coupled": True}
    client.post(f"{IMPORTS}{pk}/pages/1/", answers | {"manufacturer": "Sul", "import": ""})
    assert construction() == [("end-suction", True)]
