"""The CNG reducer's part of a study."""

from pydantic import Field

from resources.translation import N_
from solvers.declare import METHODS, choice, part
from solvers.reducer import Reading, ReducerCase, SweepGrid, Wanted

MOST_READINGS = 200_000


class ReducerStudy(ReducerCase):
    """A case, with what the tab's other pages need."""

    method: str = choice("physical", N_("Method"), METHODS)
    sweep: SweepGrid = part(SweepGrid, N_("Sweep"))
    wanted: Wanted = part(Wanted, N_("Wanted pressure"))
    readings: tuple[Reading, ...] = Field((), max_length=MOST_READINGS)
