"""What a run gives."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from resources import kinds
from resources.translation import N_
from resources.units import Kind
from solvers.declare import Declaration, output
from solvers.notices import Notice
from solvers.regulator.inputs import PRESSURE, TIME_STEP

if TYPE_CHECKING:
    from solvers.regulator.trace import Trace

BAND = 0.02  # either side of the set pressure
USABLE = 0.95  # of the set pressure
STILL = 1e-6  # m: a smaller amplitude has no frequency
LARGEST_STEP_NUMBER = 2.0

FINE_PRESSURE = PRESSURE.with_digits(5)
AMPLITUDE = Kind("mm", decimals=3)
TRAVEL = Kind("mm", "in", digits=3)
GAS_MASS = Kind("kg", "lb")
_FREQUENCY = Kind("Hz", decimals=1)


def _optional(label: str, kind: Kind) -> Any:
    return field(default=None, metadata={"declaration": Declaration(label, kind=kind, optional=True)})


@dataclass(frozen=True, kw_only=True)
class RegulatorResult:
    """None is "not reached" for `response_time`, and "does not apply to this run" for the rest.

    "Initial" is from 1 to 2 s and "final" is the last second, but `final_pressure` is the mean of the last 0.1 s.
    `trace.curve(channel, start, end)` gives times and values to plot.
    """

    response_time: float | None = output(N_("Response time"), kinds.SHORT_TIME)
    final_pressure: float = output(N_("Final pressure"), FINE_PRESSURE)
    peak_pressure: float = output(N_("Peak pressure"), FINE_PRESSURE)
    maximum_pressure: float | None = _optional(N_("Highest pressure after 1 s"), FINE_PRESSURE)
    minimum_pressure: float | None = _optional(N_("Lowest pressure after 1 s"), FINE_PRESSURE)
    pressure_range: float | None = _optional(N_("Pressure range"), kinds.PERCENT)
    usable_time: float = output(N_("Usable time"), kinds.TIME)
    pressure_before: float | None = _optional(N_("Pressure before the step"), FINE_PRESSURE)
    lowest_after: float | None = _optional(N_("Lowest after the step"), FINE_PRESSURE)
    highest_after: float | None = _optional(N_("Highest after the step"), FINE_PRESSURE)
    settling_time: float | None = _optional(N_("Settling time"), kinds.TIME.with_digits(3))
    gas_used: float = output(N_("Gas used"), GAS_MASS)
    final_supply_pressure: float = output(N_("Final supply pressure"), PRESSURE)
    final_supply_temperature: float | None = _optional(N_("Final bottle temperature"), kinds.TEMPERATURE)
    final_ullage_temperature: float | None = _optional(N_("Final tank gas temperature"), kinds.TEMPERATURE)
    initial_area: float | None = _optional(N_("Initial valve area"), kinds.SMALL_AREA)
    final_area: float | None = _optional(N_("Final valve area"), kinds.SMALL_AREA)
    initial_amplitude: float | None = _optional(N_("Initial amplitude"), AMPLITUDE)
    final_amplitude: float | None = _optional(N_("Final amplitude"), AMPLITUDE)
    initial_frequency: float | None = _optional(N_("Initial frequency"), _FREQUENCY)
    final_frequency: float | None = _optional(N_("Final frequency"), _FREQUENCY)
    wear_indicator: float | None = _optional(N_("Wear indicator"), TRAVEL)
    travel: float = output(N_("Poppet travel"), TRAVEL)
    step_number: float = output(N_("Step number"), kinds.NUMBER.with_digits(3))
    advised_time_step: float | None = _optional(N_("Advised time step"), TIME_STEP)
    chatters: bool = output(N_("Chatters"))
    reliable: bool = output(N_("Reliable"))
    notices: tuple[Notice, ...] = ()
    trace: "Trace" = field(repr=False, compare=False)
