"""The inputs of the Design tab, and the proposal that they make of an engine's case."""

from resources import kinds
from resources.translation import N_
from solvers import engine, exhaust
from solvers.declare import Inputs, Origin, choice, number, part
from solvers.design import Duty, Errors, Prices, Proposal, Sweep
from solvers.design.inputs import FIGURES
from solvers.engine import EngineResult, OperatingPoint
from solvers.exhaust import Line
from solvers.exhaust.checks import BACKPRESSURE_LIMIT
from study.cases import DUTIES, Case, duty_flow
from study.stations import Conditions


class DesignStudy(Inputs):
    duty: str = choice("rated", N_("Duty point"), DUTIES)
    limit: float = number(
        BACKPRESSURE_LIMIT, N_("Back-pressure limit"), kinds.BACKPRESSURE, 10, 3e4, origin=Origin.MAKER,
        help=N_("The maker allows 15 inH2O and designs to 12; 10 is conservative. A unit may be typed: 12 inH2O."),
    )  # fmt: skip
    figure: str = choice("backpressure", N_("Show"), {name: each.label for name, each in FIGURES.items()})
    sweep: Sweep = part(Sweep, N_("Sweep"))
    prices: Prices = part(Prices, N_("Prices"))
    errors: Errors = part(Errors, N_("Errors"))


def plain(case: Case) -> Case:
    """Design always takes the physical method and the lines' own back-pressures, and sets the load itself."""
    kept = {name: getattr(case.conditions, name) for name in ("speed", "ambient_temperature", "barometric_pressure")}
    return case.changed(method="physical", conditions=Conditions(**kept))


def proposal_of(case: Case, duty: str) -> Proposal:
    """At the maker's sizing flow the engine is taken at rated power, so that there is a cost to give."""
    existing, modified = case.equipment.existing, case.equipment.modified
    if duty == "surveyed":
        flow = duty_flow(case, duty, existing)
        running = Duty(point=case.point(fuel_flow=case.surveyed_fuel_flow), flow=flow, reading=case.measured())
    else:
        running = Duty(point=case.rated_point(), flow=duty_flow(case, duty, existing) if duty == "maker" else None)
    return Proposal(duty=running, existing=existing, modified=modified, rated_power=case.rated_power)


def extra_fuel_flow(case: Case, duty: str) -> float:
    """What the modified line burns more than the existing one, at equal power [kg/s]."""
    proposal = proposal_of(case, duty)
    point, flow = proposal.duty.point, proposal.duty.flow

    def run(line: Line, point: OperatingPoint) -> EngineResult:
        if flow:
            return engine.solve(point.changed(backpressure=exhaust.backpressure(line, flow)))
        return engine.solve(point, "physical", line)

    before = run(proposal.existing, point)
    return (
        run(proposal.modified, point.changed(fuel_flow=None, brake_power=before.brake_power)).fuel_flow
        - before.fuel_flow
    )
