"""What a report must say about each method. The texts are marked for translation."""

from resources.translation import N_

PUBLISHED_ERRORS = (
    N_("The residual-gas exponent is computed as g − 1/g instead of (g − 1)/g, which makes power 2 % high."),
    N_(
        "The two burn phases add up to 90.6 % of the fuel, and the source gives two wall temperatures, two wall areas "
        "and two ignition delays. Its equations, taken as written, give 18 % more work than its tables."
    ),
    N_("The heating value is 40.17 MJ/kg, 4.5 % below the 42.07 MJ/kg that the source itself derives."),
    N_("Kelvin is taken as °C + 274.15, which moves power by 0.5 %."),
    N_("Its “barrels” are 55-gallon drums. The same fuel is 31 % more oil barrels, of 42 gallons."),
    N_("Fuel use is a fixed multiple of power, so it falls when back-pressure rises. At equal power it must rise."),
    N_("Efficiency leaves out the unburnt fuel: 37.2 % is 35.7 % of the fuel's heat."),
    N_("Every engine is simulated near rated power, though the carbon balance puts Lago Agrio at 50 to 70 % load."),
    N_("Back-pressure never reaches the turbine, so boost, air flow and exhaust temperature cannot respond to it."),
    N_(
        "The source prints neither the boost ratio nor the fuel-air ratio for most stations. The first follows from "
        "its exhaust pressures; the second is fitted so that ALCO 1 has the published power."
    ),
)

PHYSICAL_ASSUMPTIONS = (
    N_("One cylinder stands for all. Its gas is uniform and burns by two Wiebe laws; wall loss follows Woschni."),
    N_(
        "These are assumed, not measured: the compressor, shaft and combustion efficiencies, the aftercooler, the "
        "heating and fresh share of the charge, and the wall's temperature and heat-transfer factor."
    ),
    N_(
        "Turbine area and efficiency, scavenge area, port heat loss and burn duration are fitted to stack readings and "
        "to the maker's rated point. Each also absorbs what the model leaves out."
    ),
    N_("The engine runs steadily. There is no compressor map, so surge and overspeed are not predicted."),
    N_("The load during a survey is not measured: it follows from the fuel flow given by the carbon balance."),
)

PHYSICAL_UNVALIDATED = (
    N_(
        "No survey varied the back-pressure. Its effect on power, fuel, flow and temperature is the model's, and has "
        "not been validated on these engines."
    ),
    N_("No survey measured cylinder pressure, boost or power. Those figures have not been validated on these engines."),
)
