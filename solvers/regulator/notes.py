"""What a report must say about the model. The texts are marked for translation."""

from resources.translation import N_

SOURCE = N_(
    "The model is that of Cova et al. (2014), IV Congreso Argentino de Ingeniería Mecánica, integrated by fourth-order "
    "Runge-Kutta at a fixed step. The piston term, viscous damping, constant supply, step in demand and thermal model "
    "are this program's additions."
)
PISTON_TERM = N_(
    "The piston term is the diaphragm's compression of the sensing chamber. The source leaves it out, and its chatter "
    "follows from that. Do not choose a type for its wear without a bench test."
)
STEP_NUMBER = N_(
    "The step number is the valve's natural frequency, in rad/s, times the time step. Above 2, the results are "
    "unreliable even if they look reasonable."
)
ISOTHERMAL = N_("The bottle keeps its temperature. A real one cools as it empties, and runs out sooner.")
THERMAL = N_("The walls, the domes and the sensing chamber keep their temperature. The wall conductances are assumed.")

ASSUMPTIONS = (
    N_("All pressures are absolute. The gas is ideal: it neither cools in the valve nor condenses."),
    N_("The dome's charge is its pressure with the valve fully open. Both stops are rigid, with no rebound."),
    N_("The default dome orifice of 3.5 mm is fitted: the source's results follow only if its 1.75 mm is a radius."),
    N_("With a step in demand, the consumption fades to nothing as the pressure falls from 1.1 to 1 bar."),
)

DEFINITIONS = (
    N_("The response time is when the pressure first reaches 98 % of the set pressure."),
    N_("The usable time is the last moment at which the pressure is at least 95 % of the set pressure."),
    N_("The final pressure is the mean of the last 0.1 s. The range is that from 1 s on, over the set pressure."),
    N_("The settling time ends when the pressure stays within 0.1 % of the set pressure from its final value."),
    N_("The poppet travel is the whole distance moved. Over 30 strokes, or fewer in a run under 1 s, is chatter."),
    N_("The wear indicator is the source's: amplitude times frequency, initial plus final, times the duration."),
)

UNVALIDATED = (
    N_("The model has been compared with its source's simulations only, not with a measured regulator."),
    N_(
        "Not reproduced: the double dome's oscillation at 3 to 6 Hz and its wear indicator, its peak pressure at "
        "30 L/s, the flat start with a 1.75 mm orifice, and a level within 1 % from 10 to 50 L/s."
    ),
    N_("The thermal model, the piston term and gases other than helium have no outside figures to compare with."),
    N_("The natural-gas station is an illustrative design, not a measured one."),
)
