import math
import subprocess
import sys

import pytest
from pytest import approx

from solvers.notices import Cancelled, InputError
from solvers.regulator import RegulatorCase, preset, solve
from tests.solvers.cancelling import cancel_at_third_report


def run(**values):
    return solve(RegulatorCase(**values))


def codes(result):
    return [each.code for each in result.notices]


def test_an_emptied_bottle_is_a_warning():
    result = run(supply_volume=0.1)
    assert result.usable_time == approx(28.44, rel=0.01)
    assert (result.final_pressure, result.final_supply_pressure) == approx((10.51e5, 10.53e5), abs=0.05e5)
    assert result.trace.curve("lift")[1][-1] == 3e-3
    assert codes(result) == ["supply_exhausted"]
    assert "28.44" in str(result.notices[0])


def test_gas_flows_back_into_a_lower_supply():
    result = run(supply_pressure=5e5, initial_pressure=20e5, outflow=0, duration=3)
    assert result.gas_used < 0
    assert result.final_pressure == approx(result.final_supply_pressure, rel=1e-3)
    assert (result.usable_time, codes(result)) == (0, ["supply_exhausted", "not_reached", "reverse_flow"])


@pytest.mark.parametrize(("kind", "final"), [("double_dome", 30.53e5), ("single_dome", 30.53e5), ("spring", 30.37e5)])
def test_with_no_flow_the_valve_locks_up(kind, final):
    result = run(kind=kind, outflow=0, duration=5, time_step=1e-5)
    assert (result.final_pressure, result.reliable) == (approx(final, abs=0.05e5), True)


def test_the_station_locks_up():
    assert solve(preset("station").changed(demand_after=0)).final_pressure == approx(4.033e5, abs=200)


def test_demand_above_capacity():
    result = solve(preset("station").changed(demand_after=0.5))
    assert (result.final_pressure, codes(result)) == (approx(1.07e5, abs=0.01e5), ["over_capacity"])


def test_a_pressure_that_still_swings_has_not_settled():
    assert codes(solve(preset("station").changed(dome_orifice_diameter=1e-3, duration=6))) == ["not_settled"]


@pytest.mark.parametrize("duration", [0.2, 0.5, 2])
def test_chatter_is_told_in_a_short_run(duration):
    assert [run(kind=kind, duration=duration).chatters for kind in ("double_dome", "spring")] == [False, True]


def test_a_tank_that_is_still_filling_is_not_over_capacity():
    assert codes(run(duration=0.02)) == ["not_reached"]


@pytest.mark.parametrize(
    ("values", "number"), [({}, 1.22), ({"time_step": 1e-4}, 2.47), ({"outflow": 0, "duration": 5}, 3.33)]
)
def test_the_step_number(values, number):
    result = run(**values)
    assert result.step_number == approx(number, abs=0.01)
    assert result.reliable == ("step_too_coarse" not in codes(result)) == (number < 2)


def test_the_advised_step_cures_a_false_lock_up():
    false = run(outflow=0, duration=5)
    assert false.final_pressure == approx(33.4e5, abs=0.1e5)
    cured = run(outflow=0, duration=5, time_step=false.advised_time_step)
    assert cured.step_number <= 1
    assert (cured.final_pressure, cured.advised_time_step) == (approx(30.53e5, abs=0.05e5), None)


def test_the_stops_do_not_hide_a_step_too_coarse_for_the_damping():
    coarse = run(kind="single_dome", damping=3700, duration=0.1)
    assert (coarse.reliable, codes(coarse)[0]) == (False, "step_too_coarse_for_damping")
    assert run(kind="single_dome", damping=3700, duration=0.1, time_step=coarse.advised_time_step).reliable


@pytest.mark.parametrize("drag", [{"damping": 100}, {"friction": 100}])
def test_drag_opposes_the_motion(drag):
    assert run(kind="single_dome", duration=1, **drag).travel < run(kind="single_dome", duration=1).travel / 2


@pytest.mark.parametrize("rounding", range(4))
def test_divergence_gives_its_time_and_no_figures(rounding):
    with pytest.raises(InputError, match=r"diverged at 0\.\d+.s.*smaller time step") as caught:
        solve(preset("published_30").changed(time_step=2e-4, dome_pressure=27.7e5 * (1 + rounding * 1e-14)))
    assert caught.value.field == "time_step"


def test_a_run_under_3_s_has_no_windows():
    short, enough = run(duration=2.99), run(duration=3)
    for name in ("maximum_pressure", "pressure_range", "initial_area", "final_amplitude", "wear_indicator"):
        assert (getattr(short, name), getattr(enough, name) is None) == (None, False)


def test_a_demand_step_before_0_1_s_has_no_figures():
    assert solve(preset("station").changed(demand_time=0.05, duration=1)).settling_time is None


def test_the_set_pressure_takes_no_part_in_the_dynamics():
    assert run(duration=1, set_pressure=20e5).trace.final_state == run(duration=1).trace.final_state


POSITIVE = """stroke seat_radius stem_radius valve_coefficient diaphragm_mass spring_moving_mass poppet_mass
diaphragm_area sensing_orifice_area sensing_coefficient sensing_volume upper_dome_volume lower_dome_volume
dome_orifice_diameter dome_coefficient dome_pressure polytropic_exponent molar_mass density_factor temperature
supply_pressure supply_volume ullage initial_pressure set_pressure duration time_step cone_angle"""
NOT_NEGATIVE = """outflow demand_before demand_after demand_time spring_rate diaphragm_spring_rate poppet_spring_rate
friction damping supply_conductance ullage_conductance initial_lift"""


@pytest.mark.parametrize(
    "values",
    [
        *({name: 0} for name in POSITIVE.split()),
        *({name: -1e-9} for name in NOT_NEGATIVE.split()),
        {"outflow": math.nan},
        {"supply_pressure": math.inf},
        {"kind": "piston"},
        {"heat_capacity_ratio": 1},
        {"cone_angle": math.pi / 2},
        {"time_step": 2.1e-4},
        {"sensing_volume": 4712e-6 * 3e-3},
        {"stem_radius": 4.25e-3},
        {"stroke": 8.6e-3, "sensing_volume": 1e-4},
        {"initial_lift": 3.1e-3},
        {"demand_time": 60, "mass_demand": True},
        {"thermal": True, "constant_supply": True},
        {"thermal": True, "mass_demand": True},
        {"single_dome_extra": -27.5e5},
        {"duration": 2500.1},
    ],
    ids=str,
)
def test_bad_input_names_its_field(values):
    with pytest.raises(InputError) as caught:
        RegulatorCase(**values)
    assert caught.value.field == next(iter(values))


def test_50_million_steps_are_allowed_and_can_be_cancelled():
    progress, shares = cancel_at_third_report()
    with pytest.raises(Cancelled):
        solve(RegulatorCase(duration=2500), progress)
    assert 0 == shares[0] < shares[1] < shares[2] < 0.01


def test_importing_loads_no_compiler():
    script = "import sys, study.regulator, ui.commands.regulator; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
