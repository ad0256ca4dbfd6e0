"""The source's figures, and those that its equations gave in the specification's own implementation."""

import pytest
from pytest import approx

from reports.regulator.runs import solved
from reports.verification.regulator import PUBLISHED, comparisons, published_cases, tolerance_of
from solvers.notices import no_progress
from solvers.regulator import RegulatorCase, preset, solve

BAR = 1e5
STILL = None  # an amplitude below 0.001 mm

# In the order and the units of PUBLISHED.
EXPECTED = {
    "response_time": (52.95, 87.70, 56.40, 88.75, 54.35, 87.85),
    "final_pressure": (30.010, 29.359, 30.001, 29.371, 29.993, 29.327),
    "peak_pressure": (30.483, 30.222, 30.486, 30.277, 30.470, 30.240),
    "pressure_range": (1.58, 2.89, 1.63, 3.03, 1.69, 3.06),
    "initial_area": (6.30, 9.44, 6.30, 9.46, 6.28, 9.44),
    "final_area": (20.78, 28.51, 20.72, 28.53, 20.63, 28.50),
    "initial_amplitude": (STILL, STILL, 0.686, 1.037, 0.657, 1.008),
    "initial_frequency": (0, 0, 540.6, 540.6, 138.7, 137.0),
    "final_amplitude": (STILL, STILL, 2.48, 2.59, 2.50, 2.56),
    "final_frequency": (0, 0, 566.4, 555.6, 144.9, 146.0),
    "wear_indicator": (0, 0, 106500, 120100, 27160, 30740),
    "gas_used": (5943, 8766, 5942, 8774, 5939, 8761),
    "final_supply_pressure": (54.56, 56.98, 54.58, 56.85, 54.66, 57.06),
}
TRAVEL = (3.54, 3.69, 83100, 119400, 20750, 30200)


def run(**values):
    return solve(RegulatorCase(**values))


def pressure(bar, within=0.05):
    return approx(bar * BAR, abs=within * BAR)


def test_every_reproducible_published_figure_holds():
    assert [each.case for each in comparisons() if not each.holds] == []


def test_the_figures_that_cannot_be_reproduced_are_marked():
    marked = [each for each in comparisons() if each.tolerance is None]
    # The double dome's five figures of oscillation at two flows, one peak, the printed orifice, and the droop.
    assert len(marked) == 13
    assert all("double dome" in each.case and each.note.startswith("Not reproduced") for each in marked)
    assert all(abs(each.ours / each.reference - 1) > 0.007 for each in marked)


@pytest.mark.parametrize("column", range(6))
def test_the_expected_figures(column):
    case = published_cases()[column]
    result = solved(case, no_progress)
    for name, row in EXPECTED.items():
        if row[column] is STILL:
            assert getattr(result, name) < 1e-6, name
        else:
            expected = row[column] * PUBLISHED[name].unit
            assert getattr(result, name) == approx(expected, abs=tolerance_of(name, case, expected)), name
    assert result.travel == approx(TRAVEL[column] * 1e-3, rel=0.05)
    assert (result.reliable, result.chatters) == (True, column >= 2)


@pytest.mark.parametrize(
    ("diameter", "peak", "response"),
    [(1, 36.97, 50.35), (1.75, 32.43, 50.65), (2.5, 30.68, 51.25), (3, 30.10, 51.9),
     (3.5, 30.01, 52.95), (5, 29.97, 55.5)],
)  # fmt: skip
@pytest.mark.parametrize("step", [5e-5, 1e-5])
def test_the_dome_orifice(diameter, peak, response, step):
    result = run(dome_orifice_diameter=diameter * 1e-3, duration=1, time_step=step)
    assert (result.peak_pressure, result.response_time) == (pressure(peak), approx(response * 1e-3, rel=0.01))


def test_overshoot_vanishes_between_3_and_3_25_mm():
    narrow, wide = (run(dome_orifice_diameter=diameter, duration=1) for diameter in (3e-3, 3.25e-3))
    assert narrow.peak_pressure - narrow.final_pressure > 0.01 * BAR > wide.peak_pressure - wide.final_pressure


def test_the_printed_orifice_at_30_litres():
    case = preset("published_30").changed(dome_orifice_diameter=1.75e-3, duration=1)
    assert solve(case).response_time == approx(81.35e-3, rel=0.01)


@pytest.mark.parametrize(("flow", "final"), [(10, 30.24), (20, 30.01), (30, 29.76), (40, 29.51), (50, 29.25)])
def test_the_level_droops_with_flow(flow, final):
    result = run(outflow=flow * 1e-3, duration=1)
    assert result.final_pressure == pressure(final)
    assert result.peak_pressure - result.final_pressure < 0.01 * BAR


@pytest.mark.parametrize("gas", [{"gas": "nitrogen"}, {"molar_mass": 28.0134e-3, "heat_capacity_ratio": 1.4}])
def test_nitrogen(gas):
    result = run(supply_pressure=130e5, outflow=5e-3, **gas)
    assert result.response_time == approx(0.2762, rel=0.01)
    assert (result.final_pressure, result.final_supply_pressure) == (pressure(30.86), pressure(91.99))
    assert result.gas_used == approx(10.739, rel=0.003)


