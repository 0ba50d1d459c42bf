"""Good files of each kind, and ways to damage them that keep enough shape to get past the door."""

import io
import json
import re
import zipfile
from functools import cache
from pathlib import Path
from random import Random
from typing import Any

import pypdfium2 as pdfium
import xlsxwriter

ROOT = Path(__file__).resolve().parents[1]
NUMBERS = ["0", "-1", "1", "0.0001", "1e-320", "1e308", "1e999", "999999", "9" * 400, "1" * 5000]
WORDS = [
    *NUMBERS,
    *["", " ", "nan", "inf", "-", "*", "1/0", '6 1/0"', "1.750", "1,5", "²", "½", "٣", "①", "İ"],
    *['"', "'", ",", ";", "\t", "\n", "(", "[", "{0}", "%s", "%", "\\", "sep=", "\u2028", "\x85"],
    *[
        "Ø",
        "177x6",
        "10 m",
        "3500 rpm",
        "0 rpm",
        "5 cv",
        "60 Hz",
        "2 x 10",
        "10-20",
        "all",
        "X",
        "Y",
    ],
    *["Vazão", "Q (l/s)", "H (ft)", "NPSH", "η", "Estágios", "Total", "head_c9", "Preço", "Rotor"],
    *["1 " * 2000, "(" * 3000, " " * 5000 + "x", "a" * 5000, "1," * 2000, "1." * 2000],
]
VALUES = [None, True, 0, -1, 1e-320, 1e-9, 1e9, 1e308, 10**40, [], {}, [[]], [None], "\0", "\ud800"]
TABLES = [
    "Bomba EX 3500 rpm\nRotor;Vazão (m³/h);Altura (m);Rendimento (%)\n170;0;53;\n;20;51,5;49\n"
    ";40;47,5;70\n150;0;41;\n;20;39;50\n;35;34;66\n",
    "Q (m3/h),H Ø170,H Ø150,NPSH (m)\n0,53,41,\n20,51,39,2\n40,47,33,3\n60,40,,4.4\n",
    "Flow (L/s)\t0\t5\t10\t15\nHead (m)\t50\t48\t43\t35\nPower (kW)\t3\t4.5\t6\t7\n",
    "head 170,,H 150,,eff 60%,\nX,Y,X,Y,X,Y\n0,53,0,41,25,50\n30,50,25,38,22,39\n60,40,50,30,,\n",
]
SCHEDULES = [
    "Tag,Flow (m³/h),Head (m),NPSHa (m),Quantity,Temp (°C)\nP1,50,40,6,2,20\nP2,9,31,,1,60\n",
    "Lista de bombas\nVazões em L/s\nTAG;Vazão;Pressão;Viscosidade;Densidade;Tipo\n"
    ";;bar;cSt;kg/m³;\nB-1;12,5;4;30;900;submersa\nB-2;3 m³/h;25 mca;;;\nTotal;15;;;;\n",
]
NETWORK = """[TITLE]\nA town\n[PUMPS]\nP1 a b HEAD C1 SPEED 1.1\nP2 a b HEAD C2\nP3 a b POWER 5
P4 a b HEAD C3\n[CURVES]\n;PUMP: first\nC1 10 40\nC2 0 50\nC2 10 45\nC2 20 30\nC3 0 60\nC3 5 58
C3 10 52\nC3 15 41\n;EFFICIENCY: e\nE1 5 50\nE1 10 70\nE1 20 60\n[ENERGY]\nGlobal Efficiency 75
Pump P2 Efficiency E1\n[OPTIONS]\nUnits LPS\nSpecific Gravity 1\n[END]\n"""
_POINTS = [(0, 53), (20, 51), (40, 47), (60, 40)]
JSON_CATALOGUES = [
    [{"family": "A", "diameter_mm": 170, "flow_m3h": q, "head_m": h} for q, h in _POINTS],
    {"families": [{"name": "A", "impellers": [{"diameter_mm": 170, "head_m": _POINTS}]}]},
    {"model": "A", "curves": [{"stages": 2, "flow": [0, 20, 40], "head": [53, 51, 47]}]},
    {
        "version": [4, 2],
        "axesColl": [{"name": "XY", "type": "XYAxes"}],
        "datasetColl": [
            {"name": "head 170", "axesName": "XY", "data": [{"value": p} for p in _POINTS]}
        ],
    },
]
_PIPE = {"length_m": 50, "inner_diameter_mm": 100, "roughness_mm": 0.05, "fittings": [{"k": 2}]}
REQUESTS = [
    {"flow_m3h": 50, "head_m": 40, "npsha_m": 5, "liquid": {"temperature_c": 60}},
    {"flow_m3h": 50, "system": {"static_head_m": 20, "pipes": [_PIPE]}},
    {"flow_m3h": 50, "system": {"points": [[0, 20], [40, 30], [80, 60]]}},
    {"flow_m3h": 50, "system": {"static_head_m": 9, "parallel": [{"pipes": [_PIPE]}] * 2}},
]


def table(random: Random) -> bytes:
    manual = (ROOT / "docs" / "catalogue-formats.md").read_text(encoding="utf-8")
    return _sheet(random.choice(TABLES + re.findall(r"```csv\n(.*?)```", manual, re.S)), random)


def schedule(random: Random) -> bytes:
    return _sheet(random.choice(SCHEDULES), random)


def network(random: Random) -> bytes:
    return _damaged(NETWORK, " ", random).encode()


def json_catalogue(random: Random) -> bytes:
    return _json(random.choice(JSON_CATALOGUES), random)


