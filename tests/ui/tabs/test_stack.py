import io

from PIL import Image
from pypdf import PdfReader
from pytest import approx

from tests.ui.acting import answering, choosing_file, click, export, pick, type_into

PLAN, CALCULATE, POINTS, CALIBRATIONS, JUDGE, FLEET, HISTORY, REPORT = range(8)


def page(window, index):
    tab = window.show_tab("stack")
    tab.show_page(index)
    return tab


def test_the_extension_cuts_the_points_from_24_to_8(window):
    tab = page(window, PLAN)
    assert tab.settle().result.points == 24
    pick(tab.planning.field("stack").editor, "Modified")
    assert tab.settle().result.points == 8


def test_a_new_survey_is_typed_in_and_drives_the_engine_tabs(window):
    click(page(window, HISTORY), "New survey")
    tab = page(window, CALCULATE)
    assert "has no run" in tab.settle().answer.headline
    click(tab.runs, "Add")
    readings = {
        "oxygen": "14,49",
        "carbon_dioxide": "4,88",
        "barometric_pressure": "743",
        "ambient_temperature": "28",
        "nitrogen_oxides": "1000",
    }
    for name, keys in readings.items():
        type_into(tab.runs.form.field(name), keys)
    page(window, POINTS).points.paste("29\t277,75\n" * 24)
    assert page(window, CALCULATE).settle().result.results[0].velocity == approx(36.002 / 2**0.5, 3e-3)
    assert window.show_tab("exhaust").settle().result.mass_flow == approx(3.36 / 2**0.5, 3e-3)
    assert page(window, HISTORY).settle().blocks[0].series[0].y == approx([2314.9e-6, 2314.9e-6 * 1000 / 1225.32], 1e-3)
    pick(window.pickers.survey, "ABRUS 07/2010")
    assert window.show_tab("exhaust").settle().result.mass_flow == approx(3.36, 1e-3)


def test_limits_are_edited_and_confirmed(window):
    tab = page(window, FLEET)
    answer = tab.settle().answer
    assert answer.headline.startswith("6 of 35") and "At 5" in answer.headline and "Unconfirmed" in answer.warnings[0]
    type_into(tab.limits.form.field("normal_temperature"), "25")
    tab.limits.form.field("confirmed.reference_oxygen").editor.click()
    answer = tab.settle().answer
    assert answer.headline.startswith("13 of 35") and "At 5" not in answer.headline


def test_the_report_lists_its_empty_parts_first_and_carries_its_attachments(window, tmp_path):
    tab = page(window, REPORT)
    Image.new("RGB", (60, 30), "blue").save(picture := io.BytesIO(), "PNG")
    for name, data, field in (
        ("logo.png", picture.getvalue(), "logo"),
        ("gas.pdf", b"%PDF", "attachments"),
        ("map.png", b"no", "sketch_map"),
    ):
        (tmp_path / name).write_bytes(data)
        with choosing_file(tmp_path / name), answering() as said:
            tab.attachments.attach(field)
    assert "not a readable" in said[0] and tab.attachments.listing.count() == 2
    with answering("Cancel") as said:
        export(window, path := tmp_path / "report.pdf")
    assert "Person responsible" in said[0] and not path.exists()
    with answering("Export anyway"):
        export(window, path)
    reader = PdfReader(path)
    assert reader.pages[0].images and len(reader.attachments) == 1


def test_an_unfinished_run_is_not_valid_and_does_not_hide_the_fleet(window):
    tab = page(window, CALCULATE)
    click(tab.runs, "Add")
    assert tab.settle().answer.headline == "This run has no readings yet."
    click(page(window, POINTS), "Add the plan's points")
    model = tab.points.model
    assert model.rowCount() == 24
    for row, text in enumerate(("58", "-4")):
        model.setData(model.index(row, 0), text)
    assert (model.data(model.index(1, 0)), model.records[1].velocity_head) == ("-4", None)
    answer = page(window, FLEET).settle().answer
    assert "of 34" in answer.headline and "Lago Agrio ALCO 1, run 2" in answer.warnings[0]
