"""The gas that enters a line."""

from resources import kinds
from resources.translation import N_
from resources.units import HOUR, POUND, RPM, UNITS
from solvers.declare import Inputs, Origin, number
from solvers.flue_gas import AIR_MOLAR_MASS, Reading
from solvers.notices import Refusal, notice

MAKERS_TEMPERATURE = UNITS["°F"].to_si(900.0)
# lb/h by cylinders, for the highest rating with 10 % overload (Fairbanks Morse, 1995).
_SPEEDS = (720, 750, 900, 1000, 1200)
_SIZING_FLOWS = {
    12: (24030, 24934, 30000, 33280, 38369),
    16: (32041, 33246, 40000, 44375, 51158),
    18: (38947, 40303, 48597, 53958),
}


class Flow(Inputs):
    """The defaults are Lago Agrio ALCO 1 in July 2010."""

    mass_flow: float = number(3.36045, N_("Exhaust flow"), kinds.MASS_FLOW, 1e-3, 200, origin=Origin.MEASURED)
    temperature: float = number(550.9, N_("Gas temperature"), kinds.TEMPERATURE, 233.15, 1500, origin=Origin.MEASURED)
    molar_mass: float = number(0.028531, N_("Molar mass"), kinds.MOLAR_MASS, 0.018, 0.04, origin=Origin.MEASURED)
    ambient_pressure: float = number(
        99058.52, N_("Barometric pressure"), kinds.BAROMETRIC_PRESSURE, 5e4, 1.1e5, origin=Origin.MEASURED
    )
    ambient_temperature: float = number(
        301.3, N_("Ambient temperature"), kinds.TEMPERATURE, 233.15, 334.15, origin=Origin.MEASURED
    )


def surveyed_flow(reading: Reading, bore: float) -> Flow:
    """`bore` is where the pitot stood. The stack's temperature is taken for the inlet's."""
    return Flow(
        mass_flow=reading.mass_flow(bore),
        temperature=reading.stack_temperature,
        molar_mass=reading.molar_mass,
        ambient_pressure=reading.barometric_pressure,
        ambient_temperature=reading.ambient_temperature,
    )


def makers_flow(cylinders: int, speed: float, ambient_pressure: float, ambient_temperature: float) -> Flow:
    """The flow for which the maker sizes an ALCO 251's line, as air at 900 °F.

    It is interpolated in speed, and carried up to 60 rpm past the table: the V18's stops at 1000 rpm.
    """
    flows, rpm = _SIZING_FLOWS.get(cylinders, ()), speed / RPM
    if not flows or not _SPEEDS[0] - 60 <= rpm <= _SPEEDS[len(flows) - 1] + 60:
        message = N_(
            "The maker gives a sizing flow only for 12, 16 and 18 cylinders, from 720 to 1200 rpm (V18: 1000)."
        )
        raise Refusal(notice("no_makers_flow", message))
    high = next((index for index in range(1, len(flows)) if rpm <= _SPEEDS[index]), len(flows) - 1)
    share = (rpm - _SPEEDS[high - 1]) / (_SPEEDS[high] - _SPEEDS[high - 1])
    return Flow(
        mass_flow=(flows[high - 1] + share * (flows[high] - flows[high - 1])) * POUND / HOUR,
        temperature=MAKERS_TEMPERATURE,
        molar_mass=AIR_MOLAR_MASS,
        ambient_pressure=ambient_pressure,
        ambient_temperature=ambient_temperature,
    )
