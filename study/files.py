"""Reading and writing the user's files, with plain refusals and no half-written results."""

import errno
import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from resources.translation import N_
from solvers.notices import Refusal, notice

LARGEST_FILE = 50 * 1024**2


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise Refusal(notice("folder", N_("“{name}” is a folder, not a file."), name=str(path)))
        if path.stat().st_size <= LARGEST_FILE:
            with path.open("rb") as file:
                data = file.read(LARGEST_FILE + 1)  # a pipe or a device reports no size
            if len(data) <= LARGEST_FILE:
                return data
    except FileNotFoundError:
        raise Refusal(notice("not_found", N_("The file “{name}” does not exist."), name=str(path))) from None
    except OSError as error:
        message = N_("“{name}” cannot be read: {cause}.")
        raise Refusal(notice("unreadable", message, name=path.name, cause=error.strerror)) from None
    raise Refusal(notice("file_too_large", N_("“{name}” is over the limit of 50 MB."), name=path.name))


def write_bytes(path: Path, data: bytes) -> None:
    """Write beside the target and then rename, so a crash or a full disk leaves the earlier file whole."""
    path = Path(os.path.realpath(path))
    partial = path.parent / f".stationlab-{uuid.uuid4().hex[:8]}.tmp"
    try:
        if path.is_file() and _is_locked(path):
            raise PermissionError(errno.EACCES, "locked")
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.is_file():
            shutil.copymode(path, partial)
        os.replace(partial, path)
    except OSError as error:
        raise Refusal(notice("unwritable", _why_not(error), name=path.name, cause=error.strerror)) from None
    finally:
        with suppress(OSError):
            partial.unlink()


def _is_locked(path: Path) -> bool:
    """Outside Windows a rename ignores both the read-only flag and an office program's lock file.

    On Windows the rename itself fails, and a lock file left by a crash must not block the user.
    """
    markers = () if os.name == "nt" else (f"~${path.name}", f".~lock.{path.name}#")
    return not path.stat().st_mode & 0o222 or any(os.path.exists(path.with_name(marker)) for marker in markers)


def _why_not(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return N_("“{name}” was not written because the disk is full. Free some space or choose another place.")
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY):
        return N_(
            "“{name}” was not written: it is open in another program, such as Excel, or it or its folder is "
            "read-only. Close it or choose another name."
        )
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return N_("“{name}” was not written because its folder does not exist.")
    return N_("“{name}” was not written: {cause}.")
