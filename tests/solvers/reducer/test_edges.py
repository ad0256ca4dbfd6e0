import math

import pytest
from pytest import approx

from resources.units import DEGREE, RPM
from solvers.notices import Cancelled, InputError, Refusal
from solvers.reducer import ReducerCase, empty_cylinder, solve
from solvers.reducer.sizing import gas_nusselt, log_mean, water_nusselt

IDLE = {"speed": 800 * RPM, "throttle": 10 * DEGREE}
both = pytest.mark.parametrize("method", ["published", "physical"])


def case(values):
    return ReducerCase().with_values(values)


def codes(result):
    return {each.code for each in result.notices}


@both
@pytest.mark.parametrize(
    ("values", "field", "words"),
    [
        ({"gas.N2": -0.01}, "gas.N2", "Nitrogen"),
        ({"gas.CH4": 0.5}, "gas", "add up to 61.392"),
        ({"gas.CH4": 0, "gas.C2H6": 0, "gas.C3H8": 0, "gas.N2": 0.99426}, "gas", "no fuel"),
        ({"outlet.diameter": 0}, "outlet.diameter", "Outlet diameter"),
        ({"supply_pressure": -1}, "supply_pressure", "cylinder pressure"),
        ({"supply_temperature": 0}, "supply_temperature", "temperature"),
        ({"supply_pressure": math.nan}, "supply_pressure", "must be a number"),
        ({"speed": 0}, "speed", "Engine speed"),
        ({"throttle": 5 * DEGREE}, "throttle", "shut"),
        ({"engine.displacement": 1.3e-3}, "engine.venturi_diameter", "no suction"),
        ({"engine.venturi_diameter": 0.006}, "engine.venturi_diameter", "choke"),
        ({"supply_temperature": 243}, "supply_temperature", "too cold"),
        ({"mixer.gas_gauge_pressure": -540}, "mixer.gas_gauge_pressure", "No gas would enter"),
        ({"heater.annulus_inner_diameter": 0.01}, "heater.annulus_inner_diameter", "smaller"),
        ({"stage2.diaphragm_diameter": 0.01}, "stage2.diaphragm_diameter", "cannot regulate"),
    ],
)
def test_refusals_name_the_field_and_the_cause(method, values, field, words):
    with pytest.raises(InputError, match=words) as refusal:
        solve(case(values), method)
    assert refusal.value.field == field


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="physical, published"):
        solve(ReducerCase(), "exact")


@pytest.mark.parametrize(
    ("method", "excess_air", "efficiency"), [("published", -0.09, 0.008), ("physical", 0.05, 0.202)]
)
def test_idle_floods_the_engine(method, excess_air, efficiency):
    result = solve(case(IDLE), method)
    assert result.excess_air == approx(excess_air, abs=0.005)
    assert result.volumetric_efficiency == approx(efficiency, abs=5e-4)
    assert result.gas_flow == approx(1.2e-3, abs=6e-5)
    assert result.stage3_gauge_pressure == approx(45, abs=3)
    assert "not_flammable" in codes(result)


def test_valve_1_reaches_its_stop_near_six_bar():
    assert "valve1_saturated" not in codes(solve(case({"supply_pressure": 0.61e6})))
    assert "valve1_saturated" in codes(solve(case({"supply_pressure": 0.6e6})))


@pytest.mark.parametrize(("method", "words"), [("published", "cannot pass"), ("physical", "limits the flow")])
def test_a_large_engine_saturates_valve_3(method, words):
    result = solve(case({"engine.displacement": 3e-3}), method)
    assert result.valve3_opening == approx(1)
    assert any(each.code == "valve3_saturated" and words in str(each) for each in result.notices)


@pytest.mark.parametrize(("method", "supply"), [("published", 0.4e6), ("physical", 0.2e6)])
def test_valve_1_unchokes(method, supply):
    assert "valve1_not_choked" in codes(solve(case({"supply_pressure": supply}), method))


def test_supply_below_the_first_stage_setting():
    result = solve(case({"supply_pressure": 0.2e6}))
    assert (result.gas_flow, result.stage1_pressure) == (approx(1.414e-3, rel=0.005), approx(113e3, abs=500))
    with pytest.raises(InputError, match="No gas can flow"):
        solve(case({"supply_pressure": 100e3}))
    below, above = (solve(case({"supply_pressure": supply}), "published") for supply in (0.25e6, 0.265e6))
    assert (below.valid, "pressure_order" in codes(below)) == (False, True)
    assert (above.valid, "pressure_order" in codes(above)) == (True, False)


