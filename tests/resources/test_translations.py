import re
import string
from collections import Counter

from installer import messages
from resources import display
from resources.translation import _


def fields(text):
    return sorted({name for _text, name, _format, _conversion in string.Formatter().parse(text) if name is not None})


def test_every_message_has_its_spanish():
    assert messages.missing() == []


def test_the_spanish_keeps_every_placeholder():
    assert [english for english, spanish in messages.translations().items() if fields(english) != fields(spanish)] == []


def test_each_message_is_translated_once_and_is_in_use():
    counts = Counter(english for path in messages.SPANISH.glob("*.po") for english in messages.read(path))
    assert [english for english, count in counts.items() if count > 1] == []
    assert counts.keys() - set(messages.source_messages()) == set()


def test_the_language_can_be_changed_for_a_while():
    with display.using(language="es"):
        assert _("Back-pressure") == "Contrapresión"
    assert _("Back-pressure") == "Back-pressure"


def test_the_guide_has_the_same_pages_in_both_languages_and_no_broken_link():
    docs = messages.ROOT / "docs"
    assert {path.name for path in (docs / "en").iterdir()} == {path.name for path in (docs / "es").iterdir()}
    for page in [messages.ROOT / "README.md", *docs.rglob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
