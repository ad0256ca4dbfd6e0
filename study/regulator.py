"""The inputs of the Regulator tab."""

from solvers.declare import Inputs


class RegulatorStudy(Inputs):
    pass
