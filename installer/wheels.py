"""Gathers into `wheels` all that the bootstrap needs on a machine with no network.

python installer/bootstrap.py wheels windows|linux [--python 3.12]
"""

import argparse
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# pip takes only the tags that it is given. The Qt wheel needs glibc 2.34, so anything older will do.
PLATFORMS = {
    "windows": ["win_amd64"],
    "linux": [*(f"manylinux_2_{minor}_x86_64" for minor in range(34, 16, -1)), "manylinux2014_x86_64"],
}
# pip reads the markers of the machine that it runs on, so what only Windows needs is named here.
_WINDOWS_ONLY = ["colorama"]


def download_command(system: str, python: str, folder: Path) -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    needs = [*project["project"]["dependencies"], *project["build-system"]["requires"]]
    return [
        *(sys.executable, "-m", "pip", "download", "--quiet", "--only-binary=:all:", f"--python-version={python}"),
        *(f"--platform={tag}" for tag in PLATFORMS[system]),
        *("--constraint", "constraints.txt", "--dest", str(folder), *needs),
        *(_WINDOWS_ONLY if system == "windows" else ()),
    ]


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="bootstrap.py wheels", description=__doc__)
    parser.add_argument("system", choices=PLATFORMS)
    parser.add_argument("--python", default="{}.{}".format(*sys.version_info), help="the version on the other machine")
    options = parser.parse_args(arguments)
    folder = ROOT / "wheels"
    code = subprocess.call(download_command(options.system, options.python, folder), cwd=ROOT)
    if code == 0:
        print(f"{len(list(folder.glob('*.whl')))} wheels are in {folder}. Copy the whole project folder, less .venv.")
    return code


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
