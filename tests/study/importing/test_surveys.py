"""Surveys in the shapes that field sheets have."""

import csv
import datetime
import io
import subprocess
import sys

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from resources import FOLDER, display
from resources.translation import _
from resources.units import UNITS
from solvers.notices import Refusal
from study.importing import Choices, read_field_file, read_survey
from study.importing.headings import Vocabulary
from study.importing.sources import pasted
from study.importing.survey_fields import survey_fields
from study.importing.surveys import preview_survey
from study.surveys import shipped_survey

SURVEY = FOLDER / "data" / "survey-2010.csv"
HEADINGS, *ROWS = csv.reader(SURVEY.read_text().splitlines())
SPANISH = [
    "Estación", "Motor", "Presión dinámica (mm H₂O)", "Tiempo de muestreo (min)", "Temperatura chimenea (ºC)", "% O2",
    "CO₂ [%]", "ppm CO", "SO2 (ppmv)", "NO (ppm)", "NO2 (ppm)", "Temperatura del analizador °C", "Temp. ambiente (°C)",
    "Presión estática (mmca)", "Presión barométrica (mm Hg)",
]  # fmt: skip
WATER, MERCURY = 9.80665, 101325 / 760
approx = pytest.approx


def imported(text, purpose="stack", **answers):
    choices = Choices(**answers)
    return preview_survey(pasted(text), choices, purpose=purpose).accepted(choices)


def runs(text, **answers):
    return [run for test in imported(text, **answers).survey.tests for run in test.runs]


