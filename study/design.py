"""The inputs of the Design tab."""

from solvers.declare import Inputs


class DesignStudy(Inputs):
    pass
