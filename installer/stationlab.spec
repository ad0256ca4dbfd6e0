# The one-folder PyInstaller build. Run it through `python installer/bootstrap.py freeze`.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))

from installer.freeze import UNUSED_MODULES, is_wanted, own_data, own_modules

analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    datas=own_data() + collect_data_files("ht"),
    hiddenimports=own_modules(),  # tabs and commands are imported by name
    excludes=UNUSED_MODULES,
    # numba caches a kernel only if it finds its source file.
    module_collection_mode={"solvers": "py"},
)
scripts = PYZ(analysis.pure)


def program(name, console):
    icon = str(ROOT / "resources" / "icons" / "stationlab.ico") if sys.platform == "win32" else None
    return EXE(scripts, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)


# A Windows program has either a window or a console, so there is one of each.
if sys.platform == "win32":
    programs = [program("StationLab", False), program("stationlab-cli", True)]
else:
    programs = [program("stationlab", True)]
files = [entry for entry in analysis.binaries + analysis.datas if is_wanted(entry[0])]
COLLECT(*programs, files, name="StationLab", upx=False)
