import io

import pytest
from django.core.management import CommandError, call_command

from catalog.models import Family
from tests.catalog.importing.samples import FAMILIES, TABLE, as_text, catalogue, changed

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "good.csv").write_text(as_text(TABLE), "utf-8")
    (tmp_path / "bad.csv").write_text(as_text(changed(3, "head_m", "tall")), "utf-8")
    (tmp_path / "bare.csv").write_text("Débit,H,P\n0,84,9\n20,70,25\n", "utf-8")


def test_each_file_is_imported_or_refused_by_itself(capsys):
    with pytest.raises(CommandError, match=r"Not imported: bad\.csv, lost\.csv"):
        call_command("import_catalog", "bad.csv", "lost.csv", "good.csv")
    output = capsys.readouterr()
    assert "bad.csv: row 3, column F: “tall” is not a number." in output.err
    assert "lost.csv: No such file" in output.err
    assert "good.csv: families new 2, changed 0, unchanged 0" in output.out
    assert catalogue() == FAMILIES


def test_a_dry_run_lists_the_changes_only(capsys):
    call_command("import_catalog", "good.csv", "--dry-run")
    assert "New family; impellers: 2." in capsys.readouterr().out
    assert catalogue() == []


def test_a_refusal_names_the_options_that_settle_it(capsys):
    mapping = ["--column", "Débit=flow (L/s)"]
    with pytest.raises(CommandError):
        call_command("import_catalog", "bare.csv", *mapping)
    flags = ["--manufacturer", "--family", "--speed-rpm", "--diameter-mm", "--power-unit"]
    errors = capsys.readouterr().err
    assert all(f"({flag})" in errors for flag in flags if flag != "--diameter-mm")

    values = ["M", "F", "3500", "200,5", "CV"]
    call_command("import_catalog", "bare.csv", *mapping, *map("{}={}".format, flags, values))
    [impeller] = catalogue()[0].impellers
    assert (impeller.diameter_mm, impeller.head_m[1]) == (200.5, [72, 70])


@pytest.mark.parametrize(
    "option",
    ["--speed-rpm=0", "--speed-rpm=nan", "--power-unit=PS", "--column=Q", "--column=Q=colour"],
)
def test_a_bad_option_is_named(option):
    with pytest.raises(CommandError, match=f"^{option.partition('=')[0]}: "):
        call_command("import_catalog", "good.csv", option)


def test_a_terminal_gets_a_progress_bar(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr("sys.stderr", terminal)
    call_command("import_catalog", "good.csv")
    assert "good.csv   0%|" in terminal.getvalue()


def test_standard_output_pipes_back_into_standard_input(capsys, monkeypatch):
    call_command("import_catalog", "good.csv", stdout=io.StringIO())
    call_command("export_catalog")
    Family.objects.all().delete()
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(capsys.readouterr().out.encode())))
    call_command("import_catalog", "-")
    assert catalogue() == FAMILIES


def test_an_export_takes_its_format_from_the_file_s_name(tmp_path):
    call_command("import_catalog", "good.csv")
    call_command("export_catalog", "out.XLSX", "--manufacturer", "bombas são joão")
    assert (tmp_path / "out.XLSX").read_bytes().startswith(b"PK")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["out.pdf"], "must end in"), (["no/out.csv"], "No such"), (["--manufacturer=X"], "“X”")],
)
def test_an_export_that_cannot_be_made_says_why(arguments, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("export_catalog", *arguments)


def test_an_export_through_a_windows_code_page_loses_no_letter():
    options = ["--manufacturer=Łódź 泵", "--family=η", "--speed-rpm=3500", "--power-unit=cv"]
    call_command("import_catalog", "bare.csv", "--column=#1=flow", *options)
    console = io.TextIOWrapper(io.BytesIO(), "cp850", errors="replace")
    call_command("export_catalog", stdout=console)
    assert "Łódź 泵,η," in console.buffer.getvalue().decode("utf-8-sig")


def test_networks_of_one_name_in_two_folders_both_keep_their_pump(tmp_path):
    for folder, head in (("north", 60), ("south", 40)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "net.inp").write_text(f"[PUMPS]\nP a b HEAD 1\n[CURVES]\n1 90 {head}")
    options = ["--manufacturer=M", "--speed-rpm=3500"]
    call_command("import_catalog", "north/net.inp", "south/net.inp", *options)
    assert [family.name for family in catalogue()] == ["north net 1", "south net 1"]
