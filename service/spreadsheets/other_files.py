"""Name a file that is not read, and say what to send in its place."""

import re

from django.utils.translation import gettext as _

from service.spreadsheets.sheet import SpreadsheetError

_PICTURES = {
    "HEIC": rb".{4}ftyp(?:hei|hev|mif1|msf1)",
    "AVIF": rb".{4}ftypavi",
    "WebP": rb"RIFF.{4}WEBP",
    "TIFF": rb"II\*\x00|MM\x00\*",
    "GIF": rb"GIF8[79]a",
    "BMP": rb"BM.{4}\x00{4}",
    "SVG": rb"\s*(?:<[?!][^<>]*>\s*)*<svg\b",
}
_CHARTS = {"PDF": rb"%PDF-", "PNG": rb"\x89PNG", "JPEG": rb"\xff\xd8\xff"}
_ARCHIVES = {
    "RAR": rb"Rar!\x1a",
    "7z": rb"7z\xbc\xaf",
    "gzip": rb"\x1f\x8b",
    "tar": rb".{257}ustar",
}
_DRAWINGS = {"DWG": rb"AC10\d\d\x00", "DXF": rb"\s*0\r?\nSECTION\r?\n"}
_DOCUMENTS = {
    "RTF": rb"\{\\rtf",
    "HTML": rb"\s*<(?i:!doctype html|html|table|meta)\b",
    "XML": rb"\s*<\?xml",
}
# By a member of the ZIP file that each is.
_PACKED_DOCUMENTS = {
    "word/document.xml": "Word",
    "ppt/presentation.xml": "PowerPoint",
    "Index/Document.iwa": "Numbers, Pages",
}
_WORD_STREAM = "WordDocument".encode("utf-16-le")
_SWMM = re.compile(
    r"^[ \t]*(?:\[(?:CONDUITS|OUTFALLS|SUBCATCHMENTS|XSECTIONS|STORAGE|RAINGAGES)\]"
    r"|FLOW_(?:UNITS|ROUTING)[ \t]|\S+[ \t]+PUMP[1-5][ \t]+[\d.]+[ \t]+[\d.]+\s*$)",
    re.IGNORECASE | re.MULTILINE,
)


def refuse_other_file(data: bytes) -> None:
    """Raise SpreadsheetError if the first bytes are those of a format that holds no cells."""
    start = data[:2000].removeprefix(b"\xef\xbb\xbf")
    if start[257:262] == b"ustar" and b"wpd.json" in data:
        raise SpreadsheetError(
            _(
                "This is a WebPlotDigitizer project packed as .tar. Send the wpd.json that is "
                "inside it, or export the data as CSV."
            )
        )
    if start.startswith(b"<EPANET2>", 1) or start.startswith(b"\x06\t<EPANET2>"):
        raise SpreadsheetError(
            _("This is an EPANET project (.net). In EPANET, export the network as .inp.")
        )
    for marks, message in (
        (_PICTURES, _("This is a picture in {format}. To import a chart, save it as PNG or JPEG.")),
        (_CHARTS, _("This is a {format} file, which has no cells. Send the table as XLSX or CSV.")),
        (_ARCHIVES, _archive()),
        (_DRAWINGS, _("This is a CAD drawing ({format}). To import a chart, print it to PDF.")),
        (_DOCUMENTS, _document()),
    ):
        for name, mark in marks.items():
            if re.match(mark, start, re.DOTALL):
                raise SpreadsheetError(message.format(format=name))


def refuse_other_archive(members: list[str]) -> None:
    """Raise SpreadsheetError for a ZIP file that is no workbook."""
    for member, name in _PACKED_DOCUMENTS.items():
        if member in members:
            raise SpreadsheetError(_document().format(format=name))
    if not any(name == "content.xml" or name.lower().startswith("xl/") for name in members):
        raise SpreadsheetError(_archive().format(format="ZIP"))


def refuse_word_document(data: bytes) -> None:
    """Word's older files are packed as XLS is."""
    if _WORD_STREAM in data and "Workbook".encode("utf-16-le") not in data:
        raise SpreadsheetError(_document().format(format="Word"))


def refuse_sewer_model(text: str) -> None:
    """SWMM's files look like EPANET's, but give head before flow, or no head at all."""
    if text[:2000].lstrip().startswith(("[", ";")) and _SWMM.search(text):
        raise SpreadsheetError(
            _(
                "This is a SWMM model, not an EPANET one. Copy each Pump3 curve into a table with "
                "the headers “Model”, “Head” and “Flow”, and their units."
            )
        )


def _archive() -> str:
    return _("This is an archive ({format}). Unpack it, and send the files one at a time.")


def _document() -> str:
    return _(
        "This is a document ({format}), not a workbook. Copy its table into a spreadsheet, and "
        "save that as XLSX or CSV."
    )
