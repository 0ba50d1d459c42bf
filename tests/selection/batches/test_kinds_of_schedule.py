"""The kinds of tests/cases in other words, units and numbers; mappings; and bills sent back."""

import pytest

from selection.batches.groups import pumps_named
from selection.batches.headers import FIELD_UNITS, FIELDS, Heading
from selection.batches.labels import meaning_names
from selection.batches.mappings import ColumnMap
from selection.batches.sheets import examine_schedule, read_schedule
from selection.duty import resolve_duty
from selection.schema.request import SelectionRequest
from service.schemas import InputError
from tests.selection.batches.test_as_kept import with_columns
from tests.selection.batches.test_sheets import duties, read, refusal


def one(content, columns=None):
    [line] = read_schedule(content.encode(), columns).lines
    assert line.errors == {}
    return line.duty


@pytest.mark.parametrize(
    "content",
    [
        "Tag;Qtde;Densidade;Ponto de operação;;Motor;\n"
        ";;;Vazão (L/s);Altura (mca);cv;Polos\nB-1;2;1,2;10;36;5;",
        "Lista\nTag;Condiciones de diseño;;Fluido;Cantidad\n"
        ";Caudal;Altura;Densidad;\n;L/s;m;kg/m³;\nB-1;10;30;1200;2",
        "Mark,No.,Performance,,Fluid,Quantity\n,,L/s,Head (m),SG,\nB-1,1,10,30,1.2,2",
        "Tag;;Dados;;Quantidade\n;Densidade relativa;Q (m³/h);H (m);\nB-1;1,2;36;30;2",
        "MARK,QTY,SG,PUMP,\n,-,-,,\n,,,L/s,HEAD (M)\nB-1,2,1.2,10,30",
        "Tag;B-1\nVazão (L/s);10\nAltura (m);30\nQuantidade;2\nDensidade;1,2",
    ],
)
def test_headers_may_take_several_rows_or_a_column(content):
    duty = one(content)
    assert (duty.tag, duty.quantity, duty.liquid.density_kg_m3) == ("B-1", 2, 1200)
    assert (duty.flow_m3h, duty.head_m) == pytest.approx((36, 30), rel=0.003)


def test_a_group_tells_two_columns_of_one_name_apart():
    duty = one("Tag;Mínima;Projeto;;Motor\n;Q (m³/h);Q (m³/h);H (m);Rotação\nB-1;9;36;30;1750")
    assert duty.flow_m3h == 36
    assert duty.requirements == {"Mínima Q (m³/h)": "9", "Motor Rotação": "1750"}


@pytest.mark.parametrize(
    "header",
    [
        "Fluido de trabalho",
        "Fluido de trabajo",
        "Process fluid",
        "Heat transfer fluid",
        "Fluido operante",
        "Operating medium",
        "Líquido de operação",
    ],
)
def test_a_working_fluid_is_the_liquid(header):
    assert "liquid" in with_columns(header, "Óleo hidráulico")
    assert with_columns(f"{header};Densidade", "Soda 30%;1,3")["liquid_name"] == "Soda 30%"


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Volts/Phase/Hz", "460/3/60"),
        ("Tensão/Fases/Frequência", "460 V / 3F / 60 Hz"),
        ("Electrical (V-Ø-Hz)", "460-3Ø-60"),
        ("Ph/Hz/V", "3/60/460"),
        ("Voltaje / Fases / Hz", "460V/3~/60Hz"),
    ],
)
def test_a_supply_may_stand_under_one_header(header, cell):
    assert with_columns(header, cell) == {"voltage_v": 460, "phases": 3, "frequency_hz": 60}


