"""What a user does, for tests that drive real widgets."""

from contextlib import contextmanager
from unittest.mock import patch

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QMessageBox, QPushButton


def type_into(field, text):
    """Replace a form field's text, key by key."""
    field.editor.setFocus()
    field.editor.selectAll()
    if text:
        QTest.keyClicks(field.editor, text)
    else:
        QTest.keyClick(field.editor, Qt.Key.Key_Delete)


def turn_to(tab, title):
    tab.show_page([page.title for page in tab.results.pages].index(title))
    return tab.settle()


def pick(picker, text):
    index = picker.findText(text)
    assert index >= 0, text
    picker.setCurrentIndex(index)
    picker.activated.emit(index)


def click(parent, text):
    (button,) = [each for each in parent.findChildren(QPushButton) if each.text() == text and each.isVisible()]
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


@contextmanager
def choosing_file(path):
    answer = (str(path), "")
    with (
        patch.object(QFileDialog, "getSaveFileName", return_value=answer),
        patch.object(QFileDialog, "getOpenFileName", return_value=answer),
    ):
        yield


@contextmanager
def answering(button_text=None):
    """Answers each message box with that button, and yields the list of what the boxes said."""
    said = []

    def answer(box):
        said.append(box.text())
        for button in box.buttons():
            if button.text() == button_text:
                button.click()

    with patch.object(QMessageBox, "exec", answer):
        yield said


def export(window, path, entry=0):
    """Choose an entry of the Export menu and name the file."""
    window.menus.fill_export()
    with choosing_file(path):
        window.menus.export.actions()[entry].trigger()
