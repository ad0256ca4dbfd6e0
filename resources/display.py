"""The language and the unit system in which things are worded."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace

LANGUAGES = {"es": "Español", "en": "English"}
UNIT_SYSTEMS = ("si", "field")


@dataclass(frozen=True)
class Display:
    language: str = "en"
    units: str = "si"


_chosen = Display()
_temporary: ContextVar[Display | None] = ContextVar("display", default=None)


def current() -> Display:
    return _temporary.get() or _chosen


def choose(**changes: str) -> None:
    """Set `language` or `units` for every thread."""
    global _chosen
    _chosen = replace(_chosen, **changes)


@contextmanager
def using(**changes: str) -> Iterator[None]:
    """Set `language` or `units` in this thread for a while, as for a report in the other language."""
    token = _temporary.set(replace(current(), **changes))
    try:
        yield
    finally:
        _temporary.reset(token)


def system_language() -> str:
    """Spanish on a Spanish desktop, otherwise English."""
    import locale
    import os
    import sys

    name = next((os.environ[key] for key in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG") if os.environ.get(key)), "")
    if not name and sys.platform == "win32":
        import ctypes

        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return "es" if name.lower().startswith("es") else "en"
