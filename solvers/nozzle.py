"""Isentropic flow of an ideal gas through a nozzle. Plain Python that the compiled kernels also call."""

import math


def critical_ratio(heat_capacity_ratio: float) -> float:
    """Downstream over upstream pressure, below which the nozzle chokes.

    >>> round(critical_ratio(1.4), 4)
    0.5283
    """
    k = heat_capacity_ratio
    return math.pow(2 / (k + 1), k / (k - 1))


def nozzle_flux(upstream: float, downstream: float, gas_energy: float, heat_capacity_ratio: float) -> float:
    """Mass flow per unit of effective area [kg/m²/s]; 0 unless upstream exceeds downstream.

    upstream, downstream : absolute [Pa];  gas_energy : z R T upstream [J/kg]
    Source: Saint-Venant and Wantzel.

    >>> round(nozzle_flux(1e6, 1e5, 287.0 * 300.0, 1.4))
    2334
    """
    if downstream >= upstream:
        return 0.0
    k = heat_capacity_ratio
    r = max(downstream / upstream, critical_ratio(k))
    root = math.pow(r, 1 / k)
    return upstream * math.sqrt(max(0.0, 2 * k / (k - 1) * root * (root - r)) / gas_energy)
