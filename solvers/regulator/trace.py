"""Every step of a run, in a few megabytes however long it is.

The run is cut into bins. Each keeps the state at its start and every channel's extremes, so any stretch can be run
again, bit for bit, and any extreme or crossing can be found by running one or two bins.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from resources import kinds
from resources.translation import N_
from resources.units import Amount
from solvers.notices import InputError, Progress, notice
from solvers.regulator.inputs import RegulatorCase
from solvers.regulator.kernels import march
from solvers.regulator.model import CHANNELS, HIGH, HIGH_STEP, LOW, LOW_STEP, State, prepared

Array = NDArray[np.floating[Any]]
_MOST_BINS, _SMALLEST_BIN = 8192, 64
_BETWEEN_CALLS = 100_000  # steps from one call of `progress` to the next
_NO_SAMPLES = np.empty((len(CHANNELS), 0))


class Trace:
    """Runs the case. Steps count from 0 to `steps`, ranges include both ends, and a channel is one of `CHANNELS`."""

    def __init__(self, case: RegulatorCase, progress: Progress) -> None:
        self._model, state = prepared(case)
        self.time_step, self.steps, self.travel = case.time_step, case.steps, 0.0
        self._size = size = max(_SMALLEST_BIN, math.ceil(self.steps / _MOST_BINS))
        self._starts, self._bins = _tables(self.steps // size + 1)
        batch = math.ceil(_BETWEEN_CALLS / size) * size
        for first in range(0, self.steps, batch):
            progress(first / self.steps)
            count, index = min(batch, self.steps - first), first // size
            tables = self._starts[index:], self._bins[index:]
            state, sound, travel = march(self._model, state, first, count, size, *tables, _NO_SAMPLES)
            if sound < count:
                message = N_("The calculation diverged at {time}, so there are no results. Use a smaller time step.")
                time = Amount((first + sound + 1) * self.time_step, kinds.TIME)
                raise InputError("time_step", notice("diverged", message, time=time))
            self.travel += travel
        self.final_state = state
        # The loop sees each state as it leaves it, so the last bin still lacks the last state.
        if self.steps % size == 0:
            self._starts[-1] = state
        self._bins[-1] = self._binned(self.steps // size * size, self.steps, size)[0]

    @property
    def duration(self) -> float:
        return self.steps * self.time_step

    def steps_within(self, start: float, end: float) -> tuple[int, int]:
        """The first and the last step from one time to another."""
        last = min(math.floor(end / self.time_step + 1e-6), self.steps)
        return min(max(math.ceil(start / self.time_step - 1e-6), 0), last), last

    def samples(self, first: int, last: int) -> dict[str, Array]:
        """Every channel at every step. Its memory is in proportion to the range."""
        count = last - first + 1
        samples = np.empty((len(CHANNELS), count))
        march(self._model, self._state_at(first), first, count, count, *_tables(1), samples)
        return dict(zip(CHANNELS, samples, strict=True))

    def pieces(self, first: int, last: int, size: int = _BETWEEN_CALLS * 2) -> Iterator[dict[str, Array]]:
        """`samples`, `size` steps at a time."""
        for start in range(first, last + 1, size):
            yield self.samples(start, min(start + size - 1, last))

    def extremes(self, channel: str, first: int, last: int) -> tuple[float, float]:
        bins = self._covering(first, last)[:, CHANNELS.index(channel)]
        return float(bins[:, LOW].min()), float(bins[:, HIGH].max())

    def crossing(self, channel: str, holds: Callable[[Array], Any], *, last: bool = False) -> int | None:
        """The first or the last step at which a value is beyond a threshold, as `holds` tells for an array."""
        bins, end = self._bins[:, CHANNELS.index(channel)], -1 if last else 0
        found = np.flatnonzero(holds(bins[:, LOW]) | holds(bins[:, HIGH]))
        if not found.size:
            return None
        start = int(found[end]) * self._size
        values = self.samples(start, min(start + self._size - 1, self.steps))[channel]
        return start + int(np.flatnonzero(holds(values))[end])

    def curve(self, channel: str, start: float = 0, end: float = math.inf, points: int = 2000) -> tuple[Array, Array]:
        """Times and values to plot: every step if they fit in `points`, or else each bin's lowest and highest.

        Plain subsampling would turn chatter into a false slow wave.
        """
        first = math.floor(min(max(start / self.time_step + 1e-6, 0), self.steps))
        last = math.ceil(min(max(end / self.time_step - 1e-6, first), self.steps))
        count, wanted = last - first + 1, max(points // 2 - 1, 1)
        if count <= points:
            return np.arange(first, last + 1) * self.time_step, self.samples(first, last)[channel]
        is_wide = count >= wanted * self._size
        bins = self._covering(first, last) if is_wide else self._binned(first, last, math.ceil(count / wanted))
        steps, values = _merged(bins[:, CHANNELS.index(channel)], wanted)
        ends = [self.samples(step, step)[channel][0] for step in (first, last)]
        steps, order = np.unique(np.append(steps, (first, last)), return_index=True)
        return steps * self.time_step, np.append(values, ends)[order]

    def _state_at(self, step: int) -> State:
        index, count = divmod(step, self._size)
        start = tuple(self._starts[index].tolist())
        return march(self._model, start, step - count, count, self._size, *_tables(1), _NO_SAMPLES)[0]

    def _binned(self, first: int, last: int, size: int) -> Array:
        starts, bins = _tables((last - first) // size + 1)
        march(self._model, self._state_at(first), first, last - first + 1, size, starts, bins, _NO_SAMPLES)
        return bins

    def _covering(self, first: int, last: int) -> Array:
        """Bins that cover the range exactly: the kept ones, and a part of one at each end."""
        size = self._size
        inner, outer = first // size + 1, last // size
        if inner > outer:
            return self._binned(first, last, size)
        head, tail = self._binned(first, inner * size - 1, size), self._binned(outer * size, last, size)
        return np.concatenate([head, self._bins[inner:outer], tail])


def _tables(count: int) -> tuple[Array, Array]:
    return np.zeros((count, 8)), np.zeros((count, len(CHANNELS), 4))


def _merged(bins: Array, most: int) -> tuple[Array, Array]:
    """The steps and values of the extremes in at most `most` groups of bins."""
    size = math.ceil(len(bins) / most)
    groups = np.pad(bins, ((0, -len(bins) % size), (0, 0)), mode="edge").reshape(-1, size, 4)
    rows = np.arange(len(groups))
    lows, highs = groups[rows, groups[:, :, LOW].argmin(1)], groups[rows, groups[:, :, HIGH].argmax(1)]
    return np.append(lows[:, LOW_STEP], highs[:, HIGH_STEP]), np.append(lows[:, LOW], highs[:, HIGH])
