"""Piston motion and burn laws along whole arrays of crank angles, for both methods."""

import numpy as np

from solvers.engine.inputs import EngineModel
from solvers.engine.result import Array

PREMIXED_BURN = np.radians(7.0)


def piston_motion(model: EngineModel, angle: Array) -> tuple[Array, Array, Array]:
    """Distance below top dead centre, volume, and the volume's rate per radian."""
    crank, sine, cosine = model.stroke / 2, np.sin(angle), np.cos(angle)
    root = np.sqrt(model.rod_length**2 - (crank * sine) ** 2)
    position = model.rod_length + crank - crank * cosine - root
    volume = model.clearance_volume + model.piston_area * position
    return position, volume, model.piston_area * crank * sine * (1 + crank * cosine / root)


def burn_curves(since: Array, premixed: float, diffusion: float, diffusion_burn: float) -> dict[str, Array]:
    """The burn fields of `Traces`, from the angle since burning started and each phase's share of the fuel."""
    curves = {}
    for phase, share, duration, order in (
        ("premixed", premixed, PREMIXED_BURN, 2),
        ("diffusion", diffusion, diffusion_burn, 1),
    ):
        u = np.maximum(since, 0) / duration
        power = u**order
        left = np.exp(-6 * np.minimum(power * u, 50))
        curves[f"burnt_{phase}"] = share * (1 - left)
        curves[f"burn_rate_{phase}"] = share * 6 * (order + 1) / duration * power * left
    for name in ("burnt", "burn_rate"):
        curves[name] = curves[f"{name}_premixed"] + curves[f"{name}_diffusion"]
    return curves
