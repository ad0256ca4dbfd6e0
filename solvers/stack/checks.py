"""The checks of one run. A check for which the run holds no readings is left out."""

from collections.abc import Iterator
from typing import Any

from resources import kinds
from resources.translation import N_
from resources.units import DEGREE, Amount
from solvers.flue_gas import OXYGEN_IN_AIR, standard_pressure
from solvers.notices import InputError, Label, notice
from solvers.stack.analyser import ANALYSED, Analyser
from solvers.stack.readings import CATCH, GAS_PERCENT, GASES, PPM, SAMPLING_RATE, Calibration, Run
from solvers.stack.result import NORMAL_VOLUME, Outcome, RunResult
from solvers.stack.thresholds import Thresholds
from solvers.stack.traverse import DIAMETERS, Site, fewest_points

Outcomes = Iterator[Outcome]
_SLACK = 1 + 1e-9  # a value on a limit meets it, whatever its last binary digit
_ROUGH = kinds.PERCENT.with_digits(2)


def _outcome(code: str, label: str, holds: bool, otherwise: Any, template: str, /, **values: object) -> Outcome:
    """The text states the figure and its limit, so it reads true whether or not the check holds."""
    return Outcome(label, "pass" if holds else otherwise, notice(code, template, **values))


def check_run(
    run: Run, result: RunResult, site: Site, analyser: Analyser, thresholds: Thresholds, altitude: float | None
) -> Outcomes:
    if result.velocity is None and not result.fractions and not result.concentrations:
        yield _outcome("no_readings", N_("Readings"), False, "invalid", N_("This run has no readings yet."))
        return
    yield from _traverse(run, site, thresholds)
    yield from _sample(run, result)
    yield from _train(run, result, thresholds)
    yield from _ranges(run, analyser)
    for calibration in run.calibrations:
        yield from _calibration(calibration)
    yield from _stratification(run)
    yield from _fuel(run, result, analyser, thresholds)
    yield from _plausibility(run, result, altitude)


def _traverse(run: Run, site: Site, thresholds: Thresholds) -> Outcomes:
    label, heads = N_("Site and points"), len(run.at_points("velocity_head"))
    count = heads or len(run.points)
    try:
        fewest = fewest_points(site, thresholds)
    except InputError as error:
        yield Outcome(label, "invalid", error.notice)
    else:
        if count:
            text = N_(
                "{count} points were read; with the ports at B = {before} D and A = {after} D, {fewest} are needed."
            )
            place = {name: Amount(getattr(site, name) / site.diameter, DIAMETERS) for name in ("before", "after")}
            yield _outcome("points", label, count >= fewest, "invalid", text, count=count, fewest=fewest, **place)
        else:
            text = N_("Only means are given, so the number of points read was not checked.")
            yield _outcome("points_unchecked", label, False, "warn", text)
    if run.mean("velocity_head") == 0:
        yield _outcome(
            "no_flow", N_("Velocity"), False, "invalid", N_("The velocity head is zero: no gas was flowing.")
        )
    elif heads <= 1 and run.mean("velocity_head") is not None:
        text = N_("Velocity comes from the root of the mean velocity head, which reads a little high.")
        yield _outcome("root_of_mean", N_("Velocity"), False, "note", text)
    if any(0 < len(run.at_points(name)) < len(run.points) for name in ("velocity_head", "stack_temperature")):
        text = N_("Some points lack their velocity head or temperature, and are left out of that mean.")
        yield _outcome("incomplete_points", label, False, "warn", text)
    if (yaw := run.mean("yaw_angle")) is not None:
        text, holds = N_("The mean yaw is {value}; at most 20° is allowed."), abs(yaw) <= 20 * DEGREE * _SLACK
        yield _outcome(
            "cyclonic_flow", N_("Cyclonic flow"), holds, "invalid", text, value=Amount(abs(yaw), kinds.ANGLE)
        )
    if run.duration and count > 1:
        each, text = run.duration / count, N_("Each point had {value}; it should have 5 min, and never under 3.")
        state = "invalid" if each * _SLACK < 180 else "warn"
        yield _outcome(
            "time_per_point", N_("Time per point"), each * _SLACK >= 300, state, text, value=Amount(each, kinds.MINUTES)
        )
    if run.duration:
        text, value = (
            N_("The run lasted {value}; EPA's practice for engines is an hour."),
            Amount(run.duration, kinds.MINUTES),
        )
        yield _outcome("short_run", N_("Length of run"), run.duration >= 3600, "note", text, value=value)


