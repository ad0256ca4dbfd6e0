"""The physical method: the crank-angle cycle with a matched turbocharger, alone or together with an exhaust line."""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from resources import kinds
from resources.translation import N_
from resources.units import DEGREE, Amount
from solvers.engine import gas, kernels
from solvers.engine.curves import burn_curves, piston_motion
from solvers.engine.cycle import BOTTOM, COLUMNS, LONGEST_DELAY, STEPS, Cylinder
from solvers.engine.inputs import EngineModel, Fuel, OperatingPoint
from solvers.engine.matching import LINE_TOLERANCE, RICHEST, Duty, Engine, Match, Outlet, exhaust_molar_mass, next_pass
from solvers.engine.result import Array, EngineResult, Traces, work_figures
from solvers.notices import InputError, Notice, Refusal, notice

if TYPE_CHECKING:
    from solvers.exhaust import Line

NO_RECORD = np.empty((0, COLUMNS))
_ANGLE: Array = np.arange(1441) * (DEGREE / 2)
_TRACE_REFINEMENT = 16
_SMOKY, _HIGHEST_USUAL_RATIO, _HOTTEST_TURBINE, _LIGHTEST_LOAD = 0.75, 3.5, 973.15, 0.25
_HIGHEST_BACKPRESSURE = 1e4  # Pa


@lru_cache(maxsize=64)
def constants(model: EngineModel, fuel: Fuel) -> Engine:
    """All floats, since numba would compile once more for each mix of types."""
    cylinder = (
        *(model.bore, model.stroke / 2, model.rod_length, model.piston_area, model.clearance_volume),
        *(model.inlet_closes, model.injection_starts, model.diffusion_burn, model.wall_temperature),
        *(model.wall_loss_factor, fuel.cetane_number, model.combustion_efficiency * fuel.heating_value),
        model.fresh_share / gas.stoichiometric_air(fuel),
    )
    named = (getattr(model, name) for name in Engine._fields[1:-1])
    gases = gas.blend(gas.AIR_MOLES), gas.blend(gas.burning_moles(fuel))
    return Engine._make(
        [Cylinder._make([*map(float, cylinder), *gases]), *map(float, named), model.port_loss * fuel.heating_value]
    )


def solve_physical(point: OperatingPoint, line: "Line | None", traces: bool, refinement: int = 1) -> EngineResult:
    engine = constants(point.model, point.fuel)
    match = find_match(engine, point, line, refinement)
    _refuse_the_impossible(engine, point, match)
    return _result(engine, point, match, traces)


def find_match(engine: Engine, point: OperatingPoint, line: "Line | None", refinement: int = 1) -> Match:
    """The state at which the searches stopped, whether or not an engine could run there."""
    duty = _duty(point)
    guess = 1 + 1.4 * min(duty.fuel_flow / (point.model.rated_power * point.model.rated_specific_fuel_use), 2)
    if line is None:
        return kernels.matched(engine, duty, Outlet(float(point.backpressure), 0.0), guess, refinement, NO_RECORD)

    from solvers import exhaust

    match = kernels.matched(engine, duty, Outlet(2000.0, 0.0), guess, refinement, NO_RECORD)
    for _pass in range(40):
        flow = match.air_flow + match.fuel_flow
        try:
            state = exhaust.Flow(
                mass_flow=flow,
                temperature=match.stack_temperature,
                molar_mass=exhaust_molar_mass(engine, match),
                ambient_pressure=duty.ambient_pressure,
                ambient_temperature=duty.ambient_temperature,
            )
        except InputError:  # no engine gives such a gas, and the line's inputs are not to blame
            break
        wanted = exhaust.backpressure(line, state)
        if abs(wanted - match.backpressure) < LINE_TOLERANCE:
            return match
        duty, outlet, ratio = next_pass(duty, match, wanted)
        match = kernels.matched(engine, duty, outlet, ratio, refinement, NO_RECORD)
    raise _no_balance()