def as_text(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def with_cell(row, heading, text):
    rows = [HEADINGS, *map(list, ROWS)]
    rows[row - 1][HEADINGS.index(heading)] = text
    return as_text(rows)


def assert_is_the_2010_survey(survey):
    assert [test.name for test in survey.tests] == [test.name for test in shipped_survey().tests]
    for test, expected in zip(survey.tests, shipped_survey().tests, strict=True):
        (run,) = test.runs
        assert run.model_dump(exclude_defaults=True) == approx(expected.runs[0].model_dump(exclude_defaults=True))


def test_the_shipped_file_needs_no_answers_and_no_notes():
    result = read_field_file(SURVEY, "fleet")
    assert_is_the_2010_survey(result.survey)
    assert not result.notes


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("turned", [False, True])
def test_as_a_spanish_spreadsheet_saves_it(tmp_path, encoding, turned):
    grouped = str.maketrans(",.", ".,")
    rows = [[*row[:2], *(f"{float(cell):,.3f}".translate(grouped) for cell in row[2:]), "sin novedad"] for row in ROWS]
    for index, row in enumerate(rows):
        row[0] = "" if index % 7 else row[0]
    table = [[*(each.replace("₂", "2") for each in SPANISH), "Observaciones"], *rows, ["Promedio", "", *rows[0][2:]]]
    table = [["MONITOREO DE EMISIONES, julio 2010"], [], *(zip(*table, strict=True) if turned else table)]
    (tmp_path / "a.csv").write_text(as_text([*table, [], ["Nota: valores medios, base seca"]], ";"), encoding)
    assert_is_the_2010_survey(read_survey(tmp_path / "a.csv", "fleet"))


@pytest.mark.parametrize(
    ("headings", "units"),
    [
        (
            "velocity_head,duration,stack_temperature,oxygen,carbon_dioxide,carbon_monoxide,sulphur_dioxide,nitric_oxide,"
            "nitrogen_dioxide,analyser_temperature,ambient_temperature,static_pressure,barometric_pressure",
            "Pa,s,K,,,,,,,K,K,Pa,Pa",
        ),
        (
            "ΔP (plg H2O),Sampling time (h),Ts °F,O2,CO2,CO %,SO2 ppm,NO ppm,NO2 ppm,analyser_temperature_F,"
            "Ambient temperature [deg F],Pg (in. H2O),Pbar (pulg Hg)",
            "inH2O,h,°F,%,%,%,ppm,ppm,ppm,°F,°F,inH2O,inHg",
        ),
    ],
    ids=["input names in SI", "English units"],
)
def test_other_units(headings, units):
    shipped = [UNITS[unit] for unit in "mmH2O,min,°C,%,%,ppm,ppm,ppm,ppm,°C,°C,mmH2O,mmHg".split(",")]  # noqa: SIM905
    pairs = list(zip(shipped, [UNITS[unit] for unit in units.split(",")], strict=True))
    rows = [
        [*row[:2], *(b.from_si(a.to_si(float(x))) for x, (a, b) in zip(row[2:], pairs, strict=True))] for row in ROWS
    ]
    assert_is_the_2010_survey(imported(f"station,engine,{headings}\n{as_text(rows)}", "fleet").survey)


def test_input_names_with_field_values_are_not_taken_for_si():
    with pytest.raises(Refusal, match=r"column A \(velocity_head\): in which unit is “58”"):
        runs("velocity_head,stack_temperature\n58,277.75")


def test_a_workbook_with_merged_cells_and_percentages(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Informe"])
    sheet.append([*SPANISH[:5], "Gases", *[None] * 5, "Temperatura", None, "Presión"])
    sheet.append(
        [*[None] * 5, "O2", "CO2", "CO", "SO2", "NO", "NO2", "analizador", "ambiente", "estática", "barométrica"]
    )
    sheet.append([*[None] * 5, "%", "%", *["ppm"] * 4, "°C", "°C", "mm H2O", "mm Hg"])
    for row in ROWS:
        sheet.append([*row[:2], *map(float, row[2:])])
        oxygen = sheet.cell(sheet.max_row, 6)
        oxygen.value, oxygen.number_format = oxygen.value / 100, "0.00%"
    blocks = [f"{letter}{top}:{letter}{top + 6}" for letter in "AO" for top in range(5, 40, 7)]
    for cells in ["A1:O1", "F2:K2", "L2:M2", "N2:O2", *(f"{letter}2:{letter}4" for letter in "ABCDE"), *blocks]:
        sheet.merge_cells(cells)
    book.save(tmp_path / "a.xlsx")
    assert_is_the_2010_survey(read_survey(tmp_path / "a.xlsx", "fleet"))


def test_a_sheet_for_each_station_is_one_survey_but_two_years_are_asked_about(tmp_path):
    book = openpyxl.Workbook()
    for first in range(0, 35, 7):
        sheet = book.create_sheet(ROWS[first][0])
        for row in (HEADINGS, *ROWS[first : first + 7]):
            sheet.append(row[1:])
    book.save(tmp_path / "a.xlsx")
    assert_is_the_2010_survey(read_survey(tmp_path / "a.xlsx", "fleet"))
    book = openpyxl.Workbook()
    for year in ("2010", "2011"):
        sheet = book.create_sheet(year)
        for row in (HEADINGS, ROWS[0]):
            sheet.append(row)
    book.save(tmp_path / "b.xlsx")
    with pytest.raises(Refusal, match="--sheet"):
        read_survey(tmp_path / "b.xlsx", "fleet")


@pytest.mark.parametrize("text", ["abc", "N.D.", "-5", ""])
def test_trouble_in_a_column_that_the_fleet_does_not_need_is_only_noted(text):
    result = imported(with_cell(5, "SO2_ppm", text), "fleet")
    assert result.survey.tests[3].runs[0].sulphur_dioxide is None
    assert "Row 5, column I (SO2_ppm)" in str(result.notes[0])


@pytest.mark.parametrize(
    ("heading", "text"),
    [
        *(("velocity_head_mmH2O", text) for text in ("", "---", "abc", "-1", "0", "<5", "NaN", "N.D.")),
        ("O2_pct", "20.9"),
        ("stack_temperature_C", "-300"),
        ("static_pressure_mmH2O", ""),
        ("CO_ppm", "****"),
        ("engine", ""),
        ("engine", "x" * 301),
        ("station", ""),
    ],
)
def test_a_needed_cell_is_named(heading, text):
    with pytest.raises(Refusal, match=rf"Row 9, column . \({heading}\)"):
        imported(with_cell(9, heading, text), "fleet")


@pytest.mark.parametrize("row", [2, 20, 36])
def test_an_engine_with_no_readings_is_not_dropped_in_silence(row):
    rows = [HEADINGS, *ROWS]
    rows[row - 1] = rows[row - 1][:2]
    for purpose in ("fleet", "stack"):
        with pytest.raises(Refusal, match=f"Row {row}, column C"):
            imported(as_text(rows), purpose)
    assert len(imported(as_text(rows), skip_rejected=True).survey.tests) == 34


def test_columns_may_be_left_out_unless_needed():
    def without(*names):
        return as_text(
            [[cell for cell, name in zip(row, HEADINGS, strict=True) if name not in names] for row in (HEADINGS, *ROWS)]
        )

    survey = imported(without("SO2_ppm", "NO_ppm", "NO2_ppm", "sampling_time_min"), "fleet").survey
    assert survey.tests[0].reading() == shipped_survey().tests[0].reading()
    with pytest.raises(Refusal, match="barometric_pressure"):
        imported(without("barometric_pressure_mmHg"), "fleet")


@pytest.mark.parametrize("name", ["=1+1", "007", "1.10", "#3", "F", "Ñandú <b>", "Max 1", "Nota 2"])
def test_names_stay_as_written(name):
    assert imported(with_cell(2, "engine", name), "fleet").survey.tests[0].engine == name


def test_a_repeated_engine_is_asked_about():
    text = with_cell(3, "engine", "alco1")
    with pytest.raises(Refusal, match="ALCO 1 is in lines 2 and 3"):
        imported(text, "fleet")
    assert len(imported(text, rows="runs").survey.tests[0].runs) == 2
    assert len(imported(text, rows="points").survey.tests[0].runs[0].points) == 2


def test_the_nitrogen_oxides_and_the_row_number_are_told_apart():
    (run,) = runs("No.;NOx (ppm);NO₂ ppm;No Ppm;Nº;No\n1;30;10;20;4;5")
    assert (run.nitrogen_oxides, run.nitrogen_dioxide, run.nitric_oxide) == approx((30e-6, 10e-6, 20e-6))
    assert runs("No.;CO ppm\n1;5")[0].nitric_oxide is None


@pytest.mark.parametrize("heading", ["Temp", "Temp (°C)", "Temperatura de chimenea corregida (°C)"])
def test_a_vague_heading_is_asked_about(heading):
    text = f"O2 %;{heading}\n14;300"
    with pytest.raises(Refusal, match="does not say clearly"):
        runs(text)
    assert runs(text, columns={"B": "stack_temperature"}, units={"B": "°C"})[0].stack_temperature == 573.15


@pytest.mark.parametrize("language", ["en", "es"])
def test_every_label_names_its_own_field(language):
    display.choose(language=language)
    vocabulary = Vocabulary(survey_fields())
    for field in survey_fields():
        for spelling in (field.name, _(field.label), *field.spellings):
            assert vocabulary.meaning(spelling).field == field, spelling


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Oxígeno O2 (%)", "oxygen"),
        ("Presión estática de chimenea (Pg) [mmca]", "static_pressure"),
        ('ΔP ("H2O)', "velocity_head"),
        ("Motor #", "engine"),
        ("CO? (%)", None),
        *(
            (other, None)
            for other in ("Humedad (%)", "Humedad relativa (%)", "Oil temperature (°C)", "CO/CO2", "O2 ref %")
        ),
    ],
)
def test_headings(heading, name):
    field = Vocabulary(survey_fields()).meaning(heading).field
    assert (field and field.name) == name