@both
def test_valve_3_stays_shut(method):
    shut = case({**IDLE, "spring5.preload": 0.008})
    result = solve(shut, method)
    assert (result.gas_flow, result.excess_air) == (0, None)
    assert "not_flammable" in codes(result)
    with pytest.raises(Refusal, match="never empties"):
        empty_cylinder(shut, method)


@pytest.mark.parametrize(("method", "pressure"), [("published", 246784), ("physical", 239724)])
def test_a_stiff_second_stage_on_a_low_supply(method, pressure):
    result = solve(case({"spring3.preload": 0.015, "supply_pressure": 1e6}), method)
    assert result.stage2_pressure == approx(pressure, rel=0.001)
    assert "valve2_saturated" in codes(result)


@pytest.mark.parametrize("values", [{"supply_temperature": 278}, {"gas.CH4": 0.86608, "gas.C4H10": 0.02}])
def test_a_cold_or_heavy_gas_condenses(values):
    assert "condensation" in codes(solve(case(values)))
    assert "condensation" not in codes(solve(case(values), "published"))


def test_a_slow_heater():
    wide = case({"heater.annulus_outer_diameter": 0.1, "heater.annulus_inner_diameter": 0.099, **IDLE})
    physical, published = solve(wide), solve(wide, "published")
    assert physical.gas_reynolds < 1000
    assert "heater_low_reynolds" in codes(physical) & codes(published)
    assert physical.heater_area > 0
    assert (published.gas_film_coefficient, published.heater_area) == (None, None)
    assert gas_nusselt(2300, 0.75, published=False) == 4.36


def test_a_heater_with_nothing_to_do_has_no_area():
    result = solve(case({"supply_pressure": 1e6, "supply_temperature": 330}))
    assert result.heater_duty < 0
    assert result.heater_area == 0


@both
@pytest.mark.parametrize(
    "values", [{"heater.water_temperature": 290}, {"heater.coolant_share": 0.001, "engine.power": 1e4}]
)
def test_coolant_that_cannot_warm_the_gas_gives_no_area(method, values):
    result = solve(case(values), method)
    assert result.heater_area is None
    assert "no_heater_area" in codes(result)


def test_equal_ends_have_their_own_mean_difference():
    assert log_mean(20, 20) == 20
    assert log_mean(20, 20 * math.e) == approx(20 * (math.e - 1))


def test_the_film_laws_agree_with_ht():
    import ht

    friction = (0.790 * math.log(4e4) - 1.64) ** -2
    assert gas_nusselt(4e4, 0.75, published=False) == approx(ht.turbulent_Gnielinski(4e4, 0.75, friction))
    for reynolds in (100, 1e4, 1e5):  # another correlation of the same flow
        assert water_nusselt(reynolds, published=False) == approx(
            ht.Nu_cylinder_Churchill_Bernstein(reynolds, 1.8402), rel=0.15
        )


@both
def test_a_changed_seat_and_a_lean_gas_are_pointed_out(method):
    result = solve(case({"stage2.seat_diameter": 0.008, "gas.CH4": 0.78608, "gas.N2": 0.10541}), method)
    assert codes(result) == {"seat_changed", "wobbe_out_of_range"}


def test_the_published_fit_says_when_it_is_extrapolated():
    assert codes(solve(case({"supply_pressure": 25e6}), "published")) == {"beyond_fit"}


@both
def test_the_throttle_opens_no_further_behind_its_shaft(method):
    areas = [solve(case({"throttle": angle * DEGREE}), method).throttle_area for angle in (85, 86, 90)]
    assert areas[0] != areas[1] == areas[2]


@pytest.mark.parametrize(
    ("values", "method", "words"),
    [
        ({"cylinder.end_pressure": 20e6}, "physical", "already empty"),
        ({"cylinder.time_step": 3600}, "published", "Shorten"),
        ({"cylinder.time_step": 0.1, "cylinder.volume": 10}, "published", "Lengthen"),
    ],
)
def test_an_emptying_that_makes_no_sense_is_refused(values, method, words):
    with pytest.raises(InputError, match=words):
        empty_cylinder(case(values), method)


def test_the_gas_stops_before_an_end_pressure_below_the_atmosphere():
    result = empty_cylinder(case({"cylinder.end_pressure": 0.5e5}))
    assert "flow_stops" in codes(result)
    assert result.rows[-1].supply_pressure == approx(101e3, rel=0.04)


@both
def test_emptying_can_be_cancelled(method):
    def give_up(share):
        if share > 0.2:
            raise Cancelled

    with pytest.raises(Cancelled):
        empty_cylinder(ReducerCase(), method, give_up)
