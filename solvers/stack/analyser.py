"""The gas analyser's working ranges."""

from typing import Any, NamedTuple

from resources.translation import N_
from solvers.declare import Inputs, Origin, flag, number
from solvers.stack.readings import PPM

ANALYSED = ("carbon_monoxide", "nitric_oxide", "nitrogen_dioxide", "sulphur_dioxide")
_DETECTION, _QUANTIFICATION, _UPPER = N_("Detection limit"), N_("Quantification limit"), N_("Upper limit")


class Range(NamedTuple):
    detection: float
    quantification: float
    upper: float


def _limit(ppm: float, label: str, gas: str) -> Any:
    return number(ppm * 1e-6, label, PPM, 0, 0.2, origin=Origin.PUBLISHED, group=gas, advanced=True)


class Analyser(Inputs):
    """The defaults are those of the 2010 survey's analyser (Paucar and Toapanta, 2011)."""

    derives_carbon_dioxide: bool = flag(False, N_("It derives CO2 from O2"), advanced=True)
    carbon_monoxide_detection: float = _limit(1, _DETECTION, "CO")
    carbon_monoxide_quantification: float = _limit(16, _QUANTIFICATION, "CO")
    carbon_monoxide_upper: float = _limit(2250, _UPPER, "CO")
    nitric_oxide_detection: float = _limit(2, _DETECTION, "NO")
    nitric_oxide_quantification: float = _limit(8, _QUANTIFICATION, "NO")
    nitric_oxide_upper: float = _limit(1150, _UPPER, "NO")
    nitrogen_dioxide_detection: float = _limit(0.5, _DETECTION, "NO2")
    nitrogen_dioxide_quantification: float = _limit(5, _QUANTIFICATION, "NO2")
    nitrogen_dioxide_upper: float = _limit(450, _UPPER, "NO2")
    sulphur_dioxide_detection: float = _limit(1, _DETECTION, "SO2")
    sulphur_dioxide_quantification: float = _limit(11, _QUANTIFICATION, "SO2")
    sulphur_dioxide_upper: float = _limit(1130, _UPPER, "SO2")

    def range_of(self, gas: str) -> Range:
        """`gas` is one of `ANALYSED`."""
        return Range(*(getattr(self, f"{gas}_{name}") for name in Range._fields))
