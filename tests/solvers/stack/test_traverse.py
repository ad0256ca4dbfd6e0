import pytest
from pytest import approx

from solvers.notices import InputError
from solvers.stack import Site, plan_traverse


def site(before, after, bore=0.5, **others):
    return Site(bore=bore, before=before * bore, after=after * bore, **others)


@pytest.mark.parametrize(
    ("before", "after", "particulate", "velocity"),
    [
        (2, 0.5, 24, 16),
        (4.99, 2, 24, 16),
        (5, 1.25, 20, 16),
        (6, 1.5, 16, 12),
        (7, 1.75, 12, 12),
        (8, 2, 8, 8),
        (9, 1.3, 20, 16),
    ],
)
def test_counts_follow_method_1_and_a_boundary_takes_the_smaller(before, after, particulate, velocity):
    assert plan_traverse(site(before, after, 0.43815)).points == particulate
    assert plan_traverse(site(before, after, 0.43815, purpose="velocity")).points == velocity


def test_large_ducts_need_more_points_and_ports():
    plans = [plan_traverse(site(8, 2, bore)) for bore in (0.61, 0.62, 3.0)]
    assert [(each.points, each.ports) for each in plans] == [(8, 2), (12, 2), (12, 4)]


@pytest.mark.parametrize(
    ("given", "field", "words"),
    [(site(1.9, 2), "before", "2 diameters"), (site(8, 0.4), "after", "0.5"), (site(8, 2, 0.29), "bore", "1A")],
)
def test_there_is_no_plan_where_the_method_does_not_apply(given, field, words):
    with pytest.raises(InputError, match=words) as caught:
        plan_traverse(given)
    assert caught.value.field == field


def test_points_stand_where_epas_table_puts_them():
    percent = [2.1, 6.7, 11.8, 17.7, 25.0, 35.6, 64.4, 75.0, 82.3, 88.2, 93.3, 97.9]
    assert [each / 2 * 100 for each in plan_traverse(site(2, 1, 2.0)).distances] == approx(percent, abs=0.06)


def test_points_keep_clear_of_the_wall_and_still_count():
    assert plan_traverse(site(2, 1, 0.4)).distances[0] == approx(0.013)
    assert plan_traverse(site(2, 1, 0.7)).distances[-1] == approx(0.675)
    pushed = plan_traverse(site(2, 1, 0.31), nozzle_diameter=0.022)
    assert pushed.distances[:2] == approx((0.022, 0.022)) and pushed.points == 24


@pytest.mark.parametrize(
    ("diameters", "wanted", "grid"), [(3, None, (5, 5)), (5.5, None, (5, 4)), (9, None, (3, 3)), (9, 40, (7, 6))]
)
def test_rectangles_use_the_centres_of_equal_cells(diameters, wanted, grid):
    duct = Site(shape="rectangular", depth=0.6, width=0.4, before=diameters * 0.48, after=1, points=wanted)
    plan = plan_traverse(duct)
    assert duct.diameter == approx(0.48)
    assert (len(plan.distances), plan.ports) == grid
    assert (plan.distances[0], plan.port_positions[0]) == approx((0.3 / grid[0], 0.2 / grid[1]))
