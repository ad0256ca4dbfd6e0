"""Many cases of an engine with its lines, solved without the GIL. Importing this module loads numba."""

import math
from typing import Any

import numpy as np
from numba.extending import register_jitable

from solvers import flue_gas, nozzle
from solvers.compiled import compiler
from solvers.design import columns as c
from solvers.engine import cycle, gas, kernels, matching
from solvers.engine.matching import Duty, Engine, Match, Outlet
from solvers.exhaust import march as line

for _function in line.LIBRARY_FUNCTIONS:
    register_jitable(_function)
_kernel = compiler(c, cycle, flue_gas, gas, line, matching, nozzle)
_COLUMNS = cycle.COLUMNS


@register_jitable
def _adjusted(table: Any, silencers: Any, case: Any, stack: int) -> Any:
    """`silencers` holds each row's silencer coefficient, or 0. A negative `stack` leaves the sizes as they are."""
    rows = table.copy()
    for index in range(len(rows)):
        row = rows[index]
        row[line.ROUGHNESS] *= case[c.ROUGHNESS]
        if silencers[index] > 0:
            area = case[c.SILENCER_AREA] if stack >= 0 and case[c.SILENCER_AREA] > 0 else row[line.AREA]
            row[line.SQUARE] += silencers[index] / 2 * (case[c.SILENCER] / area**2 - 1 / row[line.AREA] ** 2)
            row[line.AREA] = area
        if index == stack and case[c.STACK_LENGTH] > 0:
            row[line.RISE] *= case[c.STACK_LENGTH] / row[line.LENGTH]
            row[line.LENGTH] = case[c.STACK_LENGTH]
    return rows


@register_jitable
def _on_line(engine: Engine, duty: Duty, rows: Any, case: Any, ratio: float, shares: Any) -> tuple[Match, float]:
    """The engine on one line, as `solvers.engine.physical.find_match` couples them, and the line's back-pressure."""
    blank, outlet, wanted = np.empty((0, _COLUMNS)), Outlet(2000.0, 0.0), math.nan
    pressure, air = duty.ambient_pressure, duty.ambient_temperature
    if case[c.FLOW] > 0:
        wanted = line.march(rows, case[c.FLOW], case[c.GAS_TEMPERATURE], case[c.MOLAR_MASS], pressure, air, shares)
        outlet = Outlet(0.0 if math.isnan(wanted) else wanted, 0.0)
    for _pass in range(40):
        match = kernels.matched(engine, duty, outlet, ratio, 1, blank)
        if case[c.FLOW] > 0:
            return match, wanted
        flow, molar_mass = match.air_flow + match.fuel_flow, matching.exhaust_molar_mass(engine, match)
        wanted = line.march(rows, flow, match.stack_temperature, molar_mass, pressure, air, shares)
        if math.isnan(wanted) or abs(wanted - match.backpressure) < matching.LINE_TOLERANCE:
            return match, wanted if _runs(duty, match) else math.nan
        duty, outlet, ratio = matching.next_pass(duty, match, wanted)
    return match, math.nan


@register_jitable
def _runs(duty: Duty, match: Match) -> bool:
    """What the engine solver would refuse is left blank here."""
    is_balanced = abs(match.surplus) < 1e-8 and match.turbine_temperature >= min(
        match.intake_temperature, duty.ambient_temperature
    )
    burns = match.equivalence_ratio <= matching.RICHEST - 1e-9 and match.cycle.delay < cycle.LONGEST_DELAY
    delivers = match.brake_power > 0 and (duty.brake_power < 0 or abs(match.brake_power / duty.brake_power - 1) < 1e-6)
    return is_balanced and burns and delivers


@_kernel
def solve_cases(
    base: Engine,
    speed: float,
    friction: float,
    existing: Any,
    tables: Any,
    silencers: Any,
    stack: int,
    cases: Any,
    answers: Any,
) -> None:
    """`silencers` has a row for the existing line and one for the modified."""
    shares = np.zeros((max(len(existing), tables.shape[1]), 5))
    for index in range(len(cases)):
        case, answer = cases[index], answers[index]
        engine = Engine(
            base.cylinder, base.cylinders, base.compressor_efficiency * case[c.COMPRESSOR_EFFICIENCY],
            base.shaft_efficiency, base.aftercooler_effectiveness, base.coolant_temperature, base.charge_heating,
            base.fresh_share, base.turbine_area * case[c.TURBINE_AREA],
            base.turbine_efficiency * case[c.TURBINE_EFFICIENCY], base.scavenge_area, base.port_loss,
        )  # fmt: skip
        air, pressure = case[c.AMBIENT_TEMPERATURE], case[c.AMBIENT_PRESSURE]
        duty = Duty(speed, air, pressure, friction, case[c.FUEL], case[c.POWER])
        before, resistance = _on_line(engine, duty, _adjusted(existing, silencers[0], case, -1), case, 2.0, shares)
        ran = _runs(duty, before) and not math.isnan(resistance)
        if ran:
            duty = Duty(speed, air, pressure, friction, before.fuel_flow, before.brake_power)
        rows = _adjusted(tables[int(case[c.TABLE])], silencers[1], case, stack)
        after, backpressure = _on_line(engine, duty, rows, case, before.boost_ratio if ran else 2.0, shares)
        answer[:] = math.nan
        if not math.isnan(backpressure):
            answer[c.BACKPRESSURE], answer[c.VELOCITY] = backpressure, shares[: len(rows), line.VELOCITY].max()
            if _runs(duty, after):
                answer[c.EXTRA_FUEL] = after.fuel_flow - before.fuel_flow if ran else math.nan
                answer[c.EXHAUST_FLOW], answer[c.STACK_TEMPERATURE] = (
                    after.air_flow + after.fuel_flow,
                    after.stack_temperature,
                )
                answer[c.BOOST] = (after.boost_ratio - 1) * pressure
