"""What a line gives, by either method."""

from dataclasses import dataclass

from resources import kinds
from resources.translation import N_
from solvers.declare import output
from solvers.notices import Notice

MACH = kinds.NUMBER.with_digits(2)


@dataclass(frozen=True)
class Share:
    """One component's part of the back-pressure [Pa], with its gas's velocity and temperature."""

    loss: float  # friction, fittings and change of section
    draft: float  # what the rise gives back; it lowers the back-pressure
    velocity: float
    temperature: float

    @property
    def net(self) -> float:
        return self.loss - self.draft


@dataclass(frozen=True, kw_only=True)
class LineResult:
    method: str = output(N_("Method"))
    backpressure: float = output(N_("Back-pressure"), kinds.BACKPRESSURE)
    silencer_loss: float = output(N_("Silencer loss"), kinds.BACKPRESSURE)
    pipe_loss: float = output(N_("Pipes and fittings, less draft"), kinds.BACKPRESSURE)
    quick_estimate: float = output(N_("Maker's quick estimate"), kinds.BACKPRESSURE)
    mass_flow: float = output(N_("Exhaust flow"), kinds.MASS_FLOW)
    velocity: float = output(N_("Stack velocity"), kinds.VELOCITY)
    highest_velocity: float = output(N_("Highest velocity"), kinds.VELOCITY)
    mach_number: float = output(N_("Mach number"), MACH)
    inlet_temperature: float = output(N_("Inlet temperature"), kinds.TEMPERATURE)
    outlet_temperature: float = output(N_("Outlet temperature"), kinds.TEMPERATURE)
    ambient_temperature: float
    molar_mass: float
    shares: tuple[Share, ...]
    notices: tuple[Notice, ...] = ()
