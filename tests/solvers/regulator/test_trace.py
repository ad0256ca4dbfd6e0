"""What is found from checkpoints and bins must equal what one unbroken record of every step gives."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import signal

from solvers.regulator import RegulatorCase, metrics, solve
from solvers.regulator.model import CHANNELS

CASE = RegulatorCase(kind="single_dome", duration=8, thermal=True)
STEP = CASE.time_step


@pytest.fixture(scope="module")
def result():
    return solve(CASE)


@pytest.fixture(scope="module")
def record(result):
    return result.trace.samples(0, CASE.steps)


def test_the_figures_come_from_every_step(result, record):
    p, x = record["pressure"], record["lift"]
    assert result.response_time == np.argmax(p >= 0.98 * 30e5) * STEP
    assert (result.peak_pressure, result.minimum_pressure) == (p.max(), p[20000:].min())
    assert result.final_pressure == approx(p[-2001:].mean(), rel=1e-12)
    assert result.travel == approx(np.abs(np.diff(x)).sum(), rel=1e-10)
    assert result.initial_area == approx(record["valve_area"][20000:40001].mean(), rel=1e-12)
    residual = signal.detrend(x[-20001:])
    frequencies, power = signal.periodogram(residual, 1 / STEP, "hann", 8 * len(residual))
    assert result.final_amplitude == approx(np.ptp(residual), rel=1e-9)
    assert result.final_frequency == approx(frequencies[power.argmax()], abs=0.13)


def test_a_window_too_long_to_hold_gives_the_same(result, monkeypatch):
    monkeypatch.setattr(metrics, "_MOST_SPECTRUM_POINTS", 7000)
    pieced = solve(CASE)
    assert (pieced.final_amplitude, pieced.final_area) == approx((result.final_amplitude, result.final_area), rel=1e-9)
    assert pieced.final_frequency == approx(result.final_frequency, abs=0.13)


@given(st.sampled_from(CHANNELS), st.integers(0, CASE.steps), st.integers(0, 17), st.integers(4, 3000))
def test_any_zoom_shows_true_points_and_loses_no_extreme(result, record, channel, first, power, points):
    last = min(first + 2**power - 1, CASE.steps)
    times, values = result.trace.curve(channel, first * STEP, last * STEP, points)
    steps, true = np.rint(times / STEP).astype(int), record[channel][first : last + 1]
    assert (steps[0], steps[-1]) == (first, last)
    assert np.all(np.diff(steps) > 0)
    assert np.array_equal(values, record[channel][steps])
    assert (values.min(), values.max()) == (true.min(), true.max()) == result.trace.extremes(channel, first, last)
    assert len(values) == len(true) if len(true) <= points else len(values) <= points


@pytest.mark.parametrize(("start", "end", "time"), [(-9, -5, 0), (20, 1e300, 8)])
def test_a_view_off_the_run_gives_its_nearest_end(result, start, end, time):
    assert result.trace.curve("lift", start, end)[0] == approx([time])


@pytest.mark.parametrize("steps", [63, 64, 65, 128])
def test_the_last_step_counts_wherever_the_bins_end(steps):
    rising = solve(RegulatorCase(duration=steps * STEP))
    assert rising.peak_pressure == rising.trace.final_state[2]


def test_memory_does_not_grow_with_the_run(result):
    def peak(**values):
        tracemalloc.start()
        solve(RegulatorCase(**values)).trace.curve("lift")
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(duration=150, supply_volume=2) < 1.2 * peak(duration=30) < 20e6