@pytest.mark.parametrize(
    ("count", "tags"),
    [
        (
            2,
            [
                "B-01 e B-02",
                "P-3 & 4",
                "BC-11 y 12",
                "P-101A/B",
                "P-1/2",
                "CHWP-1, CHWP-5",
                "P-1A, 1B",
            ],
        ),
        (3, ["P-1, 2, 3", "P-1,2 & 3", "B-01 a 03", "P-4 thru P-6", "P-20 A/B/C", "P-1, 2, and 3"]),
        (
            1,
            [
                "P-101",
                "B-01/24",
                "P-7/2",
                "P-1, roof",
                "1,5",
                "P-101A",
                "10-P-200",
                "Poço 1 e cisterna",
                "P-1, R2",
            ],
        ),
    ],
)
def test_a_tag_may_name_several_pumps(count, tags):
    assert {tag: pumps_named(tag) for tag in tags} == dict.fromkeys(tags, count)


@pytest.mark.parametrize(
    ("headers", "cells", "to_buy", "basis"),
    [
        ("Tag;Reserva", "P-1A/B;1", 2, "tags"),
        ("Tag;Qtde", "P-1A/B;2", 2, "duties"),
        ("Tag;Qtde;Reserva", "P-1A/B;2;1", 2, "pumps"),
        ("Qtde;Reserva", "4;3+1", 4, "pumps"),
        ("Cantidad;Bombas en servicio", "2;1 + 1", 2, "pumps"),
        ("Qtde;Bombas em operação;Reserva", "3;2;1", 3, "pumps"),
        ("Qtde;Reserva", "2;1", 4, "duties"),
        ("Qtde;Configuração", "2;2+1", 6, "duties"),
    ],
)
def test_no_pump_is_counted_twice(headers, cells, to_buy, basis):
    [line] = read(f"Q (m3/h);H (m);{headers}\n50;40;{cells}").lines
    pumps = line.duty.pumps
    assert line.duty.quantity * (pumps.min_count + pumps.standby) == to_buy
    assert line.quantity_basis == basis


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Vazão (m³/h);Perda de carga (m)", "36;30,48"),
        ("Caudal (L/s);Pérdida de carga (m);Altura estática (m)", "10;10,48;20"),
        ("Q (L/s);Pressure drop (ft w.g.)", "10;100"),
        ("Q (L/s);H (m);Head loss (m)", "10;30,48;4"),
        ("Q (L/s);TDH (feet WG)", "10;100"),
        ("Q (L/s);Altura (pies c.a.)", "10;100"),
        ("Q (L/s);Altura (m/bar)", "10;30,48/3"),
        ("Vazão (m³/h / L/s);Head ft (m)", "36 / 10;100 (30.5)"),
        ("Flow (L/s) [gpm];Head (m) (ft)", "10 [158];30.48 (100)"),
        ("Flow;Head", "10 L/s / 36 m³/h;100 ft (43 psi)"),
        ("Caudal (m3/h/gpm);TDH, ft/kPa", "36/158;100/299"),
    ],
)
def test_a_head_is_read_under_other_names_and_in_two_units(headers, cells):
    duty = one(f"{headers}\n{cells}")
    assert (duty.flow_m3h, duty.head_m) == pytest.approx((36, 30.48))


@pytest.mark.parametrize("cell", ["100/20", "100"])
def test_two_units_that_disagree_or_lack_a_figure_fail_their_line(cell):
    assert list(duties(f"Q (L/s);H (ft/psi)\n10;92/40\n10;{cell}")[1]) == ["head_m"]


def test_a_loss_beside_levels_is_not_the_head():
    assert refusal("Q (L/s);Perda de carga (m);Altura de recalque (m)\n10;4;20")


@pytest.mark.parametrize(
    "below",
    [
        "Observações: 1) pintar de azul;;",
        "Comentarios;;\n1. Base de acero;;\n2;Sello mecánico doble;",
        "NOTES;1. Provide 2 spare seals;",
        "Todas as bombas devem ter selo mecânico;;",
        "(1) Com inversor;;",
    ],
)
def test_notes_under_the_table_are_listed_and_are_no_duties(below):
    schedule = read(f"Tag;Q (m3/h);H (m)\nP-1;50;40\nP-2;;\n{below}")
    assert [line.tag for line in schedule.lines] == ["P-1", "P-2"]
    assert len(schedule.notes) == below.count("\n") + 1


