import gc
import weakref

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from pytest import approx

from resources import display
from resources.units import RPM
from solvers.flue_gas import Reading
from solvers.stack import Point, Run
from tests.ui.acting import type_into
from ui.store import Store
from ui.widgets.form import Form
from ui.widgets.records import RecordGrid


@pytest.fixture
def form(window):
    widget = Form(Store(Reading(oxygen=0.1), window), "")
    widget.setParent(window)
    widget.show()
    return widget


@pytest.mark.parametrize("locale", ["es_EC", "en_US", "fr_FR", "de_DE"])
@pytest.mark.parametrize("keys", ["14,49", "14.49"])
def test_either_decimal_mark_in_any_locale(form, locale, keys):
    form.setLocale(QLocale(locale))
    display.choose(language="es" if locale == "es_EC" else "en")
    type_into(form.field("oxygen"), keys)
    assert form.store.value.oxygen == approx(0.1449)
    assert form.store.value.changed(oxygen=0.1) == Reading(oxygen=0.1)  # no other field was rounded


@pytest.mark.parametrize("keys", ["-3", "", "1e30", "abc", "1490"])
def test_a_bad_value_is_marked_with_its_range_and_the_last_good_one_stays(form, keys):
    field = form.field("oxygen")
    type_into(field, keys)
    assert field.is_invalid and "from 0 to 20.89" in field.error.text() and field.error.isVisible()
    assert (field.editor.text(), form.store.value.oxygen) == (keys, 0.1)
    QTest.keyClick(field.editor, Qt.Key.Key_Escape)
    assert (field.editor.text(), form.is_invalid) == ("10", False)


def test_arrows_step_and_a_unit_may_be_typed(form):
    field = form.field("stack_temperature")
    type_into(field, "572 F")
    QTest.keyClick(field.editor, Qt.Key.Key_Up)
    assert (field.editor.text(), form.store.value.stack_temperature) == ("301", approx(574.15))


def test_an_origin_shows_until_the_user_changes_the_value(form):
    field = form.field("moisture")
    assert "assumed" in field.caption.text()
    type_into(field, "8")
    assert "assumed" not in field.caption.text()


def test_a_burst_of_keys_is_one_undo_step(window):
    field = window.show_tab("simulation").form.field("speed")
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
    type_into(field, "950,5")
    assert (window.session.study.case().speed, window.isWindowModified()) == (approx(950.5 * RPM), True)
    QTest.keyClick(field.editor, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert (field.editor.text(), window.isWindowModified()) == ("", False)
    QTest.keyClick(field.editor, Qt.Key.Key_Y, Qt.KeyboardModifier.ControlModifier)
    assert field.editor.text() == "950.5"


def test_pasting_into_a_grid_is_all_or_nothing(window):
    store = Store(Run(), window)
    grid = RecordGrid(store, "points", Point)
    grid.setParent(window)
    grid.paste("3,5\t167\r\n4.0\t\r\n")
    assert [(each.velocity_head, each.stack_temperature) for each in store.value.points] == [
        approx((34.3233, 440.15), 1e-5),
        (approx(39.2266), None),
    ]
    before = store.value
    grid.paste("5\t170\n-1\t170\n")
    assert store.value == before and grid.error.text().startswith("Row 2: Velocity head")


def test_typing_back_to_the_start_leaves_nothing_to_undo_and_a_burst_keeps_no_old_studies(window):
    field, history = window.show_tab("simulation").form.field("speed"), window.session.history
    type_into(field, "900")
    passing = weakref.ref(window.session.study)
    type_into(field, "950")
    window.tabs.current().settle()
    gc.collect()
    assert (history.count(), passing()) == (1, None)
    type_into(field, "")
    assert (history.count(), window.session.is_modified) == (0, False)
