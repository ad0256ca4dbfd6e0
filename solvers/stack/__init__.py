"""Stack testing by US EPA Methods 1 to 5, as Ecuador's TULAS adopts them, and verdicts against emission limits."""

from solvers.stack.analyser import Analyser
from solvers.stack.ports import required_points
from solvers.stack.readings import Bounds, Calibration, Point, Run

__all__ = ["Analyser", "Bounds", "Calibration", "Point", "Run", "required_points"]