def test_bounds():
    (run,) = runs("SO2 ppm;CO ppm;NO ppm;NO2 ppm\n<LD;<LC;>1150;<0,5")
    assert (run.sulphur_dioxide, run.carbon_monoxide, run.nitric_oxide, run.nitrogen_dioxide) == approx(
        (1e-6, 16e-6, 1150e-6, 0.5e-6)
    )
    bounds = run.bounds
    assert (bounds.sulphur_dioxide, bounds.carbon_monoxide, bounds.nitric_oxide, bounds.nitrogen_dioxide) == (*"<<><",)


def test_no_data_is_asked_about():
    text = "O2 %;SO2 ppm\n14;N.D."
    with pytest.raises(Refusal, match="not detected or not available"):
        runs(text)
    assert runs(text, no_data="missing")[0].sulphur_dioxide is None
    assert runs(text, no_data="undetected")[0].bounds.sulphur_dioxide == "<"


@pytest.mark.parametrize(
    ("nitrogen_oxides", "carbon_monoxide", "degrees", "oxygen"),
    [(2515.0, 93.10, "0", "measured"), (6238.6, 230.9, "0", "5"), (2120.8, 78.51, "25", "15")],
)
def test_milligrams_return_to_the_worked_examples_ppm(nitrogen_oxides, carbon_monoxide, degrees, oxygen):
    text = f"O2 %;NOx (mg/Nm3);CO mg/m3N;MP mg/Nm³\n14.49;{nitrogen_oxides};{carbon_monoxide};40"
    with pytest.raises(Refusal, match=r"(?s)--mass-temperature.*--mass-oxygen"):
        runs(text)
    (run,) = runs(text, mass_temperature=degrees, mass_oxygen=oxygen)
    assert (run.nitrogen_oxides, run.carbon_monoxide) == approx((1225.32e-6, 74.5e-6), rel=2e-4)
    assert (run.particulate, run.laboratory_temperature) == approx((40e-6, 273.15 + float(degrees)))


