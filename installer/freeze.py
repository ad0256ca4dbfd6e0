"""Builds dist/StationLab, which runs with no Python, and from it the Windows installer.

python -m installer.freeze            the folder
python -m installer.freeze setup      the installer, with NSIS, from a folder already built
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path, PurePath

from installer import licensing
from resources import VERSION

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "dist" / "StationLab"

_UNUSED_QT = ("Network", "Qml", "Quick", "QuickWidgets", "Sql", "Xml", "Designer", "Help", "PrintSupport", "UiTools")
UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in _UNUSED_QT),
    "readline",  # GPL, and only for an interactive prompt
    *("tkinter", "pytest", "hypothesis", "mypy", "cantera", "CoolProp", "setuptools", "pygments", "rich", "psutil"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter", "matplotlib", "pandas", "IPython"),
]
# What the hooks gather all the same: Qt plug-ins with what they link, and the data of other languages.
_UNWANTED = re.compile(
    r"Qt6(Network|Qml|Quick|Pdf|VirtualKeyboard|EglFS|EglFs)|opengl32sw"
    r"|plugins/(egldeviceintegrations|generic|tls|networkinformation)/|q(eglfs|vnc|linuxfb|minimal|vkkhrdisplay|gtk3)"
    r"|imageformats/(lib)?q(pdf|tiff|webp|tga|icns|wbmp)|virtualkeyboard"
    r"|^lib(gtk|gdk|cairo|pango|atk|atspi|epoxy)"
    r"|PySide6/(Qt/)?translations/(?!qtbase_es)|babel/locale-data/(?!(root|en|es|en_US|en_US_POSIX)\.dat)"
)


def is_wanted(destination: str) -> bool:
    return not _UNWANTED.search(PurePath(destination).as_posix())


def own_modules() -> list[str]:
    packages = ("ui", "reports", "study", "solvers", "resources")
    files = (path.relative_to(ROOT) for package in packages for path in (ROOT / package).rglob("*.py"))
    return [".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in files]


def own_data() -> list[tuple[str, str]]:
    files = (path for folder in ("resources", "docs") for path in (ROOT / folder).rglob("*") if path.is_file())
    return [(str(path), str(path.parent.relative_to(ROOT))) for path in files if path.suffix not in (".py", ".pyc")]


def freeze() -> None:
    specification = ROOT / "installer" / "stationlab.spec"
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", specification], cwd=ROOT, check=True
    )
    licensing.gather(FOLDER)
    shutil.copy(ROOT / "resources" / "icons" / "stationlab.png", FOLDER)  # a Linux program file holds no icon
    size = sum(path.lstat().st_size for path in FOLDER.rglob("*"))
    print(f"{FOLDER}: {size / 1e6:.0f} MB")


def uninstall_list(folder: Path) -> str:
    """NSIS lines that remove exactly what was installed, so that a study saved in the program's folder survives."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):
        name = "\\".join(path.relative_to(folder).parts).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def make_setup(folder: Path = FOLDER) -> Path:
    compiler = shutil.which("makensis") or shutil.which("makensis", path=r"C:\Program Files (x86)\NSIS")
    if compiler is None:
        sys.exit("NSIS is not installed: makensis was not found.")
    if not (folder / "StationLab.exe").exists():
        print("This folder was not built on Windows: the installer will compile, but it is of no use.", file=sys.stderr)
    removals, setup = folder.with_name("uninstall-list.nsh"), folder.with_name(f"StationLab-{VERSION}-setup.exe")
    removals.write_text(uninstall_list(folder), "utf-8")
    names = {"VERSION": VERSION, "SOURCE": folder, "REMOVALS": removals, "OUTPUT": setup}
    options = ["-V2", "-WX", "-INPUTCHARSET", "UTF8", *(f"-D{name}={value}" for name, value in names.items())]
    subprocess.run([compiler, *options, ROOT / "installer" / "windows.nsi"], check=True)
    print(setup)
    return setup


if __name__ == "__main__":
    make_setup() if sys.argv[1:] == ["setup"] else freeze()
