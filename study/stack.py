"""The inputs of the Stack test tab, other than the surveys."""

import base64
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from resources import kinds
from resources.translation import N_
from resources.units import MILLIMETRE_OF_WATER
from solvers.declare import Inputs, Origin, choice, number, part, text
from solvers.notices import InputError, notice
from solvers.stack import LimitSet, Site, Thresholds
from solvers.stack.readings import SAMPLING_RATE
from solvers.stack.sampling import USUAL_METER_FLOW
from study.limit_sets import shipped_limit_sets

_NOZZLE = N_("Nozzle")


class Planning(Inputs):
    stack: str = choice(
        "existing", N_("Stack"), {"existing": N_("Existing"), "modified": N_("Modified"), "other": N_("Another duct")}
    )
    site: Site = part(Site, N_("Ports"))
    meter_temperature: float = number(
        297.15, N_("Meter temperature"), kinds.TEMPERATURE, 233.15, 373.15, origin=Origin.ASSUMED, group=_NOZZLE
    )
    meter_flow: float = number(
        USUAL_METER_FLOW, N_("Meter flow"), SAMPLING_RATE, 1e-5, 2e-3, origin=Origin.PUBLISHED, group=_NOZZLE
    )
    orifice_constant: float = number(
        46.7 * MILLIMETRE_OF_WATER,
        N_("Orifice constant ΔH@"),
        kinds.WATER_COLUMN,
        50,
        2000,
        origin=Origin.ASSUMED,
        group=_NOZZLE,
    )
    nozzle_diameter: float | None = number(
        None,
        N_("Nozzle bore"),
        kinds.SMALL_LENGTH,
        5e-4,
        0.05,
        group=_NOZZLE,
        help=N_("Empty: the nearest usual size."),
    )


class Attachment(Inputs):
    """An image, or any other file such as a certificate, held as Base64."""

    name: str = text("", N_("Name"))
    content: str = ""

    @field_validator("content")
    @classmethod
    def _is_base64(cls, content: str) -> str:
        base64.b64decode(content, validate=True)
        return content

    @classmethod
    def of(cls, name: str, data: bytes) -> Self:
        return cls(name=name[-200:], content=base64.b64encode(data).decode())

    @property
    def data(self) -> bytes:
        return base64.b64decode(self.content)

    @property
    def is_image(self) -> bool:
        return self.content.startswith(("iVBORw0KGg", "/9j/"))  # the signatures of PNG and JPEG


def _entry(label: str, group: str, *, paragraph: bool = False) -> Any:
    return text("", label, group=group, paragraph=paragraph)


PARTS = (
    N_("1. The source"), N_("2. Location"), N_("3. Who measured"), N_("4. Introduction"), N_("5. Summary of results"),
    N_("6. Operation"), N_("7. Methods"), N_("8. Annexes"),
)  # fmt: skip


class ReportDetails(Inputs):
    """What TULAS Libro VI Anexo 3, 4.2.3.2 asks for besides the results."""

    responsible: str = _entry(N_("Person responsible"), PARTS[0])
    address: str = _entry(N_("Address"), PARTS[0])
    location: str = _entry(N_("Location"), PARTS[1], paragraph=True)
    neighbours: str = _entry(N_("Neighbouring properties"), PARTS[1], paragraph=True)
    laboratory: str = _entry(N_("Laboratory"), PARTS[2])
    testers: str = _entry(N_("Measured by"), PARTS[2])
    purpose: str = _entry(N_("Purpose"), PARTS[3], paragraph=True)
    observers: str = _entry(N_("Observers"), PARTS[3])
    process: str = _entry(N_("Process"), PARTS[5], paragraph=True)
    controls: str = _entry(N_("Emission controls"), PARTS[5], paragraph=True)
    operation: str = _entry(N_("Other operating facts"), PARTS[5], paragraph=True)
    equipment: str = _entry(N_("Equipment and calibrations"), PARTS[6], paragraph=True)
    deviations: str = _entry(N_("Deviations and their reasons"), PARTS[6], paragraph=True)
    logo: Attachment | None = None
    sketch_map: Attachment | None = None
    attachments: tuple[Attachment, ...] = ()


class StackStudy(Inputs):
    fuel_sulphur: float | None = number(
        None,
        N_("Fuel sulphur, analysed"),
        kinds.PERCENT,
        0,
        0.1,
        help=N_("For a limit set that limits sulphur in the fuel."),
    )
    thresholds: Thresholds = part(Thresholds, N_("Unconfirmed thresholds"), advanced=True)
    planning: Planning = Field(default_factory=Planning)
    limit_sets: tuple[LimitSet, ...] = Field(default_factory=shipped_limit_sets)
    chosen_limits: int = 0
    details: ReportDetails = Field(default_factory=ReportDetails)

    @model_validator(mode="after")
    def _a_set_is_chosen(self) -> Self:
        if not 0 <= self.chosen_limits < len(self.limit_sets):
            raise InputError("chosen_limits", notice("none_left", N_("At least one must remain.")))
        return self

    @property
    def limits(self) -> LimitSet:
        return self.limit_sets[self.chosen_limits]
