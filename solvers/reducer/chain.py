"""What both methods share: three valves and an outlet in a row, solved for one supply and one outlet pressure."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from resources.translation import N_
from solvers.natural_gas import Mixture
from solvers.notices import InputError, notice
from solvers.reducer.demand import Demand
from solvers.reducer.inputs import ReducerCase
from solvers.reducer.real_gas import liquefies
from solvers.reducer.roots import Search
from solvers.reducer.valves import balances, disc

Three = tuple[float, float, float]
FLAMMABLE = (0.05, 0.15)  # the gas's share of the mixture, by volume


class Stages(NamedTuple):
    """`flows` pass valves 1, 2 and 3 and the outlet. They differ by what the chambers store."""

    supply_pressure: float
    pressures: Three
    lifts: Three
    flows: tuple[float, float, float, float]
    critical_ratios: Three
    choked_flux: float

    @property
    def in_order(self) -> bool:
        return self.supply_pressure > self.pressures[0] > self.pressures[1] > self.pressures[2]


class Chain(ABC):
    """Keeps its searches between calls to `settle`, so that a series of nearby points is quick."""

    published: bool
    coldest: float  # where the search for the temperature behind valve 1 ends

    def __init__(self, case: ReducerCase) -> None:
        self.case = case
        self.mixture = Mixture(case.gas, published=self.published)
        if self.mixture.stoichiometric_air < 1e-6:
            message = N_("This gas needs no air to burn: it has no fuel, or too much oxygen.")
            raise InputError("gas", notice("no_fuel", message))
        self.balances = balances(case)
        self.ideal_ratio = self.mixture.heat_capacity_ratio(case.chamber_temperature)
        self._gas_energy = self.mixture.gas_constant * case.chamber_temperature
        self._valve3_area = disc(case.stage3.seat_diameter)
        self._outlet_area = case.outlet.discharge_coefficient * disc(case.outlet.diameter)
        self._searches = Search(1e-6), Search(1e-6), Search(1e-6)
        self._find_temperature = Search(1e-6)

    @abstractmethod
    def settle(self, supply: float, outlet: float) -> Stages: ...

    @abstractmethod
    def compressibility(self, pressure: float, temperature: float) -> float: ...

    @abstractmethod
    def enthalpy(self, pressure: float, temperature: float) -> float: ...

    @abstractmethod
    def cylinder_mass(self, supply: float) -> float: ...

    def density(self, pressure: float) -> float:
        """At the chambers' temperature."""
        return pressure / (self.compressibility(pressure, self.case.chamber_temperature) * self._gas_energy)

    def valid(self, stages: Stages) -> bool:
        """The published method can put a chamber above the pressure that feeds it."""
        return stages.in_order or not self.published

    def excess_air(self, stages: Stages, demand: Demand) -> float | None:
        """None with no gas. It is negative if more gas flows than the engine draws in all."""
        if stages.flows[3] <= 0:
            return None
        mixture_over_gas = demand.mixture_flow * self.density(demand.outlet_pressure) / stages.flows[3]
        return (mixture_over_gas - 1) / self.mixture.stoichiometric_air

    def gas_fraction(self, stages: Stages, demand: Demand) -> float:
        return stages.flows[3] / self.density(demand.outlet_pressure) / demand.mixture_flow

    def expansion_temperature(self, stages: Stages) -> float:
        """Behind valve 1, where the gas has the cylinder's enthalpy (Joule and Thomson)."""
        start, pressure = self.case.supply_temperature, stages.pressures[0]
        held = self.enthalpy(stages.supply_pressure, start)
        found = self._find_temperature(lambda t: held - self.enthalpy(pressure, t), self.coldest, start + 20)
        if found == start + 20:
            message = N_("The gas would warm by over 20 K across valve 1, which the model does not cover.")
            raise InputError("supply_pressure", notice("too_warm", message))
        # A search that ends far from the enthalpy has stopped on the step between liquid and vapour.
        if found == self.coldest or abs(held - self.enthalpy(pressure, found)) > 1e3:
            raise liquefies()
        return found
