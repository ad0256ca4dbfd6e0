"""Bracketed root finding that starts from its last answer.

The stages nest three searches, so their cost is the cube of the steps that each takes. A library's Brent starts afresh
from the whole bracket every time; starting from the last root and slope takes three or four steps instead of ten.
"""

import math
from collections.abc import Callable

_MOST_STEPS = 200


class Search:
    """Finds where a function falls through zero, by secant steps inside a bracket, with bisection when they stall."""

    def __init__(self, tolerance: float) -> None:
        self.tolerance = tolerance
        self._root = math.inf
        self._slope = 0.0

    def __call__(self, function: Callable[[float], float], low: float, high: float) -> float:
        """The root within the tolerance. Gives `high` if the function is positive there, and `low` if negative.

        >>> round(Search(1e-9)(lambda x: 2 - x * x, 0, 2), 6)
        1.414214
        """
        tolerance = self.tolerance + 1e-15 * abs(high)
        x = high if self._root > high else max(self._root, low)
        slope = self._slope
        above = below = 0.0  # the values at `low` and `high`; an end is evaluated only when a step reaches it
        last_x = last_y = 0.0
        step = step_before = math.inf
        for count in range(_MOST_STEPS):
            y = function(x)
            if y > 0:
                low, above = x, y
            elif y < 0:
                high, below = x, y
            else:
                break
            if high - low <= tolerance:
                if above and below:
                    x = low + (high - low) * above / (above - below)
                break
            if count:
                slope = (y - last_y) / (x - last_x)
            last_x, last_y = x, y
            move = -y / slope if slope < 0 else math.copysign(math.inf, y)
            if abs(move) < tolerance / 2:
                move = math.copysign(tolerance / 2, y)  # far enough to close the bracket
            stalled = count > 3 and abs(move) > step_before / 2
            if low < x + move < high and not stalled:
                x += move
            elif above and below:
                x = (low + high) / 2
            else:
                x = high if above else low
            step_before, step = step, abs(x - last_x)
        self._root, self._slope = x, slope
        return x
