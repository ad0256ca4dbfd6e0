"""The best of several runs."""

import time


def timed(work, repeats, clock=time.process_time):
    times = []
    for _repeat in range(repeats):
        start = clock()
        result = work()
        times.append(clock() - start)
    return min(times), result
