"""Over the declared ranges: an answer that conserves mass, or a plain refusal."""

import math
import random
from contextlib import suppress
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from solvers.declare import walk
from solvers.natural_gas import COMPONENTS
from solvers.notices import Refusal
from solvers.nozzle import nozzle_flux
from solvers.reducer import ReducerCase, empty_cylinder, solve
from solvers.reducer.roots import Search

both = pytest.mark.parametrize("method", ["published", "physical"])


def random_cases(count, seed=2004):
    """A few inputs at a time go to a limit, anywhere in their range, or near their default."""
    generator, standard = random.Random(seed), ReducerCase()
    inputs = [entry for entry in walk(standard) if not entry[0].startswith("gas.")]
    for _case in range(count):
        values = {}
        for path, each, default in generator.sample(inputs[:4], 2) + generator.sample(inputs, generator.randint(0, 8)):
            near = min(max(default * generator.uniform(0.5, 1.5), each.low), each.high)
            value = generator.choice([each.low, each.high, near, near, *[generator.uniform(each.low, each.high)] * 2])
            values[path] = round(value) if each.editor == "integer" else value
        if generator.random() < 0.3:
            shares = {name: generator.random() ** 6 + generator.choice([0, 4]) * (name == "CH4") for name in COMPONENTS}
            values |= {f"gas.{name}": share / sum(shares.values()) for name, share in shares.items()}
        yield standard.with_values(values)


def is_finite(result):
    return all(math.isfinite(value) for value in vars(result).values() if isinstance(value, float))


def check_flows(case, result):
    """The flow through each opening, from the reported areas and pressures alone."""
    energy, k = 8.314 / result.molar_mass * case.chamber_temperature, result.ideal_heat_capacity_ratio
    pressures = result.stage1_pressure, result.stage2_pressure, result.stage3_pressure, result.outlet_pressure
    assert case.supply_pressure >= pressures[0] >= pressures[1] >= pressures[2] >= pressures[3]
    openings = (
        case.stage2.discharge_coefficient * result.valve2_area,
        result.valve3_coefficient * result.valve3_area,
        case.outlet.discharge_coefficient * math.pi / 4 * case.outlet.diameter**2,
    )
    factors = result.stage1_compressibility, result.stage2_compressibility, result.stage3_compressibility
    flows = [
        area * nozzle_flux(*ends, z * energy, k)
        for area, ends, z in zip(openings, pairwise(pressures), factors, strict=True)
    ]
    if not result.flagged("valve1_not_choked"):
        flows.append(case.stage1.discharge_coefficient * result.valve1_area * result.choked_flux)
    assert flows == approx([result.gas_flow] * len(flows), rel=1e-4, abs=1e-10)


@both
def test_any_point_is_finite_or_refused(method):
    solved = 0
    for case in random_cases(500):
        try:
            result = solve(case, method)
        except Refusal as refusal:
            assert "{" not in str(refusal)
            continue
        solved += 1
        assert is_finite(result)
        assert all("{" not in str(each) for each in result.notices)
        assert all(0 <= getattr(result, f"valve{valve}_opening") <= 1 for valve in (1, 2, 3))
        if method == "physical":
            check_flows(case, result)
        else:
            stored = result.stage1_storage + result.stage2_storage + result.stage3_storage
            assert result.valve1_flow == approx(result.gas_flow + stored, abs=1e-12)
    assert solved > 200


@both
def test_any_emptying_is_finite_and_runs_down(method):
    emptied = 0
    for case in random_cases(30, seed=5):
        with suppress(Refusal):
            rows = empty_cylinder(case, method).rows
            emptied += 1
            assert all(map(is_finite, rows))
            assert all(a.time < b.time and a.supply_pressure > b.supply_pressure for a, b in pairwise(rows))
    assert emptied > 5


@settings(max_examples=8)
@given(st.floats(1e6, 25e6), st.floats(100, 600), st.floats(0.3, 1.5))
def test_what_leaves_the_cylinder_reaches_the_engine(supply, speed, throttle):
    rows = empty_cylinder(ReducerCase(supply_pressure=supply, speed=speed, throttle=throttle)).rows
    times = [row.time for row in rows]
    delivered = np.trapezoid([row.gas_flow for row in rows], times)
    assert delivered == approx(rows[0].cylinder_mass - rows[-1].cylinder_mass, rel=1e-4)
    fall = np.trapezoid([row.pressure_fall_rate for row in rows], times)
    assert fall == approx(supply - rows[-1].supply_pressure, rel=1e-3)


def test_a_point_of_the_emptying_is_the_point_solved_afresh():
    for row in empty_cylinder(ReducerCase()).rows[::11]:
        alone = solve(ReducerCase(supply_pressure=row.supply_pressure))
        for name in ("stage1_pressure", "stage2_pressure", "stage3_pressure"):
            assert getattr(row, name) == approx(getattr(alone, name), abs=1e-3)


@given(st.lists(st.tuples(st.floats(0.01, 9.99), st.sampled_from([0.1, 0.5, 1, 3, 9])), min_size=1, max_size=4))
def test_the_search_agrees_with_brent_whatever_it_remembers(problems):
    search = Search(1e-9)
    for root, power in problems:

        def falling(x, root=root, power=power):
            return math.copysign(abs(root - x) ** power, root - x)

        assert search(falling, 0, 10) == approx(brentq(falling, 0, 10, xtol=1e-12, maxiter=900), abs=2e-9)


def test_the_search_stops_at_the_end_nearest_a_root_outside():
    assert Search(1e-9)(lambda x: 20 - x, 0, 10) == 10
    assert Search(1e-9)(lambda x: -1 - x, 0, 10) == 0
