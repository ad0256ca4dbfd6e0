"""The three valves: the opening that each lift gives, and the pressure at which each diaphragm balances."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from resources.translation import N_
from resources.units import DEGREE
from solvers.notices import InputError, notice
from solvers.reducer.inputs import ReducerCase, Spring, Stage
from solvers.reducer.roots import Search

_SIN1, _COS1 = math.sin(37 * DEGREE), math.cos(37 * DEGREE)
_SIN_CONE, _COS_CONE = math.sin(65.556 * DEGREE), math.cos(65.556 * DEGREE)
_SIN_CURVE, _COS_CURVE = math.sin(57.381 * DEGREE), math.cos(57.381 * DEGREE)
# Each area is π g (a + b g) in a gap g that is linear in the lift. These are (a, b), then the lifts at no gap.
_FIRST = (1.25e-3 + 2.06e-3 * _SIN1, -_COS1)
_CONE = (7e-3, -_SIN_CONE)
_CURVE = (5.6511e-3 + 2 * 1.2285e-3 * _COS_CURVE, _COS_CURVE)
_CONE_SHUT = 1.6e-3 + 2e-3 * _SIN_CONE / _COS_CONE
_CURVE_SHUT = 6.1268e-3 + (0.67445e-3 * _COS_CURVE - 1.2285e-3) / _SIN_CURVE

# Lifts at the (shut, fully open) stops. Valve 2's is a clearance, which falls as it opens. It shuts where its area
# ends: the source's 5.09989 mm is that lift rounded, and would leave a leak.
STOPS = ((0.0, 1.447e-3), (_CURVE_SHUT, 1.4264e-3), (0.0, 3e-3))


def disc(diameter: float) -> float:
    return math.pi * diameter * diameter / 4


def fitted_polynomial(xs: Sequence[float], ys: Sequence[float], degree: int) -> Callable[[float], float]:
    """By least squares, as a function of plain floats: numpy's own is many times slower on one value."""
    import numpy

    terms = numpy.polyfit(xs, ys, degree).tolist()

    def polynomial(x: float) -> float:
        total = 0.0
        for term in terms:
            total = total * x + term
        return total

    return polynomial


def _area(gap: float, law: tuple[float, float]) -> float:
    return math.pi * gap * (law[0] + law[1] * gap)


def _gap(area: float, law: tuple[float, float]) -> float:
    ring = area / math.pi
    return 2 * ring / (law[0] + math.sqrt(max(0.0, law[0] ** 2 + 4 * law[1] * ring)))


def valve1_area(lift: float) -> float:
    return _area(lift * _SIN1, _FIRST)


def valve2_area(lift: float) -> float:
    """The narrower of two gaps: at the cone, and at the rounded edge."""
    cone, curve = _area((_CONE_SHUT - lift) * _COS_CONE, _CONE), _area((_CURVE_SHUT - lift) * _SIN_CURVE, _CURVE)
    return max(0.0, min(cone, curve))


@cache
def _coefficient_law() -> Callable[[float], float]:
    return fitted_polynomial([0.5 * step for step in range(7)], (0, 0.36, 0.56, 0.688, 0.76, 0.784, 0.80), 6)


def valve3_coefficient(lift: float) -> float:
    """Valve 3 keeps its seat's area, and its discharge coefficient follows the lift."""
    return max(0.0, _coefficient_law()(lift * 1e3)) if lift > 0 else 0.0


def valve1_lift(area: float) -> float:
    return min(_gap(area, _FIRST) / _SIN1, STOPS[0][1]) if area > 0 else 0.0


def valve2_lift(area: float) -> float:
    shut, fully_open = STOPS[1]
    if area <= 0:
        return shut
    if area >= valve2_area(fully_open):
        return fully_open
    return min(_CONE_SHUT - _gap(area, _CONE) / _COS_CONE, _CURVE_SHUT - _gap(area, _CURVE) / _SIN_CURVE)


def valve3_lift(coefficient: float, search: Search) -> float:
    return search(lambda lift: coefficient - valve3_coefficient(lift), *STOPS[2]) if coefficient > 0 else 0.0


class Balance(NamedTuple):
    """A diaphragm's force balance: the chamber's pressure is linear in the upstream pressure and in the lift."""

    offset: float
    per_upstream: float
    per_lift: float
    shut: float
    fully_open: float

    def pressure(self, upstream: float, lift: float) -> float:
        return self.offset + self.per_upstream * upstream + self.per_lift * lift

    def lift(self, upstream: float, pressure: float) -> float:
        """Held between the stops."""
        offset, per_upstream, per_lift, shut, fully_open = self
        lift = (pressure - offset - per_upstream * upstream) / per_lift
        low, high = (shut, fully_open) if shut < fully_open else (fully_open, shut)
        return low if lift < low else high if lift > high else lift

    def travel(self, lift: float) -> float:
        """From 0 when shut to 1 when fully open."""
        return abs((lift - self.shut) / (self.fully_open - self.shut))


def stiffness(spring: Spring, shear_modulus: float) -> float:
    return shear_modulus * spring.wire_diameter**4 / (8 * spring.coil_diameter**3 * spring.active_coils)


def _areas(stage: Stage) -> tuple[float, float]:
    """What the pressures act on: the seat, and the diaphragm."""
    diaphragm = stage.diaphragm_factor * disc(stage.effective_diameter_ratio * stage.diaphragm_diameter)
    return stage.seat_factor * disc(stage.seat_diameter), diaphragm


def balances(case: ReducerCase) -> tuple[Balance, Balance, Balance]:
    springs = (case.spring1, case.spring2, case.spring3, case.spring4, case.spring5)
    k1, k2, k3, k4, k5 = rates = [stiffness(spring, case.shear_modulus) for spring in springs]
    q1, q2, q3, q4, q5 = (rate * spring.preload for rate, spring in zip(rates, springs, strict=True))
    (s1, e1), (s2, e2), (s3, e3) = map(_areas, (case.stage1, case.stage2, case.stage3))
    if e2 <= s2:
        message = N_("Stage 2 cannot regulate: its diaphragm's working area must be larger than its seat.")
        raise InputError("stage2.diaphragm_diameter", notice("diaphragm_too_small", message))
    air, third = case.atmospheric_pressure, case.stage3
    u = case.stage1.lever_arm / case.stage1.valve_arm
    ud, us = third.lever_arm / third.valve_arm, third.spring_arm / third.valve_arm
    a1, a2, a3 = s1 + e1 * u, e2 - s2, s3 + e3 * ud
    return (
        Balance((q1 + q2 + air * e1) * u / a1, s1 / a1, -(k1 + k2) * u * u / a1, *STOPS[0]),
        Balance((q3 - q4 + air * e2) / a2, -s2 / a2, (k3 + k4) / a2, *STOPS[1]),
        Balance((air * e3 * ud - q5 * us) / a3, s3 / a3, -k5 * us * us / a3, *STOPS[2]),
    )
