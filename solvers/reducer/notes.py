"""What a report must say about each method. The texts are marked for translation."""

from resources.translation import N_

ASSUMPTIONS = (
    N_("Sizes, springs and area-lift laws are those that Palacios Bereché (2004) gives for a CREPPT reducer."),
    N_("The cylinder and the three chambers keep their temperatures, whether or not the heater is large enough."),
    N_(
        "The pressure just before the venturi is taken as atmospheric. Counted from still air, the suction would be "
        "nearly four times as large and the mixture far richer."
    ),
    N_("There is no idle circuit: stage 3 stays slightly above the atmosphere, so gas flows even with no suction."),
    N_(
        "The source's shear modulus of 135 GPa is the default, though spring steel has 79 GPa. With 79 GPa, stages 1 "
        "and 2 fall by 21 and 26 %."
    ),
    N_("The heater's share of the coolant is inferred from the source's results. The mixer's inputs are assumed."),
)

PHYSICAL_ASSUMPTIONS = (
    N_(
        "The flow is steady, and the gas is one phase that follows the Peng-Robinson equation. For the default gas at "
        "200 bar, its density is 2 % high and the temperature after valve 1 is 2.4 K low."
    ),
)

PUBLISHED_ERRORS = (
    N_("A point includes filling the chambers in 1 s, so valve 1 passes 4.3 % more than the outlet."),
    N_(
        "The gas is taken as pure methane, and its compressibility is iterated to 1 % only. The temperature after "
        "valve 1 comes out 17 K too warm and the heater's duty 11 % low."
    ),
    N_("The first cylinder mass uses a compressibility read from a chart, so the mass rises in the first step."),
    N_("A real gas's cp/cv is put into the ideal nozzle law, which makes the choked flux 14 % low."),
    N_("A fully open valve still passes whatever is asked of it, so the flow hardly falls as the cylinder empties."),
    N_("The throttle plate's blockage is counted twice, so the engine draws far too little at part throttle."),
    N_("Two terms of the throttle's area have the wrong sign, which makes it 2.1 % low at 85°."),
    N_("Gnielinski's correlation has 1.07 in place of 1, which makes the gas film coefficient 7.3 % low."),
    N_("The mixer's formula leaves out the air's approach velocity, so its holes have half the area needed."),
)

UNVALIDATED = (
    N_("The source reports no measurements. Neither method has been validated against a real reducer."),
    N_(
        "With the default inputs the model misses the maker's catalogue: stage 1 is 14 % low, stage 2 is 43 % high, "
        "and stage 3 gives 31 Pa gauge against 4900 Pa."
    ),
    N_("The heater area comes from correlations alone, and leaves out the heat that passes through the body."),
)
