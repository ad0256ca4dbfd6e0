import pytest
from pytest import approx

from resources.units import DEGREE, RPM
from solvers.engine import EngineModel, Fuel, solve
from solvers.engine.fitting import FITTED, Observation, families, fit, rated_point
from solvers.notices import Cancelled, Refusal

# An engine a tenth the size of an ALCO, so that the shipped numbers are no guide.
SMALL = {"cylinders": 6, "bore": 0.13, "stroke": 0.15, "rod_length": 0.25, "compression_ratio": 15}
TRUTH = dict(zip(FITTED, (0.0017, 0.7, 6e-5, 0.07, 80 * DEGREE), strict=True))


def made_up_survey():
    """An engine whose maker's sheet and readings are exactly the model's at `TRUTH`, but with an ALCO's numbers."""
    truth = EngineModel(**SMALL, **TRUTH, rated_speed=1800 * RPM, rated_power=2.8e5)
    point = rated_point(truth, Fuel())
    rated = solve(point)
    inlet = rated.exhaust_pressure - point.ambient_pressure
    model = EngineModel(
        **SMALL,
        rated_speed=truth.rated_speed,
        rated_power=rated.brake_power,
        rated_specific_fuel_use=rated.specific_fuel_use,
        rated_boost_low=rated.boost,
        rated_boost_high=rated.boost,
        rated_turbine_inlet_low=inlet,
        rated_turbine_inlet_high=inlet,
    )
    points = [point.changed(fuel_flow=share / 20 * point.fuel_flow) for share in range(6, 22)] * 3
    results = [solve(each) for each in points]
    pairs = zip(points, results, strict=True)
    return model, [
        Observation(each.changed(model=model), None, got.exhaust_flow, got.stack_temperature) for each, got in pairs
    ]


def test_the_fit_recovers_the_numbers_that_made_the_readings():
    model, observations = made_up_survey()
    shares = []
    (fitted,) = fit([model], Fuel(), observations, shares.append)
    assert {name: getattr(fitted, name) for name in FITTED} == approx(TRUTH, rel=0.03)
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_family_shares_its_cylinder_but_not_its_turbine():
    six, observations = made_up_survey()
    twelve = six.changed(name="V12", cylinders=12, rated_power=2 * six.rated_power)
    assert families([six, EngineModel(), twelve]) == [[six, twelve], [EngineModel()]]
    _, unsurveyed = fit([six, twelve], Fuel(), observations)
    expected = TRUTH | {"turbine_area": 2 * TRUTH["turbine_area"]}
    assert {name: getattr(unsurveyed, name) for name in FITTED} == approx(expected, rel=0.03)


def test_with_no_readings_it_meets_the_makers_sheet():
    model, _ = made_up_survey()
    result = solve(rated_point(fit([model], Fuel(), [])[0], Fuel()))
    assert result.brake_power == approx(model.rated_power, rel=0.01)
    assert result.boost == approx(model.rated_boost_low, abs=3e3)


def test_it_can_be_cancelled():
    def cancel(share):
        raise Cancelled

    with pytest.raises(Cancelled):
        fit([EngineModel()], Fuel(), [], cancel)


def test_a_rating_that_the_cylinders_cannot_give_is_refused():
    with pytest.raises(Refusal, match="cannot be fitted"):
        fit([EngineModel(**SMALL)], Fuel(), [])
