"""Shipped data, units and translations, and where files live."""

import os
from pathlib import Path

VERSION = "1.0.0"
FOLDER = Path(__file__).parent


def user_folder(purpose: str) -> Path:
    """The per-user folder for "cache", "data" or "log". STATIONLAB_HOME moves all three. It may not exist yet."""
    if home := os.environ.get("STATIONLAB_HOME"):
        return Path(home) / purpose
    import platformdirs

    folders = platformdirs.PlatformDirs("StationLab", appauthor=False)
    return {"cache": folders.user_cache_path, "data": folders.user_data_path, "log": folders.user_log_path}[purpose]
