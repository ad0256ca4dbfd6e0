"""Brings a survey's gases to shares by volume: bounds given as <LD, and concentrations given in mg/Nm³."""

import numpy as np

from resources.translation import N_, _
from resources.units import ZERO_CELSIUS, Amount
from solvers.flue_gas import OXYGEN_IN_AIR
from solvers.notices import Refusal, notice
from solvers.stack import Analyser
from solvers.stack.analyser import ANALYSED
from solvers.stack.moisture import molar_volume
from solvers.stack.sampling import MOLAR_MASSES
from study.importing.fields import Choices, Question
from study.importing.numbers import State, typed_number
from study.importing.quantities import Quantity, check_range
from study.importing.tables import Table

LABORATORY = ("particulate", "polycyclic_aromatics", "volatile_organics")
_LIMITS = {State.UNDETECTED: "detection", State.UNQUANTIFIED: "quantification"}


def fill_limits(table: Table, analyser: Analyser) -> None:
    """<LD and <LC become the analyser's limit, as an upper bound."""
    for name, quantity in table.quantities.items():
        for state, limit in _LIMITS.items():
            if not quantity.field.bounded or not (cells := quantity.states == state).any():
                continue
            gases = ("nitric_oxide", "nitrogen_dioxide") if name == "nitrogen_oxides" else (name,)
            if gases[0] not in ANALYSED:
                reason = notice("no_limit", N_("“{text}” does not give the limit. Write it as a number, such as <0.5."))
                quantity.reject(cells, reason, table)
                continue
            value = sum(getattr(analyser.range_of(gas), limit) for gas in gases)
            quantity.values[cells], quantity.states[cells] = value, State.BELOW
            assert quantity.field.kind
            message = N_(
                "“{text}” under “{heading}” was read as less than {limit}, the limit of the survey's analyser."
            )
            text, amount = quantity.column.cells.text(int(cells.argmax())), Amount(value, quantity.field.kind)
            table.notes.append(notice("limit_used", message, text=text, heading=quantity.column.heading, limit=amount))


def convert_masses(table: Table, choices: Choices) -> dict[str, float | None]:
    """Converts the gases in mg/Nm³. Laboratory results stay as they are: their basis is returned, as `Run` takes it."""
    present = [each for each in table.quantities.values() if (each.states <= State.ABOVE).any()]
    gases = [each for each in present if each.by_mass]
    results = [each for each in present if each.field.name in LABORATORY and not table.column("laboratory_temperature")]
    if not gases and not results:
        return {}
    temperature, oxygen = _basis(table, gases + results, choices)
    for quantity in gases:
        if temperature is None:
            quantity.values[:] = np.nan
            continue
        quantity.values = quantity.values * molar_volume(temperature) / MOLAR_MASSES[quantity.field.name]
        if oxygen is not None:
            _undo_correction(table, quantity, oxygen)
        check_range(quantity, table)
    if temperature is None:
        for quantity in results:
            quantity.values[:] = np.nan
    return {"laboratory_temperature": temperature, "laboratory_oxygen": oxygen} if results and temperature else {}


def _basis(table: Table, quantities: list[Quantity], choices: Choices) -> tuple[float | None, float | None]:
    """The normal temperature and the reference O2. The temperature is None until both are answered."""
    about = tuple(each.field.name for each in quantities)
    headings = ", ".join(each.column.heading for each in quantities)
    text = notice("mass_temperature", N_("At which temperature is the Nm³ of “{headings}”?"), headings=headings)
    options = {degrees: f"{degrees} °C" for degrees in ("0", "20", "25")}
    degrees = table.ask(Question("mass_temperature", text, options, about=about), choices)
    text = notice("mass_oxygen", N_("Is “{headings}” already corrected for oxygen?"), headings=headings)
    options = {"measured": _("No, as measured")}
    options |= {share: _("Yes, to {share} % O2").format(share=share) for share in ("3", "5", "7", "11", "15", "18")}
    share = table.ask(Question("mass_oxygen", text, options, about=about), choices)
    if not degrees or not share:
        return None, None
    temperature, oxygen = typed_number(degrees), None if share == "measured" else typed_number(share) / 100
    if temperature > 30 or not 0.01 <= (oxygen or 0.01) <= 0.2:
        message = N_("The normal temperature must be from 0 to 30 °C, and the reference O2 from 1 to 20 %.")
        raise Refusal(notice("bad_basis", message))
    return temperature + ZERO_CELSIUS, oxygen


def _undo_correction(table: Table, quantity: Quantity, reference: float) -> None:
    oxygen = table.quantities["oxygen"].values if "oxygen" in table.quantities else np.full(1, np.nan)
    if quantity.column.single and len(oxygen) > 1:
        oxygen = np.full(1, np.nanmean(oxygen) if not np.isnan(oxygen).all() else np.nan)
    reason = notice("no_oxygen", N_("“{text}” is corrected for oxygen, and its row has no O2 to undo that with."))
    quantity.reject(np.isnan(oxygen) & ~np.isnan(quantity.values), reason, table)
    quantity.values = quantity.values * (OXYGEN_IN_AIR - oxygen) / (OXYGEN_IN_AIR - reference)
