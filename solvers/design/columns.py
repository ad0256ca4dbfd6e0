"""The layout of the arrays that pass between the design answers and their kernel."""

# A case. POWER < 0 means that FUEL is the demand, and FLOW = 0 that the lines carry the engine's own exhaust.
AMBIENT_TEMPERATURE, AMBIENT_PRESSURE, FUEL, POWER, FLOW, GAS_TEMPERATURE, MOLAR_MASS = range(7)
# What is changed in the modified line: which of the tables it starts from, and sizes, where 0 keeps the table's.
TABLE, STACK_LENGTH, SILENCER_AREA = range(7, 10)
# Factors on the coefficients, for both lines.
SILENCER, ROUGHNESS, TURBINE_AREA, TURBINE_EFFICIENCY, COMPRESSOR_EFFICIENCY = range(10, 15)
CASE_COLUMNS = 15

# Its answer, on the modified line at the power that the existing one gives. NaN where there is none.
BACKPRESSURE, VELOCITY, EXTRA_FUEL, EXHAUST_FLOW, STACK_TEMPERATURE, BOOST = range(6)
ANSWER_COLUMNS = 6
