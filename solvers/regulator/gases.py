"""The gases on offer, as ideal gases."""

from functools import cache
from typing import NamedTuple

from resources.translation import N_
from solvers.natural_gas import AIR_MOLAR_MASS, COMPONENTS, Composition, Mixture

GASES = {
    "helium": N_("Helium"),
    "nitrogen": N_("Nitrogen"),
    "air": N_("Air"),
    "oxygen": N_("Oxygen"),
    "methane": N_("Methane"),
    "natural_gas": N_("Camisea gas"),
}
_FORMULAE = {"nitrogen": "N2", "oxygen": "O2", "methane": "CH4"}


class Gas(NamedTuple):
    molar_mass: float
    heat_capacity_ratio: float
    density_factor: float = 1.0


@cache
def listed_gas(name: str) -> Gas:
    """Helium is the source's. The others' heat-capacity ratios are those at 15 °C, to two decimals.

    >>> listed_gas("methane")
    Gas(molar_mass=0.016043, heat_capacity_ratio=1.31, density_factor=1.0)
    """
    if name == "helium":
        return Gas(4.0026e-3, 1.66, 0.98790)
    if name == "air":
        return Gas(AIR_MOLAR_MASS, 1.4)
    shares = {each: float(each == _FORMULAE[name]) for each in COMPONENTS} if name in _FORMULAE else {}
    mixture = Mixture(Composition(**shares))
    return Gas(mixture.molar_mass, round(mixture.heat_capacity_ratio(288.15), 2))
