"""Keeps the Spanish catalogues in step with the source.

python -m installer.messages missing [PATH...]          number the messages that lack their Spanish
python -m installer.messages add CATALOGUE [PATH...]    read `NUMBER Spanish text` lines from standard input
python -m installer.messages prune                      drop the translations that nothing uses
"""

import ast
import sys
import zlib
from collections.abc import Iterable
from pathlib import Path

from babel.messages import Catalog, pofile

ROOT = Path(__file__).parent.parent
SPANISH = ROOT / "resources" / "translations" / "es"
SOURCES = ("main.py", "ui", "reports", "study", "solvers", "resources")
HEADER = "# Spanish for StationLab. Model-written; not yet reviewed by a native speaker."


def source_messages(paths: Iterable[str] = SOURCES) -> list[str]:
    found: dict[str, None] = {}
    for name in paths:
        path = ROOT / name
        for file in sorted(path.rglob("*.py")) if path.is_dir() else [path]:
            # Babel's own extractor misses a call inside an f-string on Python 3.11.
            for node in ast.walk(ast.parse(file.read_bytes())):
                match node:
                    case ast.Call(ast.Name("_" | "N_"), [ast.Constant(str(message))]):
                        found[message] = None
    return list(found)


def read(path: Path) -> dict[str, str]:
    with path.open("rb") as file:
        return {str(message.id): str(message.string) for message in pofile.read_po(file) if message.id}


def translations() -> dict[str, str]:
    return {english: spanish for path in sorted(SPANISH.glob("*.po")) for english, spanish in read(path).items()}


def missing(paths: Iterable[str] = SOURCES) -> list[str]:
    known = translations()
    return [message for message in source_messages(paths) if not known.get(message)]


def write(path: Path, entries: dict[str, str]) -> None:
    catalogue = Catalog(locale="es", header_comment=HEADER, charset="utf-8", fuzzy=False)
    for english, spanish in entries.items():
        catalogue.add(english, spanish).flags.clear()
    with path.open("wb") as file:
        # Babel's own header holds a time stamp and invented addresses.
        file.write(f'{HEADER}\nmsgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'.encode())
        pofile.write_po(file, catalogue, width=120, omit_header=True, sort_output=True)


def _number(message: str) -> str:
    """Derived from the text, so that it survives edits elsewhere between `missing` and `add`."""
    return f"{zlib.crc32(message.encode()) % 10**6:06d}"


def main(command: str = "missing", *arguments: str) -> None:
    if command == "missing":
        for message in missing(arguments or SOURCES):
            print(_number(message), message.replace("\n", "\\n"))
    elif command == "add":
        path = SPANISH / f"{arguments[0]}.po"
        entries = read(path) if path.exists() else {}
        numbered = {_number(message): message for message in missing(arguments[1:] or SOURCES)}
        for number, _space, spanish in (line.strip().partition(" ") for line in sys.stdin):
            if number in numbered:
                entries[numbered[number]] = spanish.replace("\\n", "\n")
        write(path, entries)
    elif command == "prune":
        unclaimed = set(source_messages())
        for path in sorted(SPANISH.glob("*.po")):
            entries = {english: spanish for english, spanish in read(path).items() if english in unclaimed}
            unclaimed -= entries.keys()
            write(path, entries)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(*sys.argv[1:])
