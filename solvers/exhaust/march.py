"""The march along a line. Plain Python over plain rows, which the design kernel also compiles."""

import math
from typing import Any

from fluids.friction import Clamond
from ht.conv_free_immersed import Nu_horizontal_cylinder_Churchill_Chu
from ht.conv_internal import turbulent_Dittus_Boelter

from resources.units import GRAVITY
from solvers.flue_gas import AIR_MOLAR_MASS, GAS_CONSTANT, density, viscosity

LIBRARY_FUNCTIONS = (Clamond, Nu_horizontal_cylinder_Churchill_Chu, turbulent_Dittus_Boelter)
HEAT_CAPACITY_RATIO = 1.37
# A component is a row of these. It loses (SQUARE m² + LINEAR m μ)/ρ besides its friction. LAGGING < 0 keeps its heat.
AREA, BORE, LENGTH, ROUGHNESS, RISE, SQUARE, LINEAR, LAGGING = range(8)
# And the march writes a row of these for it.
LOSS, DRAFT, VELOCITY, TEMPERATURE, OUTLET_TEMPERATURE = range(5)
_HEAT_CAPACITY, _PRANDTL, _EMISSIVITY, _LAGGING_CONDUCTIVITY, _STEFAN_BOLTZMANN = 1090.0, 0.7, 0.8, 0.07, 5.670374e-8


def friction_factor(reynolds: float, relative_roughness: float) -> float:
    """Darcy's, by Colebrook, or laminar where that is more."""
    return max(64 / reynolds, Clamond(max(reynolds, 1000.0), relative_roughness, False))


def sound_speed(temperature: float, molar_mass: float) -> float:
    return math.sqrt(HEAT_CAPACITY_RATIO * GAS_CONSTANT / molar_mass * temperature)


def _conductance(bore: float, lagging: float, flow: float, gas: float, air: float, pressure: float) -> float:
    """[W/K per metre] from the gas to still air: forced convection, lagging, then free convection and radiation."""
    outside, reynolds = bore + 2 * lagging, 4 * flow / (math.pi * bore * viscosity(gas))
    nusselt = max(turbulent_Dittus_Boelter(reynolds, _PRANDTL, False, True), 3.66)
    inner = _PRANDTL / (math.pi * nusselt * viscosity(gas) * _HEAT_CAPACITY)
    inner += math.log(outside / bore) / (2 * math.pi * _LAGGING_CONDUCTIVITY)
    surface, outer = (gas + air) / 2, inner
    for _pass in range(12):
        film = (surface + air) / 2
        kinematic = viscosity(film) / density(pressure, film, AIR_MOLAR_MASS)
        grashof = GRAVITY * abs(surface - air) / film * outside**3 / kinematic**2
        convection = (
            Nu_horizontal_cylinder_Churchill_Chu(_PRANDTL, grashof) * viscosity(film) * 1010 / _PRANDTL / outside
        )
        radiation = _EMISSIVITY * _STEFAN_BOLTZMANN * (surface**2 + air**2) * (surface + air)
        outer = 1 / (math.pi * outside * (convection + radiation))
        surface += 0.7 * (air + (gas - air) * outer / (inner + outer) - surface)
    return 1 / (inner + outer)


def march(
    rows: Any, flow: float, temperature: float, molar_mass: float, pressure: float, air: float, shares: Any
) -> float:
    """The static gauge pressure at the inlet, or NaN if the line would choke. `pressure` and `air` are ambient.

    Temperature is carried downstream first; then pressure upstream from the mouth.
    """
    for index in range(len(rows)):
        row, inlet = rows[index], temperature
        if row[LAGGING] >= 0:
            conductance = _conductance(row[BORE], row[LAGGING], flow, inlet, air, pressure)
            temperature = air + (inlet - air) * math.exp(-conductance * row[LENGTH] / (flow * _HEAT_CAPACITY))
        shares[index][TEMPERATURE], shares[index][OUTLET_TEMPERATURE] = (inlet + temperature) / 2, temperature
    air_density, gauge = density(pressure, air, AIR_MOLAR_MASS), 0.0
    for index in range(len(rows) - 1, -1, -1):
        row, share = rows[index], shares[index]
        outlet, mu = pressure + gauge, viscosity(share[TEMPERATURE])
        c = molar_mass / (GAS_CONSTANT * share[TEMPERATURE])  # density over pressure
        a = row[SQUARE] * flow * flow + row[LINEAR] * flow * mu  # loss times density
        if row[LENGTH] > 0:
            flux = flow / (math.pi * row[BORE] ** 2 / 4)
            f = friction_factor(flux * row[BORE] / mu, row[ROUGHNESS] / row[BORE])
            a += f * row[LENGTH] / row[BORE] * flux * flux / 2
        # The mean pressure p solves 2 (p − outlet) = a/(c p) − (air_density − c p) g rise.
        gh = GRAVITY * row[RISE]
        square, linear = 2 - c * gh, 2 * outlet - air_density * gh
        discriminant = linear * linear + 4 * square * a / c
        if discriminant < 0:
            return math.nan
        mean = (linear + math.sqrt(discriminant)) / (2 * square)
        lowest = min(outlet, 2 * mean - outlet)
        # Isothermal flow chokes at the speed sqrt(p/ρ), a little below that of sound.
        if flow / row[AREA] >= lowest * math.sqrt(c):
            return math.nan
        share[LOSS], share[DRAFT] = a / (c * mean), (air_density - c * mean) * gh
        share[VELOCITY] = flow / (row[AREA] * c * mean)
        gauge += share[LOSS] - share[DRAFT]
    return gauge
