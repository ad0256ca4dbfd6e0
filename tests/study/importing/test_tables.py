"""The generic reader, on a bench test's columns."""

import csv
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from resources import kinds
from solvers.notices import Cancelled, Refusal
from study.importing import Choices, Field, read_table
from study.importing.sources import load, pasted
from study.importing.tables import preview_table

FIELDS = (
    Field("supply", "Supply", kinds.HIGH_PRESSURE, ("Suministro",), 0, 2e8, required=True, gauge=True),
    Field("outlet", "Outlet", kinds.SMALL_PRESSURE, ("Salida",), -1e7, 1e7),
    Field("gauge", "Gauge", spellings=("Manómetro",)),
)


def read(text, **answers):
    choices = Choices(**answers)
    return preview_table(pasted(text), FIELDS, choices).accepted(choices)


def column(text, name="outlet", **answers):
    return [record[name] for record in read(text, **answers)]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def test_no_value_is_none_and_zero_is_zero():
    assert column("supply bar;outlet Pa\n1;0\n2;---\n3;\n4\n5;#¡VALOR!") == [0, None, None, None, None]


def test_each_rejected_cell_is_named():
    with pytest.raises(Refusal) as refusal:
        read("Bench\n\nsupply bar;outlet Pa\n1;abc\n;2\n9000;3\n4;<5\n5;12 kg")
    lines = str(refusal.value).splitlines()
    places = ("Row 4, column B", "Row 5, column A", "Row 6, column A", "Row 7, column B", "Row 8, column B")
    assert len(lines) == len(places)
    assert all(place in line for place, line in zip(places, lines, strict=True))
    assert "“abc”" in lines[0]


@pytest.mark.parametrize("cell", ["5-7", "10:30", "1/2", "3 a 4", "5 ± 1", "12?", "1e999", "13/07/2010", "TRUE", "(5)"])
def test_a_cell_is_never_read_in_part(cell):
    with pytest.raises(Refusal, match="Row 3, column B"):
        read(f"supply bar;outlet Pa\n1;2\n3;{cell}")


def test_the_other_cells_settle_the_decimal_mark():
    assert column("supply bar;outlet Pa\n1,5;3.808\n2;743,000\n3;5.614,4") == [3808, 743, 5614.4]
    assert column("supply bar;outlet Pa\n1.5;3.808\n2;743,000") == [3.808, 743_000]


@pytest.mark.parametrize("others", ["1;1\n2;2", "1,5;1\n2.5;2"])
def test_an_open_decimal_mark_is_asked_for(others):
    text = f"supply bar;outlet Pa\n{others}\n3;3.808"
    with pytest.raises(Refusal, match=r"Row 4, column B.*3\.808.*--decimal"):
        read(text)
    assert column(text, decimal=",")[-1] == 3808
    assert column(text, decimal=".")[-1] == 3.808


def test_the_allowed_range_settles_the_decimal_mark():
    assert column("supply bar;outlet Pa\n200,000;3.808") == [3808]


def test_a_decimal_comma_between_commas_is_rejected():
    with pytest.raises(Refusal, match=r"Row 3.*more cells than headings"):
        read("supply bar,outlet Pa\n1,2\n3,5,4\n6,7")


def test_a_unit_in_a_cell_outranks_the_heading():
    assert column("supply bar;outlet Pa\n1;2\n3;4 kPa") == [2, 4000]


@pytest.mark.parametrize("heading", ["supply", "supply (bara)", "supply (kg)", "supply (bar abs)"])
def test_a_missing_or_unsuitable_unit_is_asked_for(heading):
    with pytest.raises(Refusal, match="--column-unit"):
        read(f"{heading};outlet Pa\n2;3")
    assert column(f"{heading};outlet Pa\n2;3", "supply", units={"supply": "barg"}) == [2e5]


def test_two_columns_for_one_field_are_asked_about():
    text = "supply bar;outlet Pa;outlet Pa\n1;2;3"
    with pytest.raises(Refusal, match=r"Both B .* and C"):
        read(text)
    assert column(text, columns={"C": "outlet"}) == [3]
    assert column(text, columns={"C": ""}) == [2]


def test_unknown_headings_can_be_mapped():
    assert read("Log\nCH1;CH2 [hPa]\n1;2", columns={"ch1": "supply", "B": "outlet"}, units={"A": "bar"}) == [
        {"supply": 1e5, "outlet": 200, "gauge": None}
    ]
    with pytest.raises(Refusal, match="no column “CH3”"):
        read("CH1;CH2\n1;2", columns={"CH3": "supply"})


