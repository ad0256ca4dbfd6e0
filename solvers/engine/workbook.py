"""The 2011 workbook's march through the cycle, compiled. Its slips are kept. Importing this module loads numba."""

import math
from typing import Any

import numpy as np

from solvers.compiled import compiler

_kernel = compiler()
_COLD_AIR = (3.5683962, -6.7872943e-4, 1.5537148e-6, -3.2993706e-12, -4.6639539e-13)
_HOT_AIR = (3.0879272, 1.2459718e-3, -4.2371895e-7, 6.7477479e-11, -3.9707697e-15)
_WALL_TEMPERATURE = 413.0


@_kernel
def _heat_capacity_ratio(temperature: float, fuel_moles: float) -> float:
    c, t = _COLD_AIR if temperature < 1000 else _HOT_AIR, temperature / 1000
    air = 8.3143 * (c[0] + temperature * (c[1] + temperature * (c[2] + temperature * (c[3] + temperature * c[4]))))
    vapour = 4.184 * (-9.1063 + 246.97 * t - 143.74 * t**2 + 32.329 * t**3 + 0.0518 / t**2)
    capacity = (1 - fuel_moles) * air + fuel_moles * vapour
    return capacity / (capacity - 8.3143)


@_kernel
def march(
    geometry: Any, release: Any, first: int, ignition: float, state: Any, motored: Any, constants: tuple[float, ...]
) -> None:
    """Explicit steps of 1° from `first` to 540°. Arrays have a column per degree, and rates are per degree.

    geometry : volume, its rate, wall area.  state : pressure, temperature, wall loss; filled in from `first`.
    motored : the pressures of the motored run, or empty to make that run.
    """
    bore, piston_speed, rpm, air, fuel_moles = constants
    volume, pressure, temperature, loss = geometry[0], state[0], state[1], state[2]
    fired = len(motored) > 0
    gain = 3.24e-3 * temperature[first] / (pressure[first] * volume[first])
    velocity = 6.18 * piston_speed
    for i in range(first, 540):
        film = 3.26 * bore**-0.2 * math.pow(pressure[i] / 1000 * velocity, 0.8) * math.pow(temperature[i], -0.55)
        gas_temperature = pressure[i] * volume[i] / (287 * air) if fired else temperature[i]
        loss[i] = geometry[2, i] * film * (gas_temperature - _WALL_TEMPERATURE) / (6 * rpm)
        heat = (release[i] if fired else 0.0) - loss[i]
        ratio, growth = _heat_capacity_ratio(temperature[i], fuel_moles), geometry[1, i] / volume[i]
        pressure[i + 1] = pressure[i] * (1 - ratio * growth) + (ratio - 1) * heat / volume[i]
        temperature[i + 1] = temperature[i] * (pressure[i + 1] / pressure[i] + growth)
        velocity = 2.28 * piston_speed
        if fired and i + 1 > ignition:
            velocity = 6.18 * piston_speed + gain * volume[i] * np.maximum(pressure[i + 1] - motored[i + 1], 0.0)
