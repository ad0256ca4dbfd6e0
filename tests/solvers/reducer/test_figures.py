"""The source's figures, and those of an independent implementation of both methods."""

import pytest
from pytest import approx

from reports.verification.reducer import comparisons
from resources.units import DEGREE, RPM
from solvers.reducer import ReducerCase, empty_cylinder, solve, valves

METHODS = ("published", "physical")
PART_LOAD = {"speed": 3000 * RPM, "throttle": 45 * DEGREE}
LOW_SUPPLY = {"supply_pressure": 0.4e6}

# Inputs, output, published, physical.
EXPECTED = [
    ({}, "stage1_pressure", 363085, 363203),
    ({}, "stage2_pressure", 233092, 233380),
    ({}, "stage3_pressure", 101356.2, 101356.4),
    ({}, "valve1_flow", 4.516e-3, 4.349e-3),
    ({}, "valve2_flow", 4.392e-3, 4.349e-3),
    ({}, "valve3_flow", 4.329e-3, 4.349e-3),
    ({}, "gas_flow", 4.329e-3, 4.349e-3),
    ({}, "supply_compressibility", 0.82874, 0.7467),
    ({}, "stage1_compressibility", 0.99301, 0.9897),
    ({}, "stage2_compressibility", 0.99549, 0.9934),
    ({}, "stage3_compressibility", 0.99803, 0.9971),
    ({}, "ideal_heat_capacity_ratio", 1.28859, 1.28812),
    ({}, "throttle_bore", 0.040044, 0.040044),
    ({}, "volumetric_efficiency", 0.78211, 0.78458),
    ({}, "venturi_depression", 535.92, 539.40),
    ({}, "outlet_pressure", 100789, 100786),
    ({}, "excess_air", 0.9306, 0.9299),
    ({}, "expansion_temperature", 209.916, 190.26),
    ({}, "expansion_cooling", 83.084, 102.74),
    ({}, "gas_film_coefficient", 453.4, 452.6),
    ({}, "water_film_coefficient", 25345, 25345),
    ({}, "heater_area", 0.01604, 0.01726),
    ({}, "fitted_heater_area", 7.2e-4, 7.2e-4),
    ({}, "heater_duty", 794.5, 912.0),
    ({}, "valve1_lift", 0.02922e-3, 0.02373e-3),
    ({}, "valve2_lift", 3.8745e-3, 3.8982e-3),
    ({}, "valve3_lift", 0.6622e-3, 0.6622e-3),
    ({}, "choked_flux", 41272, 48883),
    ({}, "cylinder_mass", 10.927, 12.658),
    ({}, "mixer_hole_area", 82.82e-6, 170.1e-6),
    ({}, "wobbe_index", 51.41e6, 51.41e6),
    (PART_LOAD, "volumetric_efficiency", 0.4979, 0.7419),
    (PART_LOAD, "gas_flow", 1.939e-3, 2.567e-3),
    (PART_LOAD, "excess_air", 0.7411, 0.8467),
    (LOW_SUPPLY, "stage1_pressure", 257450, 147879),
    (LOW_SUPPLY, "stage2_pressure", 211935, 116538),
    (LOW_SUPPLY, "gas_flow", 4.283e-3, 2.839e-3),
    ({"speed": 2000 * RPM, "throttle": 30 * DEGREE}, "volumetric_efficiency", 0.127, 0.677),
]
TOLERANCES = {
    "stage1_pressure": {"rel": 0.001},
    "stage2_pressure": {"rel": 0.001},
    "stage3_pressure": {"abs": 1},
    "outlet_pressure": {"abs": 1},
    "expansion_temperature": {"abs": 0.2},
    "expansion_cooling": {"abs": 0.2},
}


def test_the_outside_figures_hold():
    found = list(comparisons())
    assert [each.case for each in found if not each.holds] == []
    assert sum(each.tolerance is None for each in found) == 3  # the catalogue, which the model misses


@pytest.mark.parametrize(("inputs", "name", "published", "physical"), EXPECTED)
def test_operating_point(inputs, name, published, physical):
    ours = [getattr(solve(ReducerCase(**inputs), method), name) for method in METHODS]
    assert ours == approx([published, physical], **TOLERANCES.get(name, {"rel": 0.005}))


@pytest.mark.parametrize("method", METHODS)
def test_the_default_point_has_no_warning(method):
    assert solve(ReducerCase(), method).notices == ()


def test_published_emptying():
    result = empty_cylinder(ReducerCase(), "published")
    assert (len(result.rows), result.running_time) == (261, 2600)
    assert [row.cylinder_mass for row in result.rows[:2]] == approx([10.93, 11.37], abs=0.005)  # the chart's z
    assert result.rows[-1].gas_flow == approx(4.28e-3, abs=5e-6)


def test_physical_emptying():
    result = empty_cylinder(ReducerCase())
    first, last = result.rows[0], result.rows[-1]
    assert (len(result.rows), last.supply_pressure) == (200, approx(0.35e6))
    assert result.running_time == approx(2887, rel=0.005)
    assert last.excess_air == approx(1.703, rel=0.005)
    assert last.gas_flow / first.gas_flow - 1 == approx(-0.429, rel=0.005)
    assert last.excess_air / first.excess_air - 1 == approx(0.83, rel=0.005)


def test_steel_springs():
    result = solve(ReducerCase(shear_modulus=79e9), "published")
    assert (result.stage1_pressure, result.stage2_pressure) == approx((286e3, 173e3), abs=500)


def test_spring_rates_and_area_laws():
    case = ReducerCase()
    rates = [valves.stiffness(case.value_at(f"spring{number}"), 135e9) for number in range(1, 6)]
    assert rates == approx([9062.6, 7977.4, 9774.8, 2197.3, 421.9], abs=0.05)
    assert valves.valve1_area(1.447e-3) == approx(valves.disc(2.5e-3), rel=1e-3)  # where the seat itself limits
    assert valves.STOPS[1][0] == approx(5.09989e-3, abs=5e-9)
    areas = [valves.valve2_area(lift) for lift in (1.4264e-3, 4.416e-3, 5.09989e-3)]
    assert areas == approx([31.38e-6, 13.19e-6, 0], abs=1e-8)
    assert [valves.valve3_coefficient(lift) for lift in (0, 1e-3, 3e-3)] == approx([0, 0.56, 0.8])
