"""The figures of a run, each from every step that it spans."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from solvers.notices import Progress
from solvers.regulator.inputs import RegulatorCase
from solvers.regulator.result import BAND, STILL, USABLE
from solvers.regulator.trace import Array, Trace

_SETTLED = 0.001  # of the set pressure
_SHORTEST_RUN = 3.0  # s, for the two windows
_LOWEST_FREQUENCY = 2.0  # Hz
_MOST_SPECTRUM_POINTS = 120_000


class Window(NamedTuple):
    area: float
    amplitude: float
    frequency: float


def measured(case: RegulatorCase, trace: Trace, progress: Progress) -> dict[str, Any]:
    """By the names of `RegulatorResult`. Those that do not apply are left out."""
    end, nominal, step = trace.duration, case.set_pressure, trace.time_step
    reached = trace.crossing("pressure", lambda p: p >= (1 - BAND) * nominal)
    usable = trace.crossing("pressure", lambda p: p >= USABLE * nominal, last=True)
    last = trace.samples(trace.steps, trace.steps)
    final = _mean_pressure(trace, end - 0.1, end)
    figures = {
        "response_time": None if reached is None else reached * step,
        "final_pressure": final,
        "peak_pressure": trace.extremes("pressure", 0, trace.steps)[1],
        "travel": trace.travel,
        "gas_used": trace.final_state[4],
        "final_supply_pressure": float(last["supply_pressure"][0]),
        "usable_time": (usable or 0) * step,
    }
    if case.thermal:
        figures |= {f"final_{name}": float(last[name][0]) for name in ("supply_temperature", "ullage_temperature")}
    if case.duration >= _SHORTEST_RUN:
        low, high = trace.extremes("pressure", *trace.steps_within(1, end))
        figures |= {"minimum_pressure": low, "maximum_pressure": high, "pressure_range": (high - low) / nominal}
        windows = {"initial": _window(trace, 1, 2, progress), "final": _window(trace, end - 1, end, progress)}
        for when, window in windows.items():
            figures |= {f"{when}_{name}": value for name, value in window._asdict().items()}
        figures["wear_indicator"] = sum(each.amplitude * each.frequency for each in windows.values()) * case.duration
    if case.mass_demand and case.demand_time >= 0.1:
        change = case.demand_time
        low, high = trace.extremes("pressure", *trace.steps_within(change, end))
        unsettled = trace.crossing("pressure", lambda p: abs(p - final) > _SETTLED * nominal, last=True)
        figures |= {
            "pressure_before": _mean_pressure(trace, change - 0.1, change),
            "lowest_after": low,
            "highest_after": high,
            "settling_time": max((unsettled or 0) * step - change, 0.0),
        }
    return figures


def _mean_pressure(trace: Trace, start: float, end: float) -> float:
    first, last = trace.steps_within(start, end)
    return sum(float(piece["pressure"].sum()) for piece in trace.pieces(first, last)) / (last - first + 1)


def _window(trace: Trace, start: float, end: float, progress: Progress) -> Window:
    """The lift about its least-squares line. A window too long to hold is run twice, piece by piece, and its
    spectrum is that of short means."""
    first, last = trace.steps_within(start, end)
    count = last - first + 1
    block = math.ceil(count / _MOST_SPECTRUM_POINTS)
    size = _MOST_SPECTRUM_POINTS // block * block

    def pieces() -> Iterator[tuple[Array, Array, float]]:
        for index, piece in enumerate(trace.pieces(first, last, size)):
            progress(1.0)
            from_middle = np.arange(len(piece["lift"])) + (index * size - (count - 1) / 2)
            yield from_middle, piece["lift"], float(piece["valve_area"].sum())

    held: Iterable[tuple[Array, Array, float]] = list(pieces()) if block == 1 else ()
    sums = np.sum([(lift.sum(), (place * lift).sum(), area) for place, lift, area in held or pieces()], axis=0)
    mean, slope, area = sums / (count, count * (count**2 - 1) / 12, count)
    low, high, means = math.inf, -math.inf, []
    for place, lift, _area in held or pieces():
        residual = lift - mean - slope * place
        low, high = min(low, residual.min()), max(high, residual.max())
        means.append(residual[: len(residual) // block * block].reshape(-1, block).mean(1))
    frequency = _strongest(np.concatenate(means), block * trace.time_step) if high - low >= STILL else 0.0
    return Window(float(area), float(high - low), frequency)


def _strongest(signal: Array, interval: float) -> float:
    # Rounded up, since a length with a large prime factor takes ten times the memory.
    padded = math.ceil(8 * len(signal) / 4096) * 4096
    spectrum = np.abs(np.fft.rfft(signal * np.hanning(len(signal)), padded))
    lowest = math.ceil(_LOWEST_FREQUENCY * padded * interval)
    return (lowest + int(spectrum[lowest:].argmax())) / (padded * interval)
