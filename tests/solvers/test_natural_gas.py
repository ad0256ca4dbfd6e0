import pytest
from pytest import approx

from solvers.natural_gas import COMPONENTS, Composition, Mixture
from solvers.notices import InputError


def pure(name):
    return Composition(**{each: float(each == name) for each in COMPONENTS})


def test_camisea_gas():
    gas = Mixture(Composition())
    assert gas.molar_mass == approx(17.712e-3, abs=5e-7)
    assert gas.stoichiometric_air == approx(10.1528, abs=5e-5)
    assert gas.wobbe_index == approx(51.41e6, abs=5e3)
    assert gas.heat_capacity_ratio(293) == approx(1.28812, abs=5e-6)
    assert Mixture(Composition(), published=True).heat_capacity_ratio(293) == approx(1.28859, abs=5e-6)


def test_a_sum_within_a_thousandth_is_scaled():
    assert Mixture(pure("CH4").changed(CH4=0.999)).molar_mass == approx(16.043e-3, rel=1e-12)


@pytest.mark.parametrize("methane", [0.8849, 0.8872, 0])
def test_another_sum_can_be_typed_but_not_used(methane):
    composition = Composition(CH4=methane)
    with pytest.raises(InputError, match="add up to"):
        Mixture(composition)
    scaled = composition.normalised()
    assert scaled.total == approx(1)
    assert approx(0.10261 / 0.00541) == scaled.C2H6 / scaled.N2


def test_a_negative_share_and_an_empty_gas_are_refused():
    with pytest.raises(InputError, match="Propane"):
        Composition(C3H8=-0.001)
    with pytest.raises(InputError, match="no components"):
        pure("").normalised()


@pytest.mark.parametrize(("temperature", "condenses"), [(228, True), (234, False)])
def test_propane_condenses_at_its_boiling_point(temperature, condenses):
    assert Mixture(pure("C3H8")).condenses(101325, temperature) is condenses  # it boils at 231 K
