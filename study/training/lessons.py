"""A lesson, and what the solver does as its input moves."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from resources import display
from resources.units import Kind
from solvers.declare import Declaration, Inputs
from solvers.notices import Progress, Refusal
from study.training.models import MODELS, Solved, solve

_SWEEP_STEPS = 25
_FAR_ENOUGH = 0.95  # a slider moves in round steps, which may stop short of the end


@dataclass(frozen=True)
class Words:
    """A trainer's text. A missing language falls back on the other."""

    en: str = ""
    es: str = ""

    def __str__(self) -> str:
        return getattr(self, display.current().language) or self.en or self.es


@dataclass(frozen=True)
class Plot:
    """One of the model's pictures, or outputs against the input that moves, with an optional line across."""

    picture: str = ""
    outputs: tuple[str, ...] = ()
    title: Words = Words()
    line: float | None = None
    line_name: Words = Words()


@dataclass(frozen=True)
class Lesson:
    """`name` is its file's stem. The right choice claims that `output` ends within `bounds` of where it began."""

    name: str
    model: str
    title: Words
    summary: Words
    introduction: Words
    question: Words
    choices: tuple[Words, ...]
    answer: int  # an index into `choices`
    output: str
    measure: str  # "ratio" or "change"
    bounds: tuple[float, float]
    rig: Inputs  # at the start of the move
    input: str
    declaration: Declaration  # of `input`
    start: float
    end: float
    figures: tuple[str, ...]
    plots: tuple[Plot, ...]
    why: Words
    in_practice: Words

    @property
    def outputs(self) -> Mapping[str, Declaration]:
        return MODELS[self.model].outputs

    @property
    def kind(self) -> Kind:
        assert self.declaration.kind
        return self.declaration.kind

    def kind_of(self, output: str) -> Kind:
        kind = self.outputs[output].kind
        assert kind
        return kind

    @property
    def slider(self) -> Declaration:
        low, high = sorted((self.start, self.end))
        return replace(self.declaration, low=low, high=high, slider=True, optional=False, origin=None)

    def share(self, value: float) -> float:
        """How much of the move has been made."""
        return (value - self.start) / (self.end - self.start)

    def is_far_enough(self, value: float) -> bool:
        return self.share(value) >= _FAR_ENOUGH

    def at(self, value: float) -> Solved:
        is_whole = self.declaration.editor == "integer"
        return solve(self.model, self.rig.with_values({self.input: round(value) if is_whole else value}))

    def solver_agrees(self) -> bool:
        """With the choice that the file calls right."""
        first, last = (self.at(value)[self.output] for value in (self.start, self.end))
        if first is None or last is None or (self.measure == "ratio" and first == 0):
            return False
        return self.bounds[0] <= (last / first if self.measure == "ratio" else last - first) <= self.bounds[1]

    def sweep(self, share: float, progress: Progress) -> list[tuple[float, Solved | None]]:
        """In even steps over that share of the move. None stands where the solver has no answer."""
        steps = [step / _SWEEP_STEPS for step in range(_SWEEP_STEPS + 1) if step <= share * _SWEEP_STEPS]
        points: list[tuple[float, Solved | None]] = []
        for step in steps:
            progress(len(points) / len(steps))
            value = self.start + (self.end - self.start) * step
            try:
                points.append((value, self.at(value)))
            except Refusal:
                points.append((value, None))
        return points
