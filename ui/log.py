"""The log file, where unexpected errors go instead of to the user."""

import logging
from logging.handlers import RotatingFileHandler
from pathlib import Path

from resources import user_folder


def log_path() -> Path:
    return user_folder("log") / "stationlab.log"


def start_log() -> None:
    handler: logging.Handler
    try:
        log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=1_000_000, backupCount=1, encoding="utf-8")
    except OSError:
        handler = logging.NullHandler()
    logging.basicConfig(handlers=[handler], format="%(asctime)s %(levelname)s %(message)s")
    logging.captureWarnings(True)
