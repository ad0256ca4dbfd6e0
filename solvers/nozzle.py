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
    # With d = 1 − r, the flow squared is d times a binomial series, whose root is a series too.
    first, second = 1.0, 1.0
    roots = [0.0] * 8
    for n in range(8):
        first *= (n - 2 / k) / (n + 1)
        second *= (n - 1 - 1 / k) / (n + 1)
        term = 2 * k / (k - 1) * (first - second)
        roots[n] = (term - sum(roots[j] * roots[n - j] for j in range(1, n))) / (2 * roots[0]) if n else math.sqrt(term)
    return (k, critical, math.sqrt(_flow_squared(critical, k)), *roots)


def flow_function(law: NozzleLaw, a: float, b: float) -> float:
    """`nozzle_flux` from pressure a to b times √(z R T), negative if b is the higher; for a loop of millions of calls.

    A choked nozzle, or one with a small drop, needs no power, which is most of the cost.

    >>> round(flow_function(nozzle_law(1.4), 1e6, 1e5) / math.sqrt(287.0 * 300.0))
    2334
    """
    k, critical, choked, c0, c1, c2, c3, c4, c5, c6, c7 = law
    upstream, drop = a if a > b else b, abs(a - b)
    if drop <= _SMALL_DROP * upstream:
        d = drop / upstream
        d2 = d * d  # Estrin's order, whose products do not wait for one another
        series = (c0 + c1 * d + (c2 + c3 * d) * d2) + (c4 + c5 * d + (c6 + c7 * d) * d2) * (d2 * d2)
        return math.copysign(math.sqrt(upstream * drop), a - b) * series
    if drop >= (1 - critical) * upstream:
        return math.copysign(upstream * choked, a - b)
    return math.copysign(upstream * math.sqrt(_flow_squared(1 - drop / upstream, k)), a - b)
