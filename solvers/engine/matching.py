"""The turbocharger matched to the cylinders. Plain Python that the kernels compile.

Three searches nest: for the boost that balances the shaft, the fuel that gives the power, and the turbine-inlet
pressure that passes the flow. Each residual falls as its unknown rises, and each search keeps a bracket.
"""

import math
from typing import Any, NamedTuple

from solvers.engine.cycle import Cycle, Cylinder, closed_cycle, volume_at
from solvers.engine.gas import enthalpy, heat_capacity
from solvers.flue_gas import GAS_CONSTANT
from solvers.nozzle import nozzle_flux

HIGHEST_RATIO = 8.0
RICHEST = 1.0  # equivalence ratio
LINE_TOLERANCE = 1e-5  # Pa
_TOLERANCE = 1e-11
_MOST_STEPS = 90
# The manifolds' pressures ripple by about this share, so the blow-through fades out instead of stopping at a corner.
_RIPPLE = 0.01


class Engine(NamedTuple):
    cylinder: Cylinder
    cylinders: float
    compressor_efficiency: float
    shaft_efficiency: float
    aftercooler_effectiveness: float
    coolant_temperature: float
    charge_heating: float
    fresh_share: float
    turbine_area: float
    turbine_efficiency: float
    scavenge_area: float
    port_loss: float  # J per kg of fuel


class Duty(NamedTuple):
    """`fuel_flow` is the demand, or only a first guess if `brake_power` is not negative."""

    speed: float
    ambient_temperature: float
    ambient_pressure: float
    friction_pressure: float
    fuel_flow: float
    brake_power: float


class Outlet(NamedTuple):
    """Back-pressure = `fixed` + `resistance` × flow² × temperature, which stands in for a line near one point."""

    fixed: float
    resistance: float


class Match(NamedTuple):
    """The whole engine at one boost. `surplus` is the turbine's power less the compressor's, made dimensionless."""

    surplus: float
    boost_ratio: float
    fuel_flow: float
    brake_power: float
    air_flow: float
    turbine_pressure: float
    backpressure: float
    compressor_temperature: float
    intake_temperature: float
    turbine_temperature: float
    stack_temperature: float
    compressor_power: float
    exchange_work: float
    equivalence_ratio: float
    cycle: Cycle


Search = tuple[float, float, float, float, float]  # next trial, bracket, and the last trial with its residual


def _advance(search: Search, residual: float, slope: float) -> Search:
    """A secant step, or a halving if that leaves the bracket. `slope` serves for the first step."""
    trial, low, high, last, last_residual = search
    if residual > 0:
        low = trial
    else:
        high = trial
    if last != trial:
        slope = (residual - last_residual) / (trial - last)
    following = trial - residual / slope if slope < 0 else math.nan
    stalled = last != trial and abs(residual) > 0.9 * abs(last_residual) and abs(following - trial) > _TOLERANCE * trial
    if stalled or not low <= following <= high:
        following = min(max((low + high) / 2, trial / 1.5), trial * 1.5)
    return following, low, high, trial, residual


def _settled(search: Search, tolerance: float) -> bool:
    return abs(search[0] - search[3]) <= tolerance * search[3]


def _temperature(cylinder: Cylinder, air_flow: float, fuel_flow: float, power: float, guess: float) -> float:
    """Of exhaust gas that carries this flow of enthalpy."""
    air, burnt, temperature = cylinder.air, cylinder.burnt, guess
    for _step in range(12):
        carried = air_flow * enthalpy(air, temperature) + fuel_flow * enthalpy(burnt, temperature)
        capacity = air_flow * heat_capacity(air, temperature) + fuel_flow * heat_capacity(burnt, temperature)
        change = min(max(temperature + (power - carried) / capacity, 150.0), 3000.0) - temperature
        temperature += change
        if abs(change) < 1e-4:  # Newton's next change would be below 1e-11 K
            break
    return temperature


