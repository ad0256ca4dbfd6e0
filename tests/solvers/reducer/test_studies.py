"""The sweep, the backward solve and the bench test."""

import pytest
from pytest import approx

from resources.units import DEGREE, RPM
from solvers.notices import InputError
from solvers.reducer import Reading, ReducerCase, SweepGrid, Wanted, compare_bench, find_preload, solve, sweep

both = pytest.mark.parametrize("method", ["published", "physical"])


@pytest.mark.parametrize(("method", "flow"), [("published", 1.939e-3), ("physical", 2.567e-3)])
def test_the_default_sweep(method, flow):
    points = {
        (round(p.speed / RPM), round(p.throttle / DEGREE)): p for p in sweep(ReducerCase(), SweepGrid(), method).points
    }
    assert list(points) == [(n, angle) for n in (1000, 2000, 3000, 4000, 5250) for angle in range(10, 90, 5)]
    assert points[3000, 45].gas_flow == approx(flow, rel=0.005)
    assert [each.code for each in points[1000, 10].notices] == ["not_flammable"]


def test_a_sweep_leaves_out_shut_angles_and_says_so():
    grid = SweepGrid(first_angle=0, last_angle=15 * DEGREE, speed2=None, speed3=None, speed4=None, speed5=None)
    result = sweep(ReducerCase(), grid)
    assert [point.throttle / DEGREE for point in result.points] == approx([10, 15])
    assert str(result.notices[0]).startswith("Points left out: 2. The throttle is shut")
    with pytest.raises(InputError, match="shut"):
        sweep(ReducerCase(), grid.changed(last_angle=0))
    with pytest.raises(InputError, match="last angle"):
        sweep(ReducerCase(), grid.changed(first_angle=1))


@both
@pytest.mark.parametrize(
    ("spring", "name", "pressure"),
    [
        (1, "stage1_pressure", 4.2e5),
        (2, "stage1_pressure", 3.0e5),
        (3, "stage2_pressure", 1.625e5),
        (4, "stage2_pressure", 2.0e5),
        (5, "stage3_gauge_pressure", 0),
    ],
)
def test_the_preload_found_gives_the_wanted_pressure(method, spring, name, pressure):
    found = find_preload(ReducerCase(), Wanted(spring=spring, **{name: pressure}), method)
    adjusted = ReducerCase().with_values({f"spring{spring}.preload": found.preload})
    assert adjusted == found.case
    assert getattr(solve(adjusted, method), name) == approx(pressure, abs=0.01)


def test_the_sources_pressure_leads_back_to_its_preload():
    found = find_preload(ReducerCase(), Wanted(spring=3, stage2_pressure=2.3309e5), "published")
    assert found.preload == approx(0.011, abs=5e-6)


@both
@pytest.mark.parametrize(
    "wanted", [{"spring": 5, "stage3_gauge_pressure": 4900}, {"spring": 1, "stage1_pressure": 40e5}]
)
def test_a_pressure_out_of_reach_is_refused_with_the_nearest(method, wanted):
    with pytest.raises(InputError, match="The nearest is") as refusal:
        find_preload(ReducerCase(), Wanted(**wanted), method)
    assert refusal.value.field.startswith("wanted.stage")


def test_readings_at_mid_catalogue_give_the_known_errors():
    air = 101325
    reading = Reading(
        supply_pressure=20e6 - air,
        stage1_pressure=4.205e5 - air,
        stage2_pressure=1.625e5 - air,
        stage3_pressure=1.062e5 - air,
    )
    (row,) = compare_bench(ReducerCase(), [reading], "published")
    assert row.supply_pressure == 20e6
    assert (row.stage1_error, row.stage2_error, row.stage3_error) == approx((-0.137, 0.434, -0.046), abs=5e-4)
    assert (row.stage3_gauge_computed, row.stage3_gauge_error) == (approx(31, abs=0.5), approx(-0.9936, abs=1e-4))
    assert (row.flow_measured, row.flow_error) == (None, None)


def test_a_metered_volume_becomes_a_mass_flow():
    (row,) = compare_bench(ReducerCase(), [Reading(gas_volume=0.6, duration=100)])
    assert row.flow_measured == approx(101325 * 0.017712 / (0.9971 * 8.314 * 293) * 0.006, rel=1e-4)
    assert row.flow_error == approx(4.349e-3 / row.flow_measured - 1, abs=5e-4)


def test_a_reading_that_cannot_be_compared_does_not_stop_the_rest():
    readings = [Reading(supply_pressure=1e5, stage1_pressure=5e4), Reading(stage3_pressure=0, duration=60)]
    invalid, at_zero = compare_bench(ReducerCase(), readings, "published")
    assert (invalid.stage1_computed, invalid.notices[0].code) == (None, "pressure_order")
    assert (at_zero.stage3_gauge_error, at_zero.notices[0].code) == (None, "flow_incomplete")
    assert at_zero.stage3_error == approx(31.2 / 101325, rel=0.01)
