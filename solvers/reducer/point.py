"""One operating point, with everything that follows from it."""

import math
from typing import Any

from resources.translation import N_
from solvers.declare import METHODS
from solvers.notices import InputError, Label, notice
from solvers.reducer import flags, valves
from solvers.reducer.chain import Chain, Stages
from solvers.reducer.demand import Demand, engine_demand
from solvers.reducer.inputs import ReducerCase
from solvers.reducer.physical import PhysicalChain
from solvers.reducer.published import PublishedChain
from solvers.reducer.result import ReducerResult
from solvers.reducer.sizing import mixer_hole_area, size_heater


def chain_for(case: ReducerCase, method: str) -> Chain:
    if method not in METHODS:
        message, options = N_("{field} must be one of: {options}."), ", ".join(METHODS)
        raise InputError("method", notice("not_a_choice", message, field=Label(N_("Method")), options=options))
    return PublishedChain(case) if method == "published" else PhysicalChain(case)


def prepare(case: ReducerCase, method: str) -> tuple[Chain, Demand]:
    chain = chain_for(case, method)
    return chain, engine_demand(case, case.speed, case.throttle, published=chain.published)


def solve(case: ReducerCase, method: str = "physical") -> ReducerResult:
    """The operating point, with the heater and the mixer sized for it, or a `Refusal`.

    >>> round(solve(ReducerCase()).stage1_pressure, -2)
    363200.0
    """
    chain, demand = prepare(case, method)
    stages = chain.settle(case.supply_pressure, demand.outlet_pressure)
    cold = chain.expansion_temperature(stages)
    heater = size_heater(chain, stages, cold)
    holes = mixer_hole_area(chain, demand, case.mixer.excess_air)
    return ReducerResult(
        method=method,
        valid=chain.valid(stages),
        stage3_gauge_pressure=stages.pressures[2] - case.atmospheric_pressure,
        gas_flow=stages.flows[3],
        excess_air=chain.excess_air(stages, demand),
        gas_fraction=chain.gas_fraction(stages, demand),
        valve1_area=valves.valve1_area(stages.lifts[0]),
        valve2_area=valves.valve2_area(stages.lifts[1]),
        valve3_area=valves.disc(case.stage3.seat_diameter),
        valve3_coefficient=valves.valve3_coefficient(stages.lifts[2]),
        choked_flux=stages.choked_flux,
        expansion_temperature=cold,
        expansion_cooling=case.supply_temperature - cold,
        mixer_hole_area=holes,
        mixer_hole_diameter=math.sqrt(4 * holes / (math.pi * case.mixer.holes)),
        **_each_stage(chain, stages),
        **_gas(chain),
        **demand._asdict(),
        **heater._asdict(),
        notices=(
            *flags.flow_flags(chain, stages, demand),
            *flags.condensation_flags(chain, stages, cold),
            *flags.heater_flags(heater),
            *flags.input_flags(chain),
        ),
    )


def _each_stage(chain: Chain, stages: Stages) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for index, (pressure, lift) in enumerate(zip(stages.pressures, stages.lifts, strict=True)):
        stage, valve, flow = f"stage{index + 1}", f"valve{index + 1}", stages.flows[index]
        values |= {
            f"{stage}_pressure": pressure,
            f"{stage}_compressibility": chain.compressibility(pressure, chain.case.chamber_temperature),
            f"{stage}_storage": flow - stages.flows[index + 1] if chain.published else None,
            f"{valve}_lift": lift,
            f"{valve}_opening": chain.balances[index].travel(lift),
            f"{valve}_flow": flow,
        }
    return values


def _gas(chain: Chain) -> dict[str, Any]:
    supply = chain.case.supply_pressure
    of_the_mixture = ("molar_mass", "relative_density", "stoichiometric_air", "heating_value", "wobbe_index")
    return {name: getattr(chain.mixture, name) for name in of_the_mixture} | {
        "ideal_heat_capacity_ratio": chain.ideal_ratio,
        "supply_heat_capacity_ratio": chain.supply_ratio(supply) if isinstance(chain, PublishedChain) else None,
        "supply_compressibility": chain.compressibility(supply, chain.case.supply_temperature),
        "cylinder_mass": chain.cylinder_mass(supply),
    }
