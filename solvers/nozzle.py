"""Isentropic flow of an ideal gas through a nozzle. Plain Python that the compiled kernels also call."""

import math

NozzleLaw = tuple[float, ...]
_SMALL_DROP = 0.04  # of the upstream pressure; up to here eight terms are as exact as the powers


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
    return upstream * math.sqrt(_flow_squared(r, k) / gas_energy)


def _flow_squared(r: float, k: float) -> float:
    root = math.pow(r, 1 / k)
    return max(0.0, 2 * k / (k - 1) * root * (root - r))


def nozzle_law(heat_capacity_ratio: float) -> NozzleLaw:
    """All that `flow_function` needs of one gas, worked out once."""
    k = heat_capacity_ratio
    critical = critical_ratio(k)
    first, second, series = 1.0, 1.0, []
    for n in range(8):  # the binomial series of r^(2/k) and r^(1 + 1/k) in powers of 1 − r
        first *= (n - 2 / k) / (n + 1)
        second *= (n - 1 - 1 / k) / (n + 1)
        series.append(2 * k / (k - 1) * (first - second))
    return (k, critical, math.sqrt(_flow_squared(critical, k)), *series)


def flow_function(law: NozzleLaw, upstream: float, downstream: float) -> float:
    """`nozzle_flux` times √(z R T), for a loop that asks millions of times; upstream must not be below downstream.

    A choked nozzle, or one with a small drop, needs no power, which is most of the cost.

    >>> round(flow_function(nozzle_law(1.4), 1e6, 1e5) / math.sqrt(287.0 * 300.0))
    2334
    """
    k, critical, choked, c1, c2, c3, c4, c5, c6, c7, c8 = law
    if downstream <= critical * upstream:
        return upstream * choked
    drop = upstream - downstream
    if drop > _SMALL_DROP * upstream:
        return upstream * math.sqrt(_flow_squared(downstream / upstream, k))
    d = drop / upstream
    d2 = d * d  # Estrin's order, whose products do not wait for one another
    series = (c1 + c2 * d + (c3 + c4 * d) * d2) + (c5 + c6 * d + (c7 + c8 * d) * d2) * (d2 * d2)
    return math.sqrt(upstream * drop * series)
