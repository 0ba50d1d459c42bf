"""The editable document says what the PDF says, in Word's own structures."""

import io
import json
import re
import zipfile

import docx
import pytest
from django.core.management import CommandError, call_command
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from PIL import Image

from reports import blocks
from reports.formulas import equation
from reports.logos import clean_logo
from reports.models import Letterhead
from reports.options import EDITABLE_KINDS, ReportOptions
from reports.render import compose
from reports.word.blocks import Writer
from reports.word.equations import formula
from tests.reports.cases import CASES, LINE
from tests.reports.reading import docx_paragraphs, docx_text, text
from tests.reports.test_documents import IDENTIFICATION, MARKUP, PRICE

QUICK_CASES = ("station", "nothing_on_a_line")


def composed(snapshot, kind="calculation", **options):
    return compose(snapshot, ReportOptions.parse({"kind": kind, "language": "en", **options}))


def opened(content):
    return docx.Document(io.BytesIO(content))


def squeezed(words):
    """Without spaces or hyphens, which a PDF loses at the end of a line."""
    return re.sub(r"[-\s\xad\x02\ufffe]", "", words)


def sentences(value):
    """Every text of the blocks, but for formulas, charts and codes."""
    if isinstance(value, str):
        yield value.replace("Q_BEP", "QBEP")
    elif isinstance(value, list | tuple):
        for item in value:
            yield from sentences(item)
    elif isinstance(value, blocks.Warnings):
        yield from sentences([value.items, [name for _severity, name in value.grades]])
    elif isinstance(value, blocks.Table):
        yield from sentences([value.head, value.rows])
    elif hasattr(value, "__dataclass_fields__") and not isinstance(value, blocks.Chart):
        said = {k: v for k, v in vars(value).items() if k not in ("symbol", "formula", "status")}
        yield from sentences(list(said.values()))


@pytest.mark.parametrize("kind", EDITABLE_KINDS)
@pytest.mark.parametrize(
    "case", [pytest.param(c, marks=[] if c in QUICK_CASES else pytest.mark.slow) for c in CASES]
)
def test_both_files_say_everything_and_in_the_same_order(snapshot_of, case, kind):
    document = composed(snapshot_of(case), kind, language="pt-br", **IDENTIFICATION)
    said = [squeezed(each) for each in sentences(document.content["blocks"])]
    in_pdf, in_docx, position = (
        squeezed(text(document.pdf())),
        squeezed(docx_text(document.docx())),
        0,
    )
    assert [each for each in said if each not in in_docx] == []
    assert [each for each in said if each not in in_pdf] == []
    for heading in document.content["blocks"]:
        if isinstance(heading, blocks.Heading):
            position = in_docx.index(squeezed(heading.text), position)


def test_every_kind_of_block_can_be_written():
    kinds = [each for each in vars(blocks).values() if isinstance(each, type)]
    names = {each.__name__.lower() for each in kinds if issubclass(each, blocks.Block)}
    assert {name for name in names if not hasattr(Writer, f"_{name}")} == {"block", "equation"}


def test_it_has_real_headings_tables_equations_and_charts(snapshot_of):
    source = composed(snapshot_of("line"), pump_trip={"wave_speed_m_s": 400})
    document = opened(source.docx())
    headings = [each.text for each in document.paragraphs if each.style.name == "Heading 1"]
    assert headings[:3] == ["Purpose", "Service conditions", "Installation"]
    assert {"1. Discharge diameter", "Pump trip"} <= set(headings)
    rows = [[cell.text for cell in row.cells] for each in document.tables for row in each.rows]
    assert ["", "Long bend", "75.6", "3"] in rows
    assert ["Flow in m³/s", "\n= 30 / 3600 =\xa00.0083333\xa0m³/s"] in rows
    steps = [each for each in source.content["blocks"] if isinstance(each, blocks.Equation)]
    assert len(document.element.xpath("//m:oMath")) == len(steps) > 30
    assert document.element.xpath("//wp:docPr/@descr")[:2] == [
        "Sketch of the installation, not to scale",
        "Performance curves",
    ]
    assert len(document.inline_shapes) == 4
    page = document.sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm)) == (210, 297)
    used = document.element.xpath("//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val")
    assert set(used) <= {style.style_id for style in document.styles}


