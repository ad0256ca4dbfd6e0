"""The inputs of the Stack test tab, other than the surveys."""

from resources import kinds
from resources.translation import N_
from solvers.declare import Inputs, number


class StackStudy(Inputs):
    normal_temperature: float = number(273.15, N_("Normal temperature"), kinds.TEMPERATURE, 273.15, 303.15)
