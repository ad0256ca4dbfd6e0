"""One figure of ours beside someone else's."""

from dataclasses import dataclass

from resources.units import Kind


@dataclass(frozen=True)
class Comparison:
    """Texts are already translated. Values are in SI.

    `tolerance` is absolute. None marks a figure that cannot be reproduced or is only a rough guide; `note` says which.
    """

    case: str
    source: str
    kind: Kind
    reference: float
    ours: float
    tolerance: float | None
    note: str = ""

    @property
    def holds(self) -> bool:
        return self.tolerance is None or abs(self.ours - self.reference) <= self.tolerance
