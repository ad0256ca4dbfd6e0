"""A spring or dome gas pressure regulator in time (Cova et al., 2014)."""

from solvers.regulator.inputs import RegulatorCase
from solvers.regulator.presets import preset
from solvers.regulator.result import RegulatorResult
from solvers.regulator.transient import solve

__all__ = ["RegulatorCase", "RegulatorResult", "preset", "solve"]
