"""Design answers for an engine and a change to its exhaust line: sweeps, sizes, prices and uncertainty."""

from solvers.design.inputs import Duty, Errors, Prices, Proposal, Sweep, SweptInput
from solvers.design.price import YearlyCost, yearly_cost
from solvers.design.sizing import Sizes, find_sizes
from solvers.design.sweeping import SweepResult, sweep
from solvers.design.uncertainty import Spread, sample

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