def request(random: Random) -> bytes:
    return _json(random.choice(REQUESTS), random)


def chart(random: Random) -> bytes:
    """A drawn chart with some of its objects moved, squashed or removed; or a picture of that."""
    document = pdfium.PdfDocument(_drawn(random.randrange(8)))
    page = document[0]
    objects = list(page.get_objects(max_depth=1))
    for each in random.sample(objects, min(len(objects), random.choice((1, 5, 20, 80)))):
        if random.random() < 0.4:
            page.remove_obj(each)
            each.close()
        else:
            scales = random.choices((1, 1, 1, -1, 0, 1e-6, 0.5, 1e4), k=2)
            shift = random.choices((0, 0, 3, -40, 150, 1e7), k=2)
            each.transform(pdfium.PdfMatrix().scale(*scales).translate(*shift))
    page.gen_content()
    output = io.BytesIO()
    if random.random() < 0.7:
        document.save(output)
    else:
        picture = page.render(random.choice((0.02, 0.5, 1.2))).to_pil()
        width, height = (random.choice((1, side // 2 + 1, side, side)) for side in picture.size)
        picture = picture.crop((0, 0, width, height))
        picture.convert(random.choice(("1", "L", "P", "RGBA", "RGB"))).save(output, "PNG")
    return (
        _bytes_changed(output.getvalue(), random) if random.random() < 0.15 else output.getvalue()
    )


@cache
def _drawn(seed: int) -> bytes:
    from benchmarks.drawn_charts import drawn_chart  # It needs Django to be set up.

    return drawn_chart(seed).pdf


def _sheet(text: str, random: Random) -> bytes:
    delimiter = max("\t;,", key=text.count)
    text = _damaged(text, delimiter, random)
    if random.random() < 0.15:
        return _workbook([line.split(delimiter) for line in text.split("\n")], random)
    if random.random() < 0.05:
        text = f"sep={random.choice(WORDS)[:1]}\n{text}"
    content = text.encode(random.choice(("utf-8",) * 6 + ("utf-16", "cp1252")), "replace")
    return _bytes_changed(content, random) if random.random() < 0.1 else content


def _damaged(text: str, delimiter: str, random: Random) -> str:
    rows = [line.split(delimiter) for line in text.splitlines()]
    for _ in range(random.choice((1, 1, 2, 3, 8))):
        row, word = random.choice(rows), random.choice(WORDS)
        at = random.randrange(len(row) or 1)
        match random.randrange(10):
            case 0 | 1:
                row[at : at + 1] = [word]
            case 2:
                row[at : at + 1] = [random.choice(("", " ")).join([*row[at : at + 1], word])]
            case 3:
                row[at : at + 1] = random.choice(rows)[: random.randrange(3)]
            case 4:
                del row[at:]
            case 5:
                rows.insert(random.randrange(len(rows)), list(row))
            case 6:
                for other in rows[random.randrange(3) :]:
                    other[at : at + 1] = [word]
            case 7:
                for other in rows:
                    other[at : at + 1] = other[at : at + 1] * (2 * (len(word) % 2))
            case 8:
                rows = rows[: random.randrange(len(rows)) + 1]
            case _:
                rows = [list(column) for column in zip(*filter(None, rows), strict=False)] or rows
    return "\n".join(delimiter.join(row) for row in rows)


def _workbook(rows: list[list[str]], random: Random) -> bytes:
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True, "strings_to_numbers": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.merge_range(1, 0, random.choice((1, 2, 4)), 1, "")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    output = io.BytesIO()
    with zipfile.ZipFile(packed) as good, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as bad:
        for name in good.namelist():
            part = good.read(name)
            if name.endswith(("sheet1.xml", "Strings.xml")) and random.random() < 0.5:
                found = random.choice(list(re.finditer(rb'(?<=[">:])[A-Z]*\d+(?=["<:])', part)))
                far = (b"A1000000", b"XFD9", b"XFD1048576", b"A0", b"0", b"-1", b"4000000000")
                part = part[: found.start()] + random.choice(far) + part[found.end() :]
            bad.writestr(name, part)
    return output.getvalue()


def _json(sample: Any, random: Random) -> bytes:
    holder = [json.loads(json.dumps(sample))]
    for _ in range(random.choice((1, 1, 2, 4))):
        parent, key = random.choice(places := _places(holder))
        if isinstance(parent, dict) and random.random() < 0.25:
            parent[random.choice(WORDS)] = parent.pop(key)
        else:
            other, other_key = random.choice(places)
            value = random.choice([*VALUES, *random.sample(WORDS, 8), *[other[other_key]] * 5])
            parent[key] = json.loads(json.dumps(value))
    text = json.dumps(holder[0])
    if random.random() < 0.1:
        text = re.sub(r"\b\d+\b", lambda found: random.choice([found[0]] * 90 + NUMBERS), text)
    return _bytes_changed(text.encode(), random) if random.random() < 0.05 else text.encode()


def _places(value: Any) -> list[tuple[Any, Any]]:
    if not isinstance(value, dict | list):
        return []
    keys = value if isinstance(value, dict) else range(len(value))
    return [place for key in keys for place in [(value, key), *_places(value[key])]]


def _bytes_changed(content: bytes, random: Random) -> bytes:
    changed = bytearray(content)
    for _ in range(random.randint(1, 4)):
        at = random.randrange(len(changed) + 1)
        changed[at : at + random.randrange(3)] = random.randbytes(random.randrange(3))
    return bytes(changed)
