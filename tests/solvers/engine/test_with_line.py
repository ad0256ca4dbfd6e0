import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from solvers import exhaust
from solvers.engine import OperatingPoint, solve
from solvers.flue_gas import standard_pressure
from solvers.notices import InputError, Refusal


def line(bore=0.43815, silencer=0.1644, stack=2.14):
    return exhaust.standard_line(bore, 8.355, silencer, stack)


@given(st.floats(0.3, 0.9), st.floats(0.08, 0.6), st.floats(1, 60), st.floats(0, 4500), st.floats(0.25, 1.1))
def test_engine_and_line_agree_on_the_backpressure(bore, silencer, stack, altitude, load):
    its_line = line(bore, silencer, stack)
    point = OperatingPoint(ambient_pressure=standard_pressure(altitude), brake_power=load * 1.864e6)
    together = solve(point, line=its_line)
    flow = exhaust.Flow(
        mass_flow=together.exhaust_flow,
        temperature=together.stack_temperature,
        molar_mass=together.exhaust_molar_mass,
        ambient_pressure=point.ambient_pressure,
        ambient_temperature=point.ambient_temperature,
    )
    assert together.backpressure == approx(exhaust.backpressure(its_line, flow), abs=1e-3)
    alone = solve(point.changed(backpressure=together.backpressure))
    assert alone.fuel_flow == approx(together.fuel_flow, rel=1e-9)


def test_the_price_of_a_centimetre_of_stack_is_smooth():
    powers = [solve(OperatingPoint(fuel_flow=0.1), line=line(stack=2 + step / 100)).brake_power for step in range(20)]
    prices = -np.diff(powers)
    assert prices == approx(prices.mean(), rel=0.01)


def test_a_line_far_too_narrow_is_refused():
    with pytest.raises(Refusal, match="choke"):
        solve(OperatingPoint(), line=line(bore=0.08))


def test_the_published_method_takes_no_line():
    with pytest.raises(InputError, match="not an exhaust line"):
        solve(OperatingPoint(), "published", line())