def test_wet_gases():
    assert runs("O2 húmedo (%);CO (ppm, wet)\n13;70")[0].gas_basis == "wet"
    with pytest.raises(Refusal, match="one basis"):
        runs("O2 seco (%);CO húmedo (ppm)\n13;70")


TRAVERSE = """HOJA DE CAMPO
Estación:;Baeza;;Motor: ALCO 2
Fecha;01/02/2024
Presión estática;-6,25;mmca

Corrida;Punto;ΔP;Ts;Tiempo por punto
;;mm H2O;°C;min
1;1;25;207;5
;2;100;211;5
;Prom;62,5;209;
2;1;16;200;5
;2;36;202;5
σ;;1;1;
Presión barométrica (mmHg);762,9
* medido con tubo S
"""


def test_a_traverse_with_values_noted_round_it():
    (test,) = imported(TRAVERSE).survey.tests
    assert (test.name, test.date) == ("Baeza ALCO 2", datetime.date(2024, 2, 1))
    assert [run.at_points("velocity_head") for run in test.runs] == [
        approx([25 * WATER, 100 * WATER]),
        approx([16 * WATER, 36 * WATER]),
    ]
    for run in test.runs:
        assert (run.static_pressure, run.barometric_pressure, run.duration) == approx(
            (-6.25 * WATER, 762.9 * MERCURY, 600)
        )


def test_a_point_without_its_velocity_head_is_named():
    with pytest.raises(Refusal, match="Row 9, column C"):
        imported(TRAVERSE.replace(";2;100;", ";2;;"))


def test_a_value_that_a_run_has_once_must_not_differ():
    with pytest.raises(Refusal, match="Row 3, column C"):
        runs("Punto;dp Pa;Vm m3\n1;30;101.2\n2;31;101.4")


@pytest.mark.parametrize("names", ["C1;C2", "1a CORRIDA;2a CORRIDA"])
def test_runs_across(names):
    text = f"""Resultados
Motor;ALCO 3
Parámetro;Unidad;{names};Promedio;σ
Gases
Oxígeno;%;5,63;5,7;5,665;0,05
Presión barométrica;mm Hg;743,000;744,000;743,5;0,7
NO;ppm;3.808;5.614,4;4.711;1
Volumen del medidor;m3;1,022;-;1,022;-
"""
    (test,) = imported(text).survey.tests
    assert test.engine == "ALCO 3"
    assert [(run.oxygen, run.barometric_pressure, run.nitric_oxide, run.meter_volume) for run in test.runs] == [
        approx((0.0563, 743 * MERCURY, 3808e-6, 1.022)),
        approx((0.057, 744 * MERCURY, 5614.4e-6, None)),
    ]
    with pytest.raises(Refusal, match="Row 5, column D"):
        imported(text.replace("5,7;", "x7;"))


def test_one_run_as_a_list():
    (run,) = runs("Velocity head (mmH2O),58\nStack temperature (°C),277.75\nbore (m),0.43815")
    assert (run.velocity_head, run.stack_temperature, run.bore) == approx((58 * WATER, 550.9, 0.43815))


def test_a_normal_temperature_is_handed_on():
    result = imported("bore,velocity_head,stack_temperature,normal_temperature\n0.54,35,483,298.15")
    assert (result.survey.tests[0].runs[0].velocity_head, result.normal_temperature) == (35, 298.15)


LOG = "Fecha;Hora;% O2;ppm CO\n" + "".join(
    f"{day}/07/2010;{time};{oxygen};{gas}\n"
    for day, time, oxygen, gas in [
        (13, "23:57", "20,9", 0), (13, "23:58", "14", 70), (13, "23:59", "14,5", "***"), (14, "00:00", "15", 80),
        (14, "00:01", "20,9", 0),
    ]
)  # fmt: skip


