"""What an extra flow of fuel comes to in a year."""

from dataclasses import dataclass

from resources import kinds
from resources.translation import N_
from resources.units import Kind
from solvers.declare import output
from solvers.design.inputs import Prices
from solvers.engine import Fuel

_CARBON_DIOXIDE_PER_CARBON = 44.009 / 12.011


@dataclass(frozen=True)
class YearlyCost:
    yearly_fuel: float = output(N_("Fuel a year"), Kind("kg", "lb", digits=3))
    yearly_fuel_volume: float = output(N_("Oil barrels a year"), Kind("bbl", digits=3))
    yearly_cost: float = output(N_("Cost a year"), kinds.MONEY.with_digits(3))
    yearly_carbon_dioxide: float = output(N_("CO2 a year"), Kind("t", digits=3))


def yearly_cost(extra_fuel_flow: float, fuel: Fuel, prices: Prices) -> YearlyCost:
    """All of the fuel's carbon is counted as CO2."""
    mass = extra_fuel_flow * prices.running_time
    volume = mass / fuel.density
    return YearlyCost(mass, volume, volume * prices.fuel_price, mass * fuel.carbon * _CARBON_DIOXIDE_PER_CARBON)
