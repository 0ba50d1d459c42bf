"""Reading is tested through the importer, in tests/catalog/importing."""

from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from service.spreadsheets import read_sheets, write_csv, write_xlsx

TEXTS = st.text("=+-@'\" ,;|ãa1", min_size=1, max_size=6).map(str.strip).filter(bool)


@settings(max_examples=25)
@given(TEXTS)
def test_text_is_read_back_as_it_was_written(text):
    rows = [["name", "size"], [text, "x"], ["b", "y"]]
    for data in (write_csv(rows), write_csv(rows, ";"), write_xlsx({"A": rows})):
        assert read_sheets(data)[0].rows == rows


def test_semicolons_bring_decimal_commas_and_unknown_stays_blank():
    row = [1.5, -2.0, Decimal("3.10"), None, float("nan"), "-2", True]
    assert write_csv([row], ";").decode("utf-8-sig") == "1,5;-2;3,10;;;'-2;true\r\n"
