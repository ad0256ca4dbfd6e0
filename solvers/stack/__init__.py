"""Stack testing by US EPA Methods 1 to 5, as Ecuador's TULAS adopts them, and verdicts against emission limits."""

from solvers.stack.analyser import Analyser
from solvers.stack.limits import Finding, LimitSet, judge
from solvers.stack.readings import Bounds, Calibration, Point, Run
from solvers.stack.result import RunResult
from solvers.stack.sampling import solve
from solvers.stack.thresholds import Thresholds
from solvers.stack.traverse import Site, Traverse, plan_traverse

__all__ = [
    "Analyser",
    "Bounds",
    "Calibration",
    "Finding",
    "LimitSet",
    "Point",
    "Run",
    "RunResult",
    "Site",
    "Thresholds",
    "Traverse",
    "judge",
    "plan_traverse",
    "solve",
]