def outline(node):
    name = node.tag.partition("}")[2]
    if name == "r":
        return node.find(qn("m:t")).text
    inside = " ".join(filter(None, map(outline, node)))
    return f"{name}({inside})" if inside else ""


def test_a_formula_keeps_its_structure():
    step = equation("", "D_1 = sqrt(4 * q / (a - 1)**2)", 2, q=4, a=3)
    assert outline(formula(step)) == (
        "oMath(sSub(e(D) sub(1)) = rad(e(f(num(4 · q) den(sSup(e(d(e(a − 1))) sup(2)))))))"
    )


def test_every_page_has_the_letterhead_and_its_number(snapshot_of):
    Image.new("RGB", (300, 100), "teal").save(logo := io.BytesIO(), "PNG")
    Letterhead(pk=Letterhead.ONLY_ID, name="Obras SA", logo=clean_logo(logo.getvalue())).save()
    snapshot = snapshot_of("plain")
    snapshot.candidates[0].family.__dict__["is_demo"] = True
    page = opened(composed(snapshot, "datasheet", tag="B-1").docx()).sections[0]
    header = " ".join(docx_paragraphs(page.header._element))
    assert re.search("Obras SA Datasheet Selection of .* DEMONSTRATION DATA", header)
    assert len(page.header._element.xpath(".//pic:pic")) == 1
    assert "B-1" in page.footer.paragraphs[0].text
    assert page.footer._element.xpath(".//w:instrText/text()") == ["PAGE", "NUMPAGES"]


def test_whatever_is_typed_stays_text(snapshot_of):
    typed = f'{MARKUP} </w:t><w:fldSimple w:instr="DATE"/> 水泵 \x07\ufffe'
    kept = typed.replace("\x07\ufffe", "[U+0007 U+FFFE]")
    Letterhead(pk=Letterhead.ONLY_ID, name=f"O{typed}").save()
    site = LINE | {"reservoirs": [{"level_m": 124, "name": f"R{typed}"}]}
    written = {"project": f"P{typed}" + "p" * 90, "introduction": f"I{typed}", "tag": "T" * 40}
    content = composed(snapshot_of("line", installation=site), **written).docx()
    for initial in "RPI":
        assert initial + kept in docx_text(content)
    assert f"O{kept}" in docx_paragraphs(opened(content).sections[0].header._element)
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        for name in package.namelist():
            if name.endswith((".xml", ".rels")):
                tags = [node.tag for node in parse_xml(package.read(name)).iter()]
                assert qn("w:fldSimple") not in tags


def test_prices_are_left_out_as_in_the_pdf(snapshot_of):
    snapshot = snapshot_of("line")
    assert PRICE.search(docx_text(composed(snapshot).docx()))
    assert not PRICE.search(docx_text(composed(snapshot, include_prices=False).docx()))


DUTY = ["--flow", "50", "--head", "42"]


def test_the_command_writes_it_with_the_options_of_a_file(pumps, tmp_path):
    stated = {"kind": "calculation", "language": "en", "client": "Acme", "conclusions": "Old."}
    (options := tmp_path / "options.json").write_text(json.dumps(stated))
    asked = ["--report-options", options, "--conclusions", "New.", "--docx", tmp_path / "r.docx"]
    call_command("select", *DUTY, *asked)
    assert re.search("Acme.*Conclusions New. ", docx_text((tmp_path / "r.docx").read_bytes()))


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        (["--report", "comparison"], "--docx: Only a datasheet or calculation"),
        (["--introduction", "Why."], "--introduction: Only for the calculation"),
        (["--report-options", "missing.json"], "--report-options: missing.json"),
    ],
)
def test_the_command_says_what_it_cannot_write(pumps, tmp_path, asked, words):
    with pytest.raises(CommandError, match=words):
        call_command("select", *DUTY, "--language", "en", "--docx", tmp_path / "r.docx", *asked)
    assert list(tmp_path.glob("*.docx")) == []