def test_the_valve_is_too_small_for_20_litres_of_nitrogen():
    result = solve(preset("nitrogen").changed(outflow=0.02))
    assert (result.response_time, result.peak_pressure, result.final_pressure) == (
        None,
        pressure(28.89),
        pressure(20.06),
    )
    assert "not_reached" in [each.code for each in result.notices]


def test_the_piston_term_stops_the_chatter():
    dome, spring = (run(kind=kind, piston_term=True) for kind in ("single_dome", "spring"))
    assert (dome.response_time, dome.final_pressure) == (approx(53.85e-3, rel=0.01), pressure(30.01))
    assert dome.travel == approx(3.54e-3, rel=0.05)
    assert 0.020 * 0.95 < spring.travel < 0.050
    assert (dome.chatters, spring.chatters, dome.notices) == (False, False, ())


@pytest.mark.parametrize(
    ("values", "name", "expected"),
    [
        ({"ullage": 0.12}, "response_time", approx(0.572, rel=0.01)),
        ({"initial_pressure": 2e5}, "response_time", approx(54.65e-3, rel=0.01)),
        ({"initial_lift": 0}, "response_time", approx(56.5e-3, abs=0.06e-3)),
        ({"density_factor": 1, "duration": 60}, "gas_used", approx(5.872, rel=0.003)),
        ({"kind": "spring", "spring_force": 12958, "duration": 60}, "final_pressure", pressure(25.6)),
    ],
)
def test_other_readings_of_the_source(values, name, expected):
    assert getattr(run(**{"kind": "single_dome", "duration": 1} | values), name) == expected


@pytest.mark.parametrize(
    ("conductance", "usable", "halfway", "used", "final", "supply", "bottle", "tank"),
    [
        (None, 60, 3012, 5943, 30.01, 54.56, None, None),
        (0, 41.37, 3520, 6178, 18.96, 19.24, 117.5, 181.0),
        (200, 47.75, 3413, 6465, 24.12, 24.95, 178.1, 220.1),
        (1000, 60, 3186, 6225, 29.43, 40.02, 250.4, 279.1),
        (10000, 60, 3048, 5962, 30.04, 53.12, 292.8, 297.4),
    ],
)
def test_the_thermal_model(conductance, usable, halfway, used, final, supply, bottle, tank):
    walls = {"thermal": True, "supply_conductance": conductance, "ullage_conductance": conductance}
    case = RegulatorCase() if conductance is None else RegulatorCase(**walls)
    result = solve(case)
    assert result.usable_time == approx(usable, abs=0.3)
    assert (solve(case.changed(duration=30)).gas_used, result.gas_used) == approx(
        (halfway / 1e3, used / 1e3), rel=0.003
    )
    assert (result.final_pressure, result.final_supply_pressure) == (pressure(final, 0.3), pressure(supply, 0.3))
    assert (result.final_supply_temperature, result.final_ullage_temperature) == approx((bottle, tank), abs=1)


def test_the_bottle_that_an_adiabatic_run_needs():
    enough, short = (run(thermal=True, supply_volume=volume) for volume in (0.375, 0.35))
    assert (enough.usable_time, short.usable_time) == (approx(60), approx(58.05, abs=0.3))
    assert enough.gas_used == approx(7.391, rel=0.003)


def test_the_natural_gas_station():
    result = solve(preset("station"))
    pressures = (result.pressure_before, result.lowest_after, result.final_pressure, result.peak_pressure)
    assert pressures == approx((4.0246e5, 4.0028e5, 4.0161e5, 4.0373e5), abs=200)
    assert result.settling_time == approx(0.28, abs=0.03)
    assert (result.initial_area, result.final_area) == approx((6.72e-6, 20.15e-6), rel=0.02)
    assert (result.gas_used, result.travel) == (approx(1.004, rel=0.003), approx(5.19e-3, rel=0.05))
    assert max(result.initial_amplitude, result.final_amplitude) < 1e-6
    assert result.notices == ()


@pytest.mark.parametrize(("supply", "final"), [(40e5, 4.0253), (60e5, 4.0035)])
def test_the_station_stays_stable_on_other_supplies(supply, final):
    result = solve(preset("station").changed(supply_pressure=supply))
    assert (result.final_pressure, result.final_frequency) == (pressure(final, 0.002), 0)


def test_a_quarter_of_the_step_moves_little():
    coarse, fine = solved(RegulatorCase(kind="spring"), no_progress), run(kind="spring", time_step=1.25e-5)
    assert fine.final_pressure == approx(coarse.final_pressure, abs=0.01 * BAR)
    assert fine.gas_used == approx(coarse.gas_used, rel=5e-4)
    assert fine.final_frequency == approx(coarse.final_frequency, rel=0.03)
