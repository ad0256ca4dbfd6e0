import json

import pytest
from pytest import approx

from study import storage
from study.document import shipped_study
from ui import cli


@pytest.fixture
def solved(capsys):
    def run(*arguments):
        assert cli.run(["solve", "reducer", "--format", "json", *arguments]) == 0
        (result,) = json.loads(capsys.readouterr().out)["results"]
        return result

    return run


def test_the_promised_names(solved):
    expected = {
        "stage1_pressure": 363203,
        "stage2_pressure": 233380,
        "stage3_pressure": 101356.4,
        "gas_flow": 4.349e-3,
        "excess_air": 0.9299,
        "expansion_temperature": 190.26,
        "heater_area": 0.01726,
        "running_time": 2887,
    }
    result = solved()
    assert {name: result[name] for name in expected} == approx(expected, rel=1e-3)


def test_settings_carry_units(solved):
    result = solved("--method", "published", "--set", "speed=3000rpm", "--set", "throttle=45deg")
    assert (result["gas_flow"], result["excess_air"]) == approx((1.939e-3, 0.7411), rel=1e-3)


def test_gas_shares_are_applied_together(solved):
    shares = {"CH4": "95%", "C2H6": 0, "C3H8": 0, "CO2": 0, "N2": 0.05}
    result = solved(*(f"--set=gas.{name}={share}" for name, share in shares.items()))
    assert result["molar_mass"] == approx(0.95 * 16.043e-3 + 0.05 * 28.013e-3)
    assert [each["code"] for each in result["warnings"]] == ["wobbe_out_of_range"]


def test_a_study_brings_its_own_inputs_and_method(solved, tmp_path):
    path = tmp_path / "study.json"
    storage.save(shipped_study().with_values({"reducer.method": "published", "reducer.supply_pressure": 4e5}), path)
    assert solved(str(path))["stage1_pressure"] == approx(257450, rel=1e-3)
    assert solved(str(path), "--method", "physical")["stage1_pressure"] == approx(147879, rel=1e-3)


@pytest.mark.parametrize(("setting", "words"), [("gas.CH4=0.5", "add up to"), ("throttle=3deg", "throttle is shut")])
def test_bad_input_exits_2_with_one_line(capsys, setting, words):
    assert cli.run(["solve", "reducer", "--set", setting]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert words in printed.err
