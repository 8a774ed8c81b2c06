import contextlib
import io
from datetime import datetime

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from mooring_core import Study, StudyError
from mooring_core.readers import units
from mooring_core.readers.findings import read_findings
from mooring_core.readers.tables import read_table

CLEAN = "Höhe,Tension [kN]\n7.5,1234.5\n8,2000\n"


def workbook(rows, first_row=0):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd.mm.yy"}) as book:
        book.add_worksheet().write(0, 0, "Cover sheet")
        sheet = book.add_worksheet()
        for number, row in enumerate(rows, first_row):
            sheet.write_row(number, 1, row)
    return file.getvalue()


@pytest.mark.parametrize(
    "raw",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
        "Runs of May, all seeds\r\n\r\nHÖHE;TENSION (MN);\r\n7,5;1,2345;\r\n;;\r\n8;2;\r\n".encode(),
        "sep=;\nhöhe;tension\nm;N\n7,5;1.234.500\n8;2 000 000\n".encode(),
        'Höhe\tTension_kN\n7.5\t"1,234.5"\n8\t2,000\n'.encode(),
        "# Höhe  Tension [kN]\n 7.5  1.2345E+03\n 8  2.0D3\n".replace("# ", "").encode(),
        workbook([["Title"], [], ["Höhe", "Tension [MN]"], [7.5, 1.2345], [8, 2]], 2),
    ],
)
def test_every_way_of_saving_gives_the_same_numbers(raw):
    table = read_table(raw, "f")
    assert list(table.column("höhe").numbers()) == [7.5, 8]
    assert list(table.column("tension").measured(units.FORCE, "kn")) == pytest.approx([1234.5, 2000])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a;b\n1;1,234\n", "row 2, column 'b': '1,234' could mean 1234 or 1.234"),
        ("a,b\n1,2\n\n3,x\n", "row 4, column 'b': 'x' is not a number"),
        ("a,b\n1,2\n3,\n4,5\n", "row 3, column 'b': the value is missing"),
        ("a,b\n1,2\n3,4\n5,6,7\n", "row 4 has 3 cells"),
        ("a,b,B\n1,2,3\n", "two columns are called"),
        ("1,2,3\n4,5,6\n", "no header"),
        ("a,b\n", "no rows"),
        ("a,b\n" + "1.5,2\n" * 50_000 + "\n1,oops\n", "row 50003, column 'b': 'oops'"),
        ("PK\x03\x04", "damaged"),
    ],
    ids=lambda value: value[:30],
)
def test_a_message_names_the_cause(text, message):
    with pytest.raises(StudyError, match=message):
        read_table(text.encode(), "f", ["b"]).column("b").numbers()


@pytest.mark.parametrize(
    "cell", ["2024-03-15", "15.03.2024", "15/3/24", "3/15/2024", "15 Mar 2024", "March 15, 2024", "20240315", "45366"]
)
def test_dates_in_usual_spellings(cell):
    assert read_table(f"date;x\n{cell};1\n".encode(), "f").column("date").dates() == [datetime(2024, 3, 15)]


def test_a_date_that_could_be_two_is_refused_unless_its_column_tells():
    with pytest.raises(StudyError, match="day or the month first"):
        read_table(b"date,x\n01/02/2024,1\n", "f").column("date").dates()
    assert read_table(b"date,x\n01/02/2024,1\n13/02/2024,1\n", "f").column("date").dates()[0].month == 2


@pytest.mark.parametrize("rows", [3, 40_000], ids=["short", "long"])
@pytest.mark.parametrize("cell", ["#DIV/0!", "#N/A", "#NAME?", "######"])
def test_a_spreadsheet_error_is_no_comment(cell, rows):
    clean = "a,b\n" + "1.25,2\n" * rows
    commented = read_table(f"{clean}# restarted\n#7,8\n3,4\n".encode(), "f")
    assert commented.column("a").numbers().tolist() == [1.25] * rows + [3]
    with pytest.raises(StudyError, match=f"row {rows + 2}, column 'a'"):
        read_table(f"{clean}{cell},4\n".encode(), "f").column("a").numbers()


@pytest.mark.parametrize(("text", "row"), [("a\n#REF!\n1\n", 2), ("a,b\n#N/A,#N/A\n1,2\n", 2), ("1\n2\nlost\n4\n", 3)])
def test_a_bad_cell_is_not_taken_for_the_header(text, row):
    with pytest.raises(StudyError, match=f"row {row}, "):
        read_table(text.encode(), "f").columns[0].numbers()


def test_a_sheet_that_claims_a_vast_size_is_refused():
    with pytest.raises(StudyError, match="spans over"):
        read_table(workbook([["a"] * 100], 1_000_000), "f")


def test_findings():
    found = read_findings(b"Survey 2024\nSegment;Level\na1 TOP;7\n", "f", Study())
    assert found == {"inspection.observations": [{"segment": "A1-top", "level": 7}]}
    with pytest.raises(StudyError, match=r"row 3, column 'level'.*two different findings"):
        read_findings(b"segment,level\nA1-top,7\nA1-top,2\n", "f", Study())


@settings(max_examples=400)
@given(st.text('ab1209.,;\t\n\n "[]()-/e#', max_size=40))
def test_any_text_gives_a_table_or_a_message(text):
    with contextlib.suppress(StudyError):
        for column in read_table(text.encode(), "f", ["a"]).columns:
            with contextlib.suppress(StudyError):
                assert len(column.dates()) == len(column.rows)
            assert len(column.numbers()) == len(column.rows)