def _sample(run: Run, result: RunResult) -> Outcomes:
    if result.sample is None or result.sample.vapour_volume is None:
        text = N_("Moisture was not measured: {value} is an estimate, which the rule allows.")
        yield _outcome(
            "moisture_estimated", N_("Moisture"), False, "note", text, value=Amount(result.moisture, kinds.PERCENT)
        )
    elif run.gel_gain is None:
        text = N_("The silica gel's gain was not given, so the moisture reads low.")
        yield _outcome("no_gel_gain", N_("Moisture"), False, "warn", text)
    label, ratio = N_("Isokinetic ratio"), result.isokinetic_ratio
    if ratio is not None and result.catch:
        text, holds = (
            N_("The isokinetic ratio is {value}; it must be from 90 to 110 %."),
            abs(ratio - 1) <= 0.1 * _SLACK,
        )
        yield _outcome("isokinetic", label, holds, "invalid_particulate", text, value=Amount(ratio, GAS_PERCENT))
    elif result.catch:
        text = N_("Without the nozzle, the time and the velocity, the isokinetic ratio cannot be shown.")
        yield _outcome("isokinetic_unknown", label, False, "invalid_particulate", text)
    if volume := result.sample_volume:
        least, label = 1.25 if result.catch else 0.60, N_("Sample size")
        sizes = {"value": Amount(volume, NORMAL_VOLUME), "least": Amount(least, NORMAL_VOLUME.with_digits(3))}
        yield _outcome(
            "sample_size",
            label,
            volume >= least,
            "warn",
            N_("The sample is {value}; it should be at least {least}."),
            **sizes,
        )
        if not result.catch and run.meter_volume and run.duration:
            rate, text = (
                run.meter_volume / run.duration,
                N_("The sampling rate is {value}; for moisture it should be at most 20 L/min."),
            )
            yield _outcome(
                "sampling_rate", label, rate <= 0.020 / 60 * _SLACK, "warn", text, value=Amount(rate, SAMPLING_RATE)
            )


def _train(run: Run, result: RunResult, thresholds: Thresholds) -> Outcomes:
    if run.leak_rate is not None and result.sample and (allowed := result.sample.allowed_leak):
        text = N_("The leak is {value}; {allowed} is allowed. Taking any excess off the sample is an unconfirmed rule.")
        rates = {"value": Amount(run.leak_rate, SAMPLING_RATE), "allowed": Amount(allowed, SAMPLING_RATE)}
        yield _outcome("leak", N_("Leak"), run.leak_rate <= allowed * _SLACK, "warn", text, **rates)
    if run.blank_mass and run.acetone_mass:
        most, text = (
            thresholds.largest_blank * run.acetone_mass,
            N_("The blank is {value}; at most {most} is subtracted (unconfirmed)."),
        )
        masses = {"value": Amount(run.blank_mass, CATCH), "most": Amount(most, CATCH)}
        yield _outcome("blank", N_("Acetone blank"), run.blank_mass <= most * _SLACK, "warn", text, **masses)
    label = N_("Train temperatures")
    if value := run.filter_temperature:
        wanted, text = 393.15, N_("The filter was at {value}; it should be within 14 K of {wanted}.")
        if run.fuel == "crude":
            wanted = thresholds.crude_filter_temperature
            text = N_("The filter was at {value}; by Method 5B it should be within 14 K of {wanted} (unconfirmed).")
        both = {"value": Amount(value, kinds.TEMPERATURE), "wanted": Amount(wanted, kinds.TEMPERATURE)}
        yield _outcome("filter_temperature", label, abs(value - wanted) <= 14 * _SLACK, "warn", text, **both)
    if value := run.impinger_temperature:
        text = N_("The gas left the impingers at {value}; it should be at most 20 °C.")
        yield _outcome(
            "impinger_temperature",
            label,
            value <= 293.15 * _SLACK,
            "warn",
            text,
            value=Amount(value, kinds.TEMPERATURE),
        )


def _ranges(run: Run, analyser: Analyser) -> Outcomes:
    for name in ANALYSED:
        if (mean := run.mean(name)) is None:
            continue
        limits, peak = analyser.range_of(name), max(run.at_points(name), default=mean)
        if peak > limits.upper * _SLACK or getattr(run.bounds, name) == ">":
            code, value, limit = "above_range", peak, limits.upper
            text = N_("{gas} reads {value}, beyond the analyser's upper limit of {limit}.")
        elif mean * _SLACK < limits.quantification:
            code, value, limit = "below_quantification", mean, limits.quantification
            text = N_("{gas} reads {value}, below the analyser's quantification limit of {limit}.")
        else:
            continue
        yield _outcome(
            code,
            N_("Analyser range"),
            False,
            "warn",
            text,
            gas=GASES[name],
            value=Amount(value, PPM),
            limit=Amount(limit, PPM),
        )


