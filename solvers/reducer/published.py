"""The published method: one time step in which the chambers fill, and each valve passes whatever is asked of it."""

from resources.translation import N_
from solvers.notices import Refusal, notice
from solvers.nozzle import critical_ratio, nozzle_flux
from solvers.reducer import methane
from solvers.reducer.chain import Chain, Stages, Three
from solvers.reducer.inputs import ReducerCase
from solvers.reducer.roots import Search
from solvers.reducer.valves import disc, valve1_lift, valve2_lift, valve3_lift

_EMPTY_CHAMBERS = (101000.0, 101000.0, 101000.0)
_CHART_COMPRESSIBILITY = 0.865
_WIDE_OPEN = 1.0  # more than any valve's area [m²] or coefficient


class PublishedChain(Chain):
    published = True
    coldest = 150.0

    def __init__(self, case: ReducerCase) -> None:
        super().__init__(case)
        self._volumes = [disc(each.diaphragm_diameter) * each.depth for each in (case.stage1, case.stage2, case.stage3)]
        self._ideal_supply_ratio = self.mixture.heat_capacity_ratio(case.supply_temperature)
        self._find_lift = Search(1e-13)

    def compressibility(self, pressure: float, temperature: float) -> float:
        return methane.compressibility(pressure, temperature)

    def enthalpy(self, pressure: float, temperature: float) -> float:
        return methane.enthalpy(pressure, temperature)

    def cylinder_mass(self, supply: float) -> float:
        energy = self.mixture.gas_constant * self.case.supply_temperature
        return supply * self.case.cylinder.volume / (_CHART_COMPRESSIBILITY * energy)

    def supply_ratio(self, supply: float) -> float:
        """The ratio of heat capacities in the cylinder."""
        return methane.heat_capacity_ratio(supply, self._ideal_supply_ratio)

    def _flux(self, upstream: float, downstream: float) -> float:
        if upstream <= 0:
            return 0.0
        ratio = methane.heat_capacity_ratio(upstream, self.ideal_ratio)
        return nozzle_flux(upstream, downstream, self._gas_energy, ratio)

    def settle(self, supply: float, outlet: float, before: Three = _EMPTY_CHAMBERS, time_step: float = 1.0) -> Stages:
        case, temperature, supply_ratio = self.case, self.case.chamber_temperature, self.supply_ratio(supply)
        (first, second, third), (find1, find2, find3) = self.balances, self._searches
        choked_flux = nozzle_flux(supply, 0, self.mixture.gas_constant * case.supply_temperature, supply_ratio)
        flux1, coefficient2 = case.stage1.discharge_coefficient * choked_flux, case.stage2.discharge_coefficient
        capacities = [volume / (self._gas_energy * time_step) for volume in self._volumes]
        low1, high1 = first.pressure(supply, first.fully_open), first.pressure(supply, first.shut)
        low2, high2 = second.pressure(high1, second.fully_open), second.pressure(low1, second.shut)
        low3, high3 = third.pressure(low2, third.fully_open), third.pressure(high2, third.shut)
        # Each search leaves its last trial here. No chamber is tried below a vacuum.
        p1 = p2 = m1 = m2 = m3 = m4 = h1 = h2 = h3 = 0.0

        def stored(chamber: int, pressure: float) -> float:
            return capacities[chamber] * (pressure - before[chamber]) / methane.compressibility(pressure, temperature)

        def imbalance1(trial: float) -> float:
            nonlocal m1, h1
            m1 = m2 + stored(0, trial)
            h1 = valve1_lift(m1 / flux1)
            return first.pressure(supply, h1) - trial

        def imbalance2(trial: float) -> float:
            nonlocal p1, m2, h2
            m2 = m3 + stored(1, trial)
            p1 = find1(imbalance1, max(low1 - 1, 0), max(high1 + 1, 0))
            h2 = valve2_lift(_need(m2, coefficient2 * self._flux(p1, trial)))
            return second.pressure(p1, h2) - trial

        def imbalance3(trial: float) -> float:
            nonlocal p2, m3, m4, h3
            m4 = self._outlet_area * self._flux(trial, outlet)
            m3 = m4 + stored(2, trial)
            p2 = find2(imbalance2, max(low2 - 1, 0), max(high2 + 1, 0))
            h3 = valve3_lift(_need(m3, self._valve3_area * self._flux(p2, trial)), self._find_lift)
            return third.pressure(p2, h3) - trial

        p3 = find3(imbalance3, max(low3 - 1, 0), max(high3 + 1, 0))
        if min(p1, p2, p3) < 1:
            message = N_("The published method finds no positive pressure for a chamber with these springs and sizes.")
            raise Refusal(notice("no_positive_pressure", message))
        ratio2, ratio3 = (critical_ratio(methane.heat_capacity_ratio(each, self.ideal_ratio)) for each in (p1, p2))
        ratios = critical_ratio(supply_ratio), ratio2, ratio3
        return Stages(supply, (p1, p2, p3), (h1, h2, h3), (m1, m2, m3, m4), ratios, choked_flux)


def _need(flow: float, flow_per_unit: float) -> float:
    """The area or coefficient that would pass this flow."""
    if flow <= 0:
        return 0.0
    return flow / flow_per_unit if flow_per_unit > 0 else _WIDE_OPEN
