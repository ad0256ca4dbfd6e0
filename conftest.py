"""Tests run with no screen, in English and SI, and away from the user's own folders."""

import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The same place in every run, so that compiled kernels are reused.
os.environ.setdefault("STATIONLAB_HOME", str(Path(tempfile.gettempdir()) / "stationlab-tests"))
os.environ["LANGUAGE"] = "en"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def english_and_si():
    from resources import display

    display.choose(language="en", units="si")