@given(
    st.lists(st.tuples(st.integers(1, 199_999), st.none() | st.integers(-(10**8), 10**8)), min_size=1, max_size=8),
    st.sampled_from([(".", ""), (",", ""), (".", ","), (",", "."), (",", " ")]),
    st.sampled_from(",;\t"),
    st.permutations(range(4)),
    st.sampled_from(["", "-", "---", "N.A", "****"]),
    st.sampled_from(["{} ({})", "{} [{}]", "{}_{}", "{1} {0}", "second row"]),
    st.booleans(),
    st.booleans(),
    st.booleans(),
)
def test_a_table_reads_back_however_it_is_written(records, marks, separator, order, blank, form, title, mean, turned):
    def written(hundredths):
        marked = {ord("."): marks[0], ord(","): marks[1]}
        return blank if hundredths is None else f"{hundredths / 100:,.2f}".translate(marked)

    names, units = ["MANÓMETRO", "Suministro", "salida", "Remarks"], ["", "bar", "Pa", ""]
    joined = [form.format(name, unit) if unit else name for name, unit in zip(names, units, strict=True)]
    rows = [names, units] if form == "second row" else [joined]
    rows += [[f"G-{index}", written(a), written(b), "ok; fine, really"] for index, (a, b) in enumerate(records)]
    rows += [["Promedio", written(100), written(100), ""]] * mean
    rows = [[row[index] for index in order] for row in rows]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        [["Bench test"], []] * title + (list(zip(*rows, strict=True)) if turned else rows)
    )
    assert read(text.getvalue()) == [
        {"supply": pytest.approx(a * 1000), "outlet": None if b is None else b / 100, "gauge": f"G-{index}"}
        for index, (a, b) in enumerate(records)
    ]


CELLS = st.sampled_from(["supply bar", "outlet", "Pa", "gauge", "gauge: x", "Promedio", "C1", "1", "2,5", "", '"', "-"])


@given(st.lists(st.lists(CELLS | st.text(max_size=4), max_size=5), max_size=6), st.sampled_from(["", "transposed"]))
def test_any_grid_is_read_or_refused(rows, layout):
    try:
        records = read("\n".join(map(";".join, rows)), layout=layout)
    except Refusal as refusal:
        assert str(refusal)
    else:
        assert records
        assert all(0 <= record["supply"] <= 2e8 for record in records)


def test_stored_numbers_are_never_doubtful_and_a_bare_formula_is_missing(tmp_path):
    rows = [["supply bar", "outlet Pa"], ["1,5", 3.808], [2, "3.808"], [3, "=B2*2"]]
    workbook(tmp_path / "a.xlsx", Notes=[["Read me"]], Data=rows)
    assert [record["outlet"] for record in read_table(tmp_path / "a.xlsx", FIELDS)] == [3.808, 3808, None]


def test_several_sheets_are_asked_about(tmp_path):
    path = tmp_path / "a.xlsx"
    workbook(path, One=[["supply bar"], [1]], Two=[["supply bar"], [2]])
    with pytest.raises(Refusal, match=r'--sheet "One" \| "Two"'):
        read_table(path, FIELDS)
    assert [record["supply"] for record in read_table(path, FIELDS, sheet="Two")] == [2e5]
    assert [record["supply"] for record in read_table(path, FIELDS, sheet="*")] == [1e5, 2e5]


def test_reading_can_be_cancelled(tmp_path):
    def stop(share):
        raise Cancelled

    workbook(tmp_path / "a.xlsx", One=[["supply bar"], [1]])
    with pytest.raises(Cancelled):
        read_table(tmp_path / "a.xlsx", FIELDS, stop)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b"supply bar\n", "no rows"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\xd0\xcf\x11\xe0old workbook", "password"),
        (b"supply bar\n" + b"1\n" * 200_001, "200,000 rows"),
        (b"supply bar\n" + b"1\n" * 900_000, "200,000 rows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unusable_files_are_refused_by_name(tmp_path, data, cause):
    (tmp_path / "bad.csv").write_bytes(data)
    with pytest.raises(Refusal, match=f"bad.csv.*{cause}"):
        read_table(tmp_path / "bad.csv", FIELDS)


def test_the_row_limit_counts_records_only():
    assert len(read("Title\nsupply bar;gauge\n" + "1;a\n" * 200_000 + ";\n" * 300_000)) == 200_000


def test_a_file_over_50_megabytes_is_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(50 * 1024**2 + 1)
    with pytest.raises(Refusal, match="50 MB"):
        load(tmp_path / "big.csv")


@pytest.mark.parametrize(
    ("chunk", "count", "cause"),
    [(b" " * 1024**2, 501, "500 MB"), (b"<row><c><v>1</v></c></row>" * 1000, 201, "200,000 rows")],
    ids=["size", "rows"],
)
def test_a_workbook_past_the_limits_is_refused_before_it_is_opened(tmp_path, chunk, count, cause):
    with (
        zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as part,
    ):
        for _chunk in range(count):
            part.write(chunk)
    with pytest.raises(Refusal, match=cause):
        load(tmp_path / "big.xlsx")