@pytest.mark.parametrize("dated", [True, False])
def test_a_log_is_averaged_over_its_window_across_midnight(dated):
    text = LOG if dated else "\n".join(line.partition(";")[2] for line in LOG.splitlines())
    with pytest.raises(Refusal, match=r"(?s)Row 2, .*Row 6, "):
        runs(text)
    (run,) = runs(text, start="23:58", end="00:00")
    assert (run.oxygen, run.carbon_monoxide, run.duration, run.points) == (approx(0.145), approx(75e-6), 180, ())
    with pytest.raises(Refusal, match="No row lies in the time window"):
        runs(text, start="10:00", end="11:00")


def test_a_log_that_counts_minutes():
    (run,) = runs("Minuto;CO ppm;dp Pa\n1;5;1\n2;10;25\n3;20;100\n4;900;1", start="2", end="3")
    assert (run.carbon_monoxide, run.velocity_head, run.duration) == approx((15e-6, 56.25, 120))


def test_the_package_is_light_until_used():
    code = "import sys, study.importing; sys.exit(any(name in sys.modules for name in ('numpy', 'openpyxl')))"
    assert subprocess.run([sys.executable, "-c", code], cwd=FOLDER.parent, check=False).returncode == 0


def test_stacked_tables_keep_their_own_engine_and_pressure():
    block = "Motor: {}\nPbar (mmHg);{}\nPunto;dp Pa;Ts K\n1;30;500\nPuerto B\n2;31;500\n\n"
    tests = imported(block.format("ALCO 1", 743) + block.format("ALCO 2", 684)).survey.tests
    assert [(test.engine, test.runs[0].barometric_pressure, len(test.runs[0].points)) for test in tests] == [
        ("ALCO 1", approx(743 * MERCURY), 2),
        ("ALCO 2", approx(684 * MERCURY), 2),
    ]
    with pytest.raises(Refusal, match="not clear which rows"):
        imported("Punto;dp Pa;Ts K\n1;30;500\nPbar (mmHg);743\n1;31;500\nPbar (mmHg);684")


@pytest.mark.parametrize("line", ["{}", "Estación: {}"])
def test_a_station_line_above_its_engines(line):
    first = int(line != "{}")
    rows = [HEADINGS[first:]]
    for index, row in enumerate(ROWS):
        rows += [[line.format(row[0])]] * (index % 7 == 0) + [["", *row[1:]][first:]]
    assert_is_the_2010_survey(imported(as_text(rows), "fleet").survey)


def test_look_alikes_are_not_taken_for_readings():
    text = "Parámetro;C1;LMP\nΔP Pa;25;1\n√ΔP Pa;5;1\nΔH@ (mmH2O);46;1\nCO ppm;70;150\nCO ppm @15% O2;60;1\nO2 %;14;1"
    with pytest.raises(Refusal, match="ΔH@"):
        runs(text)
    (run,) = runs(text, columns={"4": ""})
    assert (run.velocity_head, run.orifice_pressure, run.carbon_monoxide) == (25, None, approx(70e-6))


PIECES = st.sampled_from(
    [*SPANISH, "Punto", "Corrida", "Hora", "Fecha", "Minuto", "Temp", "MP mg/Nm3", "NOx mg/Nm3", "Vm m3", "Combustible"]
    + ["Motor: A", "Pbar mmHg: 700", "C1", "Prom", "ppm", "ALCO 1", "10:00", "10:01", "1/2/2024", "<LD", ">9", "N.D."]
    + ["1", "2", "14,5", "300", "743", "3.808", "0", "-1", "", "", "-"] * 3
)


@settings(max_examples=150)
@given(st.lists(st.lists(PIECES, min_size=1, max_size=5), min_size=1, max_size=6), st.booleans(), st.booleans())
def test_any_grid_gives_a_survey_or_a_refusal(rows, for_fleet, answered):
    answers = {"rows": "points", "decimal": ",", "no_data": "undetected", "mass_temperature": "0", "mass_oxygen": "15"}
    try:
        result = imported(
            as_text(rows, ";"), "fleet" if for_fleet else "stack", skip_rejected=answered, **answers if answered else {}
        )
    except Refusal as refusal:
        assert str(refusal)
    else:
        assert result.survey.tests
        assert all(map(str, result.notes))