def _duty(point: OperatingPoint) -> Duty:
    model, power, fuel_flow = point.model, -1.0, point.fuel_flow
    if fuel_flow is None:
        power = model.rated_power if point.brake_power is None else point.brake_power
        fuel_flow = (0.9 * power + 0.1 * model.rated_power) * model.rated_specific_fuel_use
    site = point.speed, point.ambient_temperature, point.ambient_pressure, point.friction_pressure
    return Duty._make(map(float, (*site, fuel_flow, power)))


def _no_balance() -> Refusal:
    message = N_(
        "The turbocharger finds no steady state with these inputs. Check the load, the back-pressure and the engine "
        "model's turbine area."
    )
    return Refusal(notice("no_balance", message))


def _refuse_the_impossible(engine: Engine, point: OperatingPoint, match: Match) -> None:
    field = "brake_power" if point.fuel_flow is None else "fuel_flow"
    if match.equivalence_ratio > RICHEST - 1e-9:
        message = N_(
            "The engine cannot get enough air for this load: the fuel would not all burn. Lower the load or the "
            "back-pressure."
        )
        raise InputError(field, notice("too_rich", message))
    # Gas that leaves colder than it came in means that the heat losses were asked for more than the fuel gives.
    if not abs(match.surplus) < 1e-8 or match.turbine_temperature < min(
        match.intake_temperature, point.ambient_temperature
    ):
        raise _no_balance()
    if match.cycle.delay >= LONGEST_DELAY:
        message = N_("The compressed air is too cold or too thin to light the fuel. Raise the load.")
        raise Refusal(notice("no_ignition", message))
    if point.fuel_flow is not None and match.brake_power <= 0:
        raise InputError(field, notice("too_little_fuel", N_("This fuel flow cannot overcome the engine's friction.")))
    wanted = _duty(point).brake_power
    if wanted >= 0 and not abs(match.brake_power - wanted) < 1e-7 * max(point.model.rated_power, wanted):
        raise _no_balance()


def _result(engine: Engine, point: OperatingPoint, match: Match, traces: bool) -> EngineResult:
    model, fuel, cycle = point.model, point.fuel, match.cycle
    air, burnt = engine.cylinder.air, engine.cylinder.burnt
    heat, rate = match.fuel_flow * fuel.heating_value, point.cycles_per_second
    figures = work_figures(point, cycle.compression_work, cycle.expansion_work, match.exchange_work, heat / rate)
    power = figures["brake_power"]
    friction = figures["indicated_power"] - power + match.compressor_power * (1 / model.shaft_efficiency - 1)
    ambient = gas.enthalpy(air, point.ambient_temperature)
    cooled = match.compressor_power - match.air_flow * (gas.enthalpy(air, match.intake_temperature) - ambient)
    exhausted = match.air_flow * (gas.enthalpy(air, match.stack_temperature) - ambient)
    exhausted += match.fuel_flow * gas.enthalpy(burnt, match.stack_temperature)
    return EngineResult(
        method="physical",
        **figures,
        peak_pressure=cycle.peak_pressure,
        peak_temperature=cycle.peak_temperature,
        ignition_delay=cycle.delay,
        fuel_flow=match.fuel_flow,
        fuel_volume_flow=match.fuel_flow / fuel.density,
        specific_fuel_use=match.fuel_flow / power if figures["load"] > 1e-6 else None,
        equivalence_ratio=match.equivalence_ratio,
        backpressure=match.backpressure,
        boost=(match.boost_ratio - 1) * point.ambient_pressure,
        boost_ratio=match.boost_ratio,
        intake_temperature=match.intake_temperature,
        compression_start_temperature=match.intake_temperature + model.charge_heating,
        exhaust_pressure=match.turbine_pressure,
        air_flow=match.air_flow,
        exhaust_flow=match.air_flow + match.fuel_flow,
        exhaust_molar_mass=exhaust_molar_mass(engine, match),
        turbine_inlet_temperature=match.turbine_temperature,
        stack_temperature=match.stack_temperature,
        friction_share=friction / heat,
        wall_share=cycle.wall_loss * rate / heat,
        port_share=model.port_loss,
        aftercooler_share=cooled / heat,
        exhaust_share=exhausted / heat,
        unburnt_share=1 - model.combustion_efficiency,
        notices=_notices(match, figures["load"]),
        traces=_traces(engine, point, match) if traces else None,
    )


