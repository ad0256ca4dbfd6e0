"""Method 1's rules for the place of the sampling ports. Distances are in bores of straight duct."""

LEAST_BEFORE, LEAST_AFTER = 2.0, 0.5
IDEAL_BEFORE, IDEAL_AFTER = 8.0, 2.0
LEAST_BORE, SMALL_BORE = 0.30, 0.61  # m
ROUNDING = 1e-9

# Least bores before and after the ports, then the points for particulate (Figure 1-1) and for velocity (Figure 1-2).
BANDS = ((2.0, 0.5, 24, 16), (5.0, 1.25, 20, 16), (6.0, 1.5, 16, 12), (7.0, 1.75, 12, 12), (8.0, 2.0, 8, 8))


def required_points(
    before: float, after: float, bore: float, *, particulate: bool = True, rectangular: bool = False
) -> int | None:
    """The fewest traverse points, or None where Method 1 does not apply.

    `before` runs from the last disturbance to the ports and `after` from them to the next one; `bore` is in metres.

    >>> required_points(8, 2, 0.54), required_points(3.9, 1, 0.44), required_points(1.9, 2, 0.44)
    (8, 24, None)
    """
    met = [band for band in BANDS if before >= band[0] - ROUNDING and after >= band[1] - ROUNDING]
    if not met or bore < LEAST_BORE - ROUNDING:
        return None
    count = met[-1][2 if particulate else 3]
    if bore > SMALL_BORE + ROUNDING:
        count = max(count, 12)
    return {24: 25, 8: 9}.get(count, count) if rectangular else count


def best_port(straight: float) -> float | None:
    """Bores from the start of a straight run of `straight` bores to the ports that need the fewest points.

    Every band asks for four times as much before the ports as after them. None if the run is too short.

    >>> best_port(10.0), best_port(2.4)
    (8.0, None)
    """
    return 0.8 * straight if straight >= LEAST_BEFORE + LEAST_AFTER - ROUNDING else None