def test_text_and_figures_above_the_table_are_not_passed_in_silence():
    notes = " ".join(read("Bombas de óleo diesel\nDensidade;0,85\nQ (m3/h);H (m)\n50;40").notes)
    assert "“Bombas de óleo diesel” may name a liquid" in notes
    assert "Densidade 0,85" in notes


@pytest.mark.parametrize("name", ["Esgoto bruto", "Aguas residuales", "Wastewater"])
def test_sewage_must_say_whether_it_has_solids_whatever_its_density(name):
    assert "Solids" in with_columns("Fluido;Densidade", f"{name};1,02")["liquid"][0]
    assert with_columns("Fluido;Densidade;Sólidos", f"{name};1,02;sim")["liquid"]["solids"]


OIL = {"density_kg_m3": 950, "viscosity_cst": 200}


@pytest.mark.parametrize(
    ("fields", "case"),
    [
        ({"reference": "Transferência de óleo BPF"}, "liquid"),
        ({"reference": "Captação de água do mar"}, "liquid"),
        ({"reference": "Chilled water, 30% glycol"}, "liquid"),
        ({"liquid_name": "Suco"}, "liquid"),
        ({"reference": "Esgoto bruto"}, "solids"),
        ({"reference": "Aguas negras"}, "solids"),
        ({"liquid_name": "Lodo", "liquid": OIL}, "solids"),
        ({"reference": "Óleo BPF", "liquid": OIL}, None),
        ({"reference": "Esgoto bruto", "liquid": {"solids": True}}, None),
        ({"reference": "Esgoto bruto", "liquid": {"solids": False}}, None),
        ({"reference": "Efluente tratado"}, None),
        ({"reference": "Oil cooler", "liquid_name": "Water"}, None),
        ({"reference": "Água de resfriamento do óleo"}, None),
        ({"reference": "Cabine de pintura, Rio Negro"}, None),
    ],
)
def test_words_that_name_another_liquid_put_it_in_doubt(fields, case):
    warnings = resolve_duty(
        SelectionRequest.parse({"flow_m3h": 50, "head_m": 40} | fields)
    ).warnings
    found = [(each.code, each.params.get("case", "liquid")) for each in warnings]
    assert found == ([("liquid_in_doubt", case)] if case else [])


@pytest.mark.parametrize(
    "header", ["Mínimo de bombas em operação", "Min. pumps running", "pumps.min_running"]
)
def test_the_fewest_pumps_running_have_a_column(header):
    pumps = with_columns(f"Configuração;{header}", "3+1;2")["pumps"]
    assert pumps == {"min_count": 3, "standby": 1, "min_running": 2}


def test_unused_columns_are_requirements_as_written():
    long = "Selo mecânico " * 20
    duty = one(f"Q (m3/h);H (m);Material;Tensão;Obs;Obs;\n50;40;AISI 316;220/380 V;{long};x;7")
    assert duty.requirements == {
        "Material": "AISI 316",
        "Tensão": "220/380 V",
        "Obs #5": long.strip(),
        "Obs #6": "x",
        "#7": "7",
    }


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        (
            "Projet X\nRepère;Débit;Hauteur\nP1;10;30",
            {"Débit": "flow (L/s)", "hauteur": "head (m)"},
        ),
        ("Débit (L/s);Hauteur (m)\n10;30", {"Débit (L/s)": "flow", "Hauteur (m)": "head"}),
        ("Débit;Hauteur\n10 L/s;30 m", {"#1": "flow", "#2": "head"}),
        ("P1;10;30", {"#2": "flow_m3h (L/s)", "#3": "head_m"}),
        ("Flow;Flow;H (m)\n20;36;30", {"Flow #1": ""}),
        ("Flow (xyz);H (m)\n10;30", {"Flow (xyz)": "flow (L/s)"}),
        ("Flow (gpm);Head\n158.5032;30", {"Head": "head (m)"}),
    ],
)
def test_a_refusal_lists_the_columns_and_a_mapping_settles_it(content, columns):
    reading = examine_schedule(content.encode())
    assert reading.refusal
    assert all(column.samples for column in reading.columns)
    assert len(reading.columns) == content.rpartition("\n")[2].count(";") + 1
    duty = one(content, columns)
    assert (duty.flow_m3h, duty.head_m) == pytest.approx((36, 30), rel=1e-5)


