"""The regulator's speed beside the same loop interpreted, its memory, and how soon it zooms and cancels.

python -m tests.benchmarks.regulator

The baseline is the kernels' own source on plain Python floats, run for the whole 60 s. The compiled figure is all of
`solve`, metrics included.
"""

import os
import tempfile
import threading
import time
from functools import partial
from unittest.mock import patch

import numpy as np
import psutil

from solvers.regulator import RegulatorCase, solve
from solvers.regulator.model import CHANNELS, prepared
from tests.benchmarks.timing import timed


def compiled_and_interpreted(case, turns=20):
    """Mean seconds for the whole case. They take turns, so that a busy machine slows both alike."""
    from solvers.regulator import kernels

    plain = {name: kernel.py_func for name, kernel in vars(kernels).items() if hasattr(kernel, "py_func")}
    (model, state), count = prepared(case), case.steps // turns
    tables = np.zeros((count, 8)), np.zeros((count, len(CHANNELS), 4)), np.empty((len(CHANNELS), 0))
    ours = baseline = 0
    for turn in range(turns):
        seconds, result = timed(partial(solve, case), 1)
        ours += seconds / turns
        with patch.multiple(kernels, **plain):
            seconds, (state, *_rest) = timed(partial(kernels.march, model, state, turn * count, count, 150, *tables), 1)
        baseline += seconds
    assert abs(state[4] / result.gas_used - 1) < 1e-6
    return ours, baseline


def extra_memory(work):
    """The most that the process's resident memory rises while `work` runs [MB]."""
    process, done = psutil.Process(), threading.Event()
    sizes = [process.memory_info().rss]

    def watch():
        while not done.wait(0.002):
            sizes.append(process.memory_info().rss)

    watcher = threading.Thread(target=watch)
    watcher.start()
    result = work()
    done.set()
    watcher.join()
    return (max(sizes) - sizes[0]) / 1e6, result


def longest_wait_to_cancel(case):
    calls = [time.perf_counter()]
    solve(case, lambda share: calls.append(time.perf_counter()))
    return max(np.diff([*calls, time.perf_counter()]))


def main():
    case, chattering = RegulatorCase(), RegulatorCase(kind="single_dome")
    loading, _result = extra_memory(lambda: solve(case.changed(duration=0.01)))
    memory, _result = extra_memory(lambda: solve(chattering))
    print(
        f"Memory, 60 s: {memory:.0f} MB, after {loading:.0f} MB to load numba; "
        f"{(memory + loading) / 200:.2f} of the 200 MB allowed"
    )

    ours, baseline = compiled_and_interpreted(case)
    print(
        f"60 s case: {ours * 1e3:.0f} ms; the same loop interpreted {baseline:.1f} s; {baseline / ours:.0f} times "
        f"faster (target 200); {ours / 0.5:.2f} of the 0.5 s expected"
    )
    print(f"Longest wait to cancel: {longest_wait_to_cancel(chattering) * 1e3:.0f} ms")

    for name, changes in (
        ("2500 s", {"duration": 2500, "supply_volume": 12}),
        ("5 s", {"duration": 5, "time_step": 1e-7}),
    ):
        longest = chattering.changed(**changes)
        memory, (seconds, result) = extra_memory(lambda run=longest: timed(lambda: solve(run), 1))
        spans = longest.duration * np.geomspace(1e-5, 1, 16)
        zoom = max(timed(lambda span=span, trace=result.trace: trace.curve("lift", 0, span), 1)[0] for span in spans)
        print(
            f"50 million steps in {name}: {seconds:.1f} s, {seconds / ours / (50 / 1.2):.2f} times the 60 s case's "
            f"time a step; {memory:.0f} MB more; slowest zoom {zoom * 1e3:.0f} ms"
        )


if __name__ == "__main__":
    os.environ.setdefault("STATIONLAB_HOME", os.path.join(tempfile.gettempdir(), "stationlab-tests"))
    main()
