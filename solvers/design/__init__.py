"""Design answers for an engine and a change to its exhaust line: sweeps, sizes, prices and uncertainty."""

import importlib
from typing import TYPE_CHECKING, Any

from solvers.design.inputs import Duty, Errors, Prices, Proposal, Sweep, SweptInput
from solvers.design.price import YearlyCost, yearly_cost
from solvers.design.sizing import Sizes, find_sizes

if TYPE_CHECKING:
    from solvers.design.sweeping import SweepResult, sweep
    from solvers.design.uncertainty import Spread, sample

# These need numpy, which the window should not wait for.
_LATE = {"SweepResult": "sweeping", "sweep": "sweeping", "Spread": "uncertainty", "sample": "uncertainty"}

__all__ = [
    "Duty",
    "Errors",
    "Prices",
    "Proposal",
    "Sizes",
    "Spread",
    "Sweep",
    "SweepResult",
    "SweptInput",
    "YearlyCost",
    "find_sizes",
    "sample",
    "sweep",
    "yearly_cost",
]


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(name)
    return getattr(importlib.import_module(f"{__name__}.{_LATE[name]}"), name)