def _notices(match: Match, load: float) -> tuple[Notice, ...]:
    found = []
    if load > 1.1 + 1e-6:
        message = N_("The load is {load} of the engine model's rated power, beyond a 10 % overload.")
        found.append(notice("overload", message, load=Amount(load, kinds.PERCENT)))
    if load < _LIGHTEST_LOAD - 1e-6:
        message = N_("The load is only {load}, far below any at which the model was fitted.")
        found.append(notice("light_load", message, load=Amount(load, kinds.PERCENT)))
    if match.equivalence_ratio > _SMOKY:
        message = N_("The fuel takes {share} of the trapped air: expect smoke, and less power than shown.")
        found.append(notice("smoke", message, share=Amount(match.equivalence_ratio, kinds.PERCENT)))
    if match.turbine_temperature > _HOTTEST_TURBINE:
        message = N_("The gas reaches the turbine at {temperature}. Check the turbocharger's limit.")
        found.append(notice("hot_turbine", message, temperature=Amount(match.turbine_temperature, kinds.TEMPERATURE)))
    if match.backpressure > _HIGHEST_BACKPRESSURE:
        message = N_("A back-pressure of {value} is far beyond any at which the model was fitted.")
        found.append(notice("high_backpressure", message, value=Amount(match.backpressure, kinds.BACKPRESSURE)))
    if match.boost_ratio > _HIGHEST_USUAL_RATIO:
        message = N_("The boost ratio is {ratio}. The model has no compressor map: check for overspeed and surge.")
        found.append(notice("high_boost", message, ratio=Amount(match.boost_ratio, kinds.NUMBER.with_digits(3))))
    return tuple(found)


def _traces(engine: Engine, point: OperatingPoint, match: Match) -> Traces:
    """The same cycle at finer steps, between an intake and an exhaust stroke at the manifolds' states."""
    model, cylinder = point.model, engine.cylinder
    boost, start = match.boost_ratio * point.ambient_pressure, match.intake_temperature + model.charge_heating
    fuel = match.fuel_flow / point.cycles_per_second
    record = np.empty((_TRACE_REFINEMENT * sum(STEPS) + 1, COLUMNS))
    cycle = kernels.closed_cycle(cylinder, float(point.speed), boost, start, fuel, _TRACE_REFINEMENT, record)
    position, volume, _rate = piston_motion(model, _ANGLE)
    before, after = model.inlet_closes > _ANGLE, _ANGLE > BOTTOM + 1e-9
    temperature, pressure, work, loss, flux = (np.interp(_ANGLE, record[:, 0], column) for column in record.T[1:])
    pressure[after], temperature[after], flux[before | after] = match.turbine_pressure, match.turbine_temperature, 0
    trapped = piston_motion(model, model.inlet_closes)[1]
    work += boost * (trapped - model.clearance_volume)
    work[before] = boost * (volume[before] - model.clearance_volume)
    work[after] += match.turbine_pressure * (volume[after] - model.clearance_volume - model.swept_volume)
    since, share = _ANGLE - model.injection_starts - cycle.delay, cycle.premixed_share
    burn = burn_curves(since, share, 1 - share, model.diffusion_burn)
    wall_area = 2 * model.piston_area + 4 * volume / model.bore
    return Traces(
        angle=_ANGLE.copy(),
        piston_position=position,
        volume=volume,
        pressure=pressure,
        temperature=temperature,
        work=work,
        heat_release_rate=fuel * cylinder.heat_of_burning * burn["burn_rate"],
        heat_released=fuel * cylinder.heat_of_burning * burn["burnt"],
        wall_loss_rate=flux * wall_area / point.speed,
        wall_loss=loss,
        wall_heat_flux=flux,
        **burn,
    )
