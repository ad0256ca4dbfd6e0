"""gettext for the window, the reports and the errors. `_` translates now; `N_` marks a text to translate later."""

import gettext
import io
import os
import zlib
from contextlib import suppress
from functools import cache

from resources import FOLDER, display, user_folder

CATALOGUES = FOLDER / "translations"


def _(message: str) -> str:
    language = display.current().language
    return message if language == "en" or not message else _catalogue(language).gettext(message)


def N_(message: str) -> str:
    return message


@cache
def _catalogue(language: str) -> gettext.GNUTranslations:
    """Parsing the .po text would delay the window, so its compiled form is cached under its checksum."""
    sources = [path.read_bytes() for path in sorted((CATALOGUES / language).glob("*.po"))]
    cached = user_folder("cache") / f"{language}-{zlib.crc32(b''.join(sources)):08x}.mo"
    with suppress(Exception):  # a missing or damaged cache is rebuilt below
        return gettext.GNUTranslations(io.BytesIO(cached.read_bytes()))
    compiled = _compile(language, sources)
    with suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        partial = cached.with_suffix(f".{os.getpid()}")
        partial.write_bytes(compiled)
        partial.replace(cached)
    return gettext.GNUTranslations(io.BytesIO(compiled))


def _compile(language: str, sources: list[bytes]) -> bytes:
    from babel.messages import Catalog, mofile, pofile

    merged = Catalog(locale=language, charset="utf-8", fuzzy=False)
    for source in sources:
        for message in pofile.read_po(io.BytesIO(source)):
            if message.id and message.string:
                merged.add(message.id, message.string)
    output = io.BytesIO()
    mofile.write_mo(output, merged)
    return output.getvalue()