def _calibration(given: Calibration) -> Outcomes:
    zeros, upscales = (given.zero_before, given.zero_after), (given.upscale_before, given.upscale_after)
    direct = [(given.direct_zero, 0.0), (given.direct_upscale, given.certified)]
    through = [
        *((zero, given.direct_zero) for zero in zeros),
        *((upscale, given.direct_upscale) for upscale in upscales),
    ]
    checks: list[tuple[str, str, Any, float, str]] = [
        ("calibration_error", N_("Calibration error"), direct, 0.02, "warn"),
        ("system_bias", N_("System bias"), through, 0.05, "invalid"),
        ("drift", N_("Drift"), [zeros, upscales], 0.03, "warn"),
    ]
    for code, label, pairs, limit, state in checks:
        errors = [abs(first - second) for first, second in pairs if first is not None and second is not None]
        names = {"check": Label(label), "gas": GASES[given.gas]}
        if errors and given.span:
            holds = max(errors) <= max(limit * given.span, 0.5e-6) * _SLACK
            text = N_("{check} for {gas} is {value} of the span; {limit}, or 0.5 ppm, is allowed.")
            shares = {"value": Amount(max(errors) / given.span, _ROUGH), "limit": Amount(limit, _ROUGH)}
            yield _outcome(code, label, holds, state, text, **names, **shares)
        else:
            yield _outcome(
                f"{code}_unchecked",
                label,
                False,
                "warn",
                N_("{check} for {gas} was not checked: readings are missing."),
                **names,
            )


_STRATIFICATION = (
    ("unstratified", N_("The gases are even: EPA would accept one point. TULAS still wants all.")),
    (
        "slightly_stratified",
        N_("The gases vary a little: EPA would accept points at 16.7, 50 and 83.3 % of the bore. TULAS wants all."),
    ),
    ("stratified", N_("The gases are stratified: sample at every point.")),
)


def _stratification(run: Run) -> Outcomes:
    classes = []
    for name in GASES:
        if len(values := run.at_points(name)) > 1:
            mean = sum(values) / len(values)
            spread = max(abs(value - mean) for value in values) / _SLACK
            floors = (0.003, 0.005) if name in ("oxygen", "carbon_dioxide") else (0.5e-6, 1e-6)
            classes.append(
                sum(spread > max(share * mean, floor) for share, floor in zip((0.05, 0.1), floors, strict=True))
            )
    if classes:
        code, text = _STRATIFICATION[max(classes)]
        yield _outcome(code, N_("Stratification"), False, "note", text)


def _fuel(run: Run, result: RunResult, analyser: Analyser, thresholds: Thresholds) -> Outcomes:
    if (factor := result.fuel_factor) is not None and analyser.derives_carbon_dioxide:
        yield _outcome(
            "fuel_factor_void", "Fo", False, "note", N_("Fo proves nothing, since the analyser derives CO2 from O2.")
        )
    elif factor is not None:
        low, high = (getattr(thresholds, f"{run.fuel}_{end}") for end in ("lowest", "highest"))
        text = N_("Fo is {value}; this fuel should give {low} to {high} (unconfirmed). It cannot reveal an air leak.")
        figures = {
            name: Amount(value, kinds.NUMBER) for name, value in (("value", factor), ("low", low), ("high", high))
        }
        yield _outcome("fuel_factor", "Fo", low <= factor <= high, "warn", text, **figures)
    if run.fuel_flow and result.normal_flow and result.oxygen is not None and run.fuel != "gas":
        heat = run.fuel_flow * thresholds.gross_heating_value
        at_20_celsius = 246.7e-9 * heat * OXYGEN_IN_AIR / (OXYGEN_IN_AIR - result.oxygen)
        off = at_20_celsius * result.normal_temperature / 293.15 / result.normal_flow - 1
        text = N_("The flow from the fuel, by Method 19, is {value} off the pitot's; over 15 % is doubtful.")
        yield _outcome("method_19", N_("Plausibility"), abs(off) <= 0.15, "warn", text, value=Amount(off, _ROUGH))


def _plausibility(run: Run, result: RunResult, altitude: float | None) -> Outcomes:
    label = N_("Plausibility")
    if result.oxygen is None or result.carbon_dioxide is None:
        yield _outcome(
            "no_gas_analysis", label, False, "warn", N_("Without both O2 and CO2, the dry molar mass is taken as 30.0.")
        )
    if result.velocity is not None and run.static_pressure is None:
        text = N_("No static pressure was given, so the stack is taken at barometric pressure.")
        yield _outcome("no_static_pressure", label, False, "note", text)
    if result.sample and None in (run.meter_factor, run.orifice_pressure):
        text = N_("The meter factor or the orifice drop was not given, and is taken as 1 or as nil.")
        yield _outcome("meter_assumed", label, False, "warn", text)
    if (oxygen := result.oxygen) is not None:
        text = N_("Oxygen is {value}; above 18 % suggests an air leak.")
        yield _outcome("high_oxygen", label, oxygen <= 0.18 * _SLACK, "warn", text, value=Amount(oxygen, GAS_PERCENT))
    if run.barometric_pressure and altitude is not None:
        off = run.barometric_pressure / standard_pressure(altitude) - 1
        text = N_("The barometer is {value} off the standard atmosphere at this altitude; over 5 % is doubtful.")
        yield _outcome("barometer", label, abs(off) <= 0.05, "warn", text, value=Amount(off, _ROUGH))
