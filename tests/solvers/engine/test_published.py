import csv

import numpy as np
import pytest
from pytest import approx

from resources import FOLDER
from resources.units import DEGREE, DRUM, HORSEPOWER, HOUR, INCH_OF_WATER, RPM
from solvers.engine import EngineModel, OperatingPoint, solve
from solvers.notices import InputError, Refusal


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


STATIONS = {row["station"]: row for row in rows(FOLDER / "data" / "stations.csv")}
PUBLISHED = rows(FOLDER / "data" / "published-results.csv")
WORKED = {"ambient_temperature": 302.3, "backpressure": 1611.693, "fuel_air_ratio": 0.04222}


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['station']} {row['engine']}")
def test_the_sources_tables(row):
    station = STATIONS[row["station"]]
    point = OperatingPoint(
        model=EngineModel(cylinders=int(station["cylinders"])),
        speed=float(station["operating_rpm"]) * RPM,
        ambient_temperature=float(row["ambient_K"]),
        ambient_pressure=float(station["barometric_pressure_Pa"]),
        boost_ratio=float(station["published_boost_ratio"]),
        fuel_air_ratio=float(station["published_fuel_air_ratio"]),
    )
    existing, modified = (
        solve(point.changed(backpressure=float(row[f"total_{line}_inH2O"]) * INCH_OF_WATER), "published")
        for line in ("existing", "modified")
    )
    assert existing.brake_power / HORSEPOWER == approx(float(row["power_existing_hp"]), rel=1e-3)
    assert (existing.brake_power - modified.brake_power) / HORSEPOWER == approx(float(row["power_lost_hp"]), rel=0.09)
    assert existing.brake_efficiency == approx(float(row["efficiency_pct"]) / 100, abs=0.009)
    assert existing.indicated_work == approx(float(row["indicated_work_kJ"]) * 1e3, rel=1e-3)
    assert existing.exhaust_pressure == approx(float(row["exhaust_pressure_kPa"]) * 1e3, rel=1e-4)
    if row["fuel_drums_h"]:
        assert existing.fuel_volume_flow * HOUR / DRUM == approx(float(row["fuel_drums_h"]), rel=2e-3)


def test_the_worked_case_to_its_last_digit():
    result = solve(OperatingPoint(**WORKED), "published", traces=True)
    works = result.compression_work, result.expansion_work, result.indicated_work
    assert [work / 16 for work in works] == approx([-7649.9, 22008.7, 14401.9], abs=0.05)
    assert result.peak_pressure == approx(83.45e5, abs=500)
    assert result.peak_temperature == approx(1697.3, abs=0.05)
    assert (result.traces.pressure.argmax(), result.traces.temperature.argmax()) == (374, 383)


def test_the_traces_add_up_to_the_figures():
    result = solve(OperatingPoint(**WORKED), "published", traces=True)
    traces = result.traces
    assert traces.angle[[0, -1]] == approx([0, 720 * DEGREE])
    assert 16 * traces.work[-1] == approx(result.indicated_work)
    assert traces.burnt[-1] == approx(0.906)
    assert np.trapezoid(traces.heat_release_rate, traces.angle) == approx(traces.heat_released[-1], rel=2e-3)
    assert np.trapezoid(traces.wall_loss_rate, traces.angle) == approx(traces.wall_loss[-1])


def test_a_mixture_too_lean_to_turn_the_engine_is_refused():
    with pytest.raises(Refusal, match="fuel-air ratio"):
        solve(OperatingPoint(fuel_air_ratio=0.005, boost_ratio=1, backpressure=3e4), "published")


def test_an_unknown_method_is_refused_by_name():
    with pytest.raises(InputError, match="physical, published"):
        solve(OperatingPoint(), "quick")
