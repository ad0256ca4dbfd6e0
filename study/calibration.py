"""The shipped engine models."""

import json
from functools import cache

from resources import FOLDER
from solvers.engine import EngineModel

MODELS_FILE = FOLDER / "data" / "engine-models.json"


@cache
def shipped_models() -> tuple[EngineModel, ...]:
    return tuple(EngineModel(**values) for values in json.loads(MODELS_FILE.read_bytes())["models"])
