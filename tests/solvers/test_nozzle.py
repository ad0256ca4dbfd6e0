import math

import numpy as np
import pytest
from pytest import approx

from solvers.nozzle import flow_function, nozzle_flux, nozzle_law


@pytest.mark.parametrize("k", [1.01, 1.31, 1.4, 1.66, 2])
def test_the_fast_law_is_the_plain_one_in_both_directions(k):
    law = nozzle_law(k)
    for drop in (*np.geomspace(1e-3, 0.99, 200), 0.04):
        downstream = 3e6 * (1 - drop)
        expected = nozzle_flux(3e6, downstream, 1.0, k)
        assert flow_function(law, 3e6, downstream) == approx(expected, rel=1e-10)
        assert flow_function(law, downstream, 3e6) == approx(-expected, rel=1e-10)


def test_a_tiny_drop_follows_bernoulli():
    assert flow_function(nozzle_law(1.4), 1e6 + 1e-3, 1e6) == approx(math.sqrt(2 * 1e6 * 1e-3), rel=1e-6)
    assert flow_function(nozzle_law(1.4), 1e6, 1e6) == 0
