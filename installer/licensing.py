"""Gathers the licences of all that a frozen build carries."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from resources import FOLDER

_TEXTS = Path(__file__).parent / "licences"
_QT = (
    "Qt and PySide6 are used under the LGPL 3.0 (LGPL-3.0.txt, GPL-3.0.txt). Their libraries are separate, unmodified\n"
    "files in _internal/PySide6, which you may replace. The Qt Company publishes their source."
)


def dependencies(name: str, found: dict[str, metadata.Distribution]) -> dict[str, metadata.Distribution]:
    """All that `name` needs at run time and is installed."""
    for requirement in metadata.requires(name) or ():
        if "extra" not in requirement.partition(";")[2]:
            try:
                needed = metadata.distribution(re.split(r"[^\w.-]", requirement)[0])
            except metadata.PackageNotFoundError:  # it is for another system
                continue
            if needed.name not in found:
                found[needed.name] = needed
                dependencies(needed.name, found)
    return found


def gather(build: Path) -> None:
    target = build / "licences"
    shutil.copytree(_TEXTS, target, dirs_exist_ok=True)
    shutil.copy(FOLDER / "fonts" / "LICENSE.txt", target / "DejaVu.txt")
    python = (Path(sysconfig.get_path("stdlib")) / "LICENSE.txt", Path(sys.base_prefix) / "LICENSE.txt")
    shutil.copy(next(path for path in python if path.exists()), target / "Python.txt")
    index = ["StationLab carries these works of others. Each one's terms are in this folder.", "", _QT, ""]
    # PyInstaller's launcher is part of the build too.
    packages = dependencies("stationlab", {"pyinstaller": metadata.distribution("pyinstaller")})
    for name, package in sorted(packages.items(), key=lambda item: item[0].lower()):
        stated = package.metadata["License-Expression"] or (package.metadata["License"] or "see its file")
        index.append(f"{name} {package.version}: {stated.splitlines()[0][:90]}")
        files = [each for each in package.files or () if re.search(r"licen[cs]e|copying|notice", each.name, re.I)]
        texts = [
            f"== {each} ==\n{Path(each.locate()).read_text('utf-8', 'replace')}"
            for each in files
            if each.suffix not in (".py", ".pyc")
        ]
        (target / f"{name}.txt").write_text("\n\n".join(texts) or stated, "utf-8")
    for system_package in _system_packages(build):
        index.append(f"{system_package}: a system library")
        shutil.copy(f"/usr/share/doc/{system_package}/copyright", target / f"{system_package}.txt")
    (target / "README.txt").write_text("\n".join(index) + "\n", "utf-8")


def _system_packages(build: Path) -> list[str]:
    """The Debian packages whose libraries a Linux build has copied."""
    libraries = [f"*/{path.name}" for path in (build / "_internal").glob("*.so*") if not path.is_symlink()]
    if not libraries or not shutil.which("dpkg-query"):
        return []
    owners = subprocess.run(["dpkg-query", "--search", *libraries], capture_output=True, text=True, check=False).stdout
    names = {re.split(r"[:,]", line)[0] for line in owners.splitlines()}
    return sorted(name for name in names if Path(f"/usr/share/doc/{name}/copyright").exists())
