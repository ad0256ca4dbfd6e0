"""The compiled loop. Importing this module loads numba."""

from solvers import nozzle
from solvers.compiled import compiler
from solvers.regulator import dynamics, model

# `model` is named so that an edit to it renews the cache.
march = compiler(dynamics, model, nozzle)(dynamics.march)