def test_a_mapping_overrules_a_header_and_may_drop_a_column():
    content = "Vazão de projeto (m3/h);Futura;H (m);Preço;Fabricante\n20;36;30;900;Acme"
    duty = one(content, {"Futura": "flow (m3/h)", "Preço": "", "Fabricante": "requirements"})
    assert (duty.flow_m3h, duty.manufacturers) == (36, [])
    assert duty.requirements == {"Vazão de projeto (m3/h)": "20", "Fabricante": "Acme"}


def test_a_mapping_that_is_wrong_says_so():
    assert "“Qx”" in read_schedule(b"Q (m3/h),H (m)\n5,4", {"Qx": "flow"}).notes[0]
    for meaning in ("colour", "flow (kg)", "head_m (L/s)"):
        with pytest.raises(InputError) as refused:
            read_schedule(b"Q,H\n5,4", {"Q": meaning})
        assert list(refused.value.fields) == ["columns"]


def test_every_field_can_be_named_in_each_of_its_units():
    assert set(meaning_names()) == FIELDS
    for field in FIELDS:
        for unit in FIELD_UNITS.get(field) or [None]:
            said = f"{field} ({unit})" if unit else field
            assert ColumnMap({"x": said}).named("x") == Heading(field, unit)


@pytest.mark.parametrize(
    "content",
    [
        "Tag;Vazão (m³/h);;Altura (m);\n;Mín;Máx;Mín;Máx\nB-1;20;50;20;35",
        "Tag;Vazão (m³/h);;Altura (m)\n;Mínima;Normal;\nB-1;20;50;35",
        "Tag;Vazão (m³/h);;Altura (m);Carcaça\n;Mín;Pico;;Material\nB-1;20;50;35;Ferro",
        "Tag;Flow (m³/h);;;Head (m)\n;Min.;Rated;Max.;\nB-1;20;50;70;35",
        "Tag;Caudal;;Altura;\n;máx.;mín.;máx.;mín.\n;m³/h;m³/h;m;m\nB-1;50;20;35;20",
    ],
)
def test_the_least_of_several_flows_is_never_the_duty(content):
    duty = one(content)
    assert (duty.flow_m3h, duty.head_m) == (50, 35)


def test_the_least_npsh_available_counts():
    assert one("Vazão (m³/h);Altura (m);NPSHd (m);\n;;Máx;Mín\n50;35;8;3").npsha_m == 3


def test_a_days_volume_is_not_spread_over_hours_that_the_pump_does_not_run():
    part, whole = duties("Vazão (m³/dia);Horas por dia;Altura (m)\n480;8;30\n480;24;30")
    assert "20.0 m³/h, or 60.0 m³/h" in part["flow_m3h"][0]
    assert whole["flow_m3h"] == 20


@pytest.mark.parametrize("header", ["Glycol %", "% PG", "Concentração de etilenoglicol (%)"])
def test_water_with_glycol_in_a_column_is_not_water(header):
    rows = "Water;30%\n", ";25\n", "Water;0\n", "Water;-\n"
    lines = read(f"Flow (L/s);Head (m);Fluid;{header}\n" + "".join(f"9;30;{r}" for r in rows)).lines
    assert [list(line.errors) for line in lines] == [["liquid"], ["liquid"], [], []]


def test_an_ambient_temperature_is_no_fault():
    duty = one("Vazão (m³/h);Altura (m);Temperatura (°C)\n9;30;Ambiente")
    assert duty.requirements == {"Temperatura (°C)": "Ambiente"}