def _breathe(
    engine: Engine, duty: Duty, outlet: Outlet, ratio: float, fuel_flow: float, cycle: Cycle, near: float
) -> Match:
    """Find the turbine-inlet pressure, from `near`, at which the turbine passes what the cylinders deliver."""
    cylinder, air, burnt = engine.cylinder, engine.cylinder.air, engine.cylinder.burnt
    rate = engine.cylinders * duty.speed / (4 * math.pi)
    swept, trapped = 2 * cylinder.crank * cylinder.piston_area, volume_at(cylinder, cylinder.inlet_closes)
    boost = ratio * duty.ambient_pressure
    compressed, intake = _charge_air(engine, duty, ratio)
    charge_flow = rate * boost * trapped / (air.gas_constant * (intake + engine.charge_heating))
    compressor_work = enthalpy(air, compressed) - enthalpy(air, duty.ambient_temperature)
    closed_work = cycle.compression_work + cycle.expansion_work
    heat_left = fuel_flow * (cylinder.heat_of_burning - engine.port_loss) - rate * (closed_work + cycle.wall_loss)

    search = (near, 0.1 * duty.ambient_pressure, 100 * boost, near, 0.0)
    hot = stack = 700.0
    for _step in range(_MOST_STEPS):
        pressure = search[0]
        drop = _RIPPLE * boost * math.log1p(math.exp((1 - pressure / boost) / _RIPPLE))
        blown = nozzle_flux(boost, boost - drop, air.gas_constant * intake, 1.4)
        air_flow = engine.fresh_share * charge_flow + engine.cylinders * engine.scavenge_area * blown
        flow = air_flow + fuel_flow
        exchange_work = boost * (trapped - cylinder.clearance_volume) - pressure * swept
        carried = air_flow * enthalpy(air, intake) + heat_left - rate * exchange_work
        hot = _temperature(cylinder, air_flow, fuel_flow, carried, hot)
        shaft_power = air_flow * compressor_work / engine.shaft_efficiency
        stack = _temperature(cylinder, air_flow, fuel_flow, carried - shaft_power, stack)
        backpressure = outlet.fixed + outlet.resistance * flow * flow * stack
        discharge = duty.ambient_pressure + backpressure
        gas_constant = air_flow * air.gas_constant + fuel_flow * burnt.gas_constant
        mean = (hot + stack) / 2
        capacity = air_flow * heat_capacity(air, mean) + fuel_flow * heat_capacity(burnt, mean)
        flux = nozzle_flux(pressure, discharge, gas_constant / flow * hot, capacity / (capacity - gas_constant))
        # Squared, the flow is nearly straight in the pressure; carrying on below the discharge keeps a slope there.
        residual = 1 - (engine.turbine_area * flux / flow) ** 2 + max(discharge / pressure - 1, 0.0)
        search = _advance(search, residual, -1 / max(pressure - discharge * discharge / pressure, 1e-3 * pressure) * 2)
        if _settled(search, _TOLERANCE / 100):
            break

    ideal = capacity * hot * (1 - math.pow(discharge / pressure, gas_constant / capacity))
    surplus = (engine.turbine_efficiency * ideal - shaft_power) / (capacity * duty.ambient_temperature)
    return Match(
        surplus if abs(residual) < 1e-6 else -1.0,
        ratio,
        fuel_flow,
        rate * (closed_work + exchange_work - duty.friction_pressure * swept),
        air_flow,
        pressure,
        backpressure,
        compressed,
        intake,
        hot,
        stack,
        air_flow * compressor_work,
        exchange_work,
        fuel_flow / (charge_flow * cylinder.fuel_per_charge),
        cycle,
    )


def _charge_air(engine: Engine, duty: Duty, ratio: float) -> tuple[float, float]:
    """Temperatures after the compressor and after the aftercooler."""
    compressed = duty.ambient_temperature * (1 + (math.pow(ratio, 0.4 / 1.4) - 1) / engine.compressor_efficiency)
    return compressed, compressed - engine.aftercooler_effectiveness * (compressed - engine.coolant_temperature)


def _fire(
    engine: Engine, duty: Duty, outlet: Outlet, ratio: float, fuel_flow: float, near: float, refinement: int, blank: Any
) -> Match:
    """The engine at one boost, on the demanded fuel or power, or as rich as it can burn if the air is too little."""
    cylinder = engine.cylinder
    rate = engine.cylinders * duty.speed / (4 * math.pi)
    boost, temperature = ratio * duty.ambient_pressure, _charge_air(engine, duty, ratio)[1] + engine.charge_heating
    charge = boost * volume_at(cylinder, cylinder.inlet_closes) / (cylinder.air.gas_constant * temperature)
    most = RICHEST * rate * charge * cylinder.fuel_per_charge
    fuel_flow = min(fuel_flow, most)
    search = (fuel_flow, 0.0, 2 * most, fuel_flow, 0.0)
    for _step in range(_MOST_STEPS):
        fuel_flow = min(search[0], most)
        cycle = closed_cycle(cylinder, duty.speed, boost, temperature, fuel_flow / rate, refinement, blank)
        match = _breathe(engine, duty, outlet, ratio, fuel_flow, cycle, near)
        shortfall = duty.brake_power - match.brake_power
        if duty.brake_power < 0 or (fuel_flow == most and shortfall > 0):
            break
        search = _advance((fuel_flow, *search[1:]), shortfall, -0.39 * cylinder.heat_of_burning)
        near = match.turbine_pressure
        if _settled(search, _TOLERANCE):
            break
    return match


def matched(engine: Engine, duty: Duty, outlet: Outlet, ratio: float, refinement: int, blank: Any) -> Match:
    """Balance the shaft, from a first guess at the boost ratio. `blank` is a cycle's record with no rows."""
    search = (ratio, 1.0, HIGHEST_RATIO, ratio, 0.0)
    fuel_flow, pressure_ratio = duty.fuel_flow, 0.95
    for _step in range(_MOST_STEPS):
        boost = search[0] * duty.ambient_pressure
        match = _fire(engine, duty, outlet, search[0], fuel_flow, pressure_ratio * boost, refinement, blank)
        search = _advance(search, match.surplus, -0.15)
        if _settled(search, _TOLERANCE):
            break
        pressure_ratio = match.turbine_pressure / boost
        if duty.brake_power >= 0:
            fuel_flow = match.fuel_flow
    return match


def exhaust_molar_mass(engine: Engine, match: Match) -> float:
    air, burnt = engine.cylinder.air, engine.cylinder.burnt
    gas_constant = match.air_flow * air.gas_constant + match.fuel_flow * burnt.gas_constant
    return GAS_CONSTANT * (match.air_flow + match.fuel_flow) / gas_constant


def next_pass(duty: Duty, match: Match, backpressure: float) -> tuple[Duty, Outlet, float]:
    """What to match next, when a line would put `backpressure` on the gas of `match`."""
    flow, losses = match.air_flow + match.fuel_flow, max(backpressure, 0.0)
    outlet = Outlet(backpressure - losses, losses / (flow * flow * match.stack_temperature))
    fuel_flow = match.fuel_flow if duty.brake_power >= 0 else duty.fuel_flow
    site = duty.speed, duty.ambient_temperature, duty.ambient_pressure, duty.friction_pressure
    return Duty(site[0], site[1], site[2], site[3], fuel_flow, duty.brake_power), outlet, match.boost_ratio
