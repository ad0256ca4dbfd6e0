"""The gas laws against CoolProp: its own Peng-Robinson closely, and its multiparameter models loosely."""

import math

import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

from reports.verification.reducer import REFERENCE_GAS
from solvers.natural_gas import COMPONENTS, Composition, Mixture
from solvers.reducer import ReducerCase, solve
from solvers.reducer.real_gas import RealGas

NAMES = {
    "CH4": "Methane",
    "C2H6": "Ethane",
    "C3H8": "Propane",
    "C4H10": "n-Butane",
    "C5H12": "n-Pentane",
    "O2": "Oxygen",
    "CO2": "CarbonDioxide",
    "N2": "Nitrogen",
}


def reference(composition, backend="HEOS"):
    """A function from (pressure, temperature) to CoolProp's state, held to one phase."""
    import CoolProp  # it takes seconds, which collecting the other tests need not pay

    present = [name for name in COMPONENTS if getattr(composition, name)]
    state = CoolProp.AbstractState(backend, "&".join(NAMES[name] for name in present))
    state.set_mole_fractions([getattr(composition, name) for name in present])

    def at(pressure, temperature):
        dense = pressure > 8e6 and temperature < 260  # from a gas's density, CoolProp's search fails here
        state.specify_phase(CoolProp.iphase_liquid if dense and backend == "HEOS" else CoolProp.iphase_gas)
        state.update(CoolProp.PT_INPUTS, pressure, temperature)
        return state

    return at


def reference_figures(supply):
    at, ours = reference(Composition()), solve(ReducerCase(supply_pressure=supply))
    start = at(supply, 293)
    z, density, enthalpy, entropy = start.compressibility_factor(), start.rhomass(), start.hmass(), start.smass()

    def flux(pressure):
        throat = at(pressure, brentq(lambda t: at(pressure, t).smass() - entropy, 228, 293))
        return throat.rhomass() * math.sqrt(2 * (enthalpy - throat.hmass()))

    peak = minimize_scalar(lambda p: -flux(p), bounds=(0.42 * supply, 0.6 * supply), options={"xatol": 1e4})
    cold = brentq(lambda t: at(ours.stage1_pressure, t).hmass() - enthalpy, 180, 293)
    theirs = {"supply_compressibility": z, "cylinder_mass": density * 0.065, "expansion_temperature": cold}
    return ours, theirs | {"choked_flux": -peak.fun}


def test_the_quoted_figures_are_coolprops():
    _ours, theirs = reference_figures(20e6)
    assert {name: figure for name, (figure, _tolerance) in REFERENCE_GAS.items()} == approx(theirs, rel=1e-3)


@pytest.mark.parametrize(("supply", "z", "cold", "flux"), [(20e6, -0.019, -2.4, 0.016), (10e6, -0.028, -4.2, 0.022)])
def test_the_gap_to_the_multiparameter_model_is_as_the_manual_says(supply, z, cold, flux):
    ours, theirs = reference_figures(supply)
    assert ours.supply_compressibility / theirs["supply_compressibility"] - 1 == approx(z, abs=0.001)
    assert ours.expansion_temperature - theirs["expansion_temperature"] == approx(cold, abs=0.1)
    assert ours.choked_flux / theirs["choked_flux"] - 1 == approx(flux, abs=0.001)


@pytest.mark.parametrize("composition", [{}, {"CH4": 0.80608, "C3H8": 0.03016, "N2": 0.05541}])
@pytest.mark.parametrize(("pressure", "temperature"), [(3.6e5, 220), (5e6, 270), (12e6, 293), (25e6, 330)])
def test_peng_robinson_is_coolprops(composition, pressure, temperature):
    gas, at = RealGas(Mixture(Composition(**composition))), reference(Composition(**composition), "PR")
    base, theirs = gas.state(1e5, 293), at(1e5, 293)
    enthalpy = theirs.hmass()
    ours, theirs = gas.state(pressure, temperature), at(pressure, temperature)
    assert ours.density == approx(theirs.rhomass(), rel=1e-3)
    assert math.sqrt(ours.sound_speed_squared) == approx(theirs.speed_sound(), rel=2e-3)
    assert ours.enthalpy - base.enthalpy == approx(theirs.hmass() - enthalpy, rel=5e-3)


@pytest.mark.parametrize("name", COMPONENTS)
def test_each_component(name):
    pure = Composition(**{each: float(each == name) for each in COMPONENTS})
    ours, at, data = Mixture(pure), reference(pure), COMPONENTS[name]
    for temperature in (230, 290, 340):
        theirs = at(100, temperature)
        assert ours.heat_capacity(temperature) == approx(theirs.cp0mass(), rel=0.01)
        assert ours.viscosity(temperature) == approx(theirs.viscosity(), rel=0.02)
        assert ours.conductivity(temperature) == approx(theirs.conductivity(), rel=0.03)
    constants = theirs.molar_mass(), theirs.T_critical(), theirs.p_critical()
    assert (data.molar_mass, data.critical_temperature, data.critical_pressure) == approx(constants, rel=1e-3)
    assert data.acentric_factor == approx(theirs.acentric_factor(), abs=1e-3)
