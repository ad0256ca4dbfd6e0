"""The compiled entry points of the physical method. Importing this module loads numba."""

from solvers import nozzle
from solvers.compiled import compiler
from solvers.engine import cycle, gas, matching

_kernel = compiler(cycle, gas, matching, nozzle)
closed_cycle = _kernel(cycle.closed_cycle)
matched = _kernel(matching.matched)
