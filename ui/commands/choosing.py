"""`--set station=… --set engine=…`, for the models that work on a study's engines."""

from resources.translation import N_
from solvers.declare import Inputs, text
from solvers.notices import InputError, notice
from study.document import Study
from study.stations import name_key


class Which(Inputs):
    station: str = text("", N_("Station"), help=N_("By name."))
    engine: str = text("", N_("Engine"), help=N_("By name."))

    def chosen_in(self, study: Study) -> Study:
        """The study with that engine in its pickers. An empty name leaves the study's own choice."""
        station = _position("station", self.station, [each.name for each in study.stations], study.chosen_station)
        study = study.choosing(station, study.chosen_engine)
        engines = [each.name for each in study.station.engines]
        return study.choosing(station, _position("engine", self.engine, engines, study.chosen_engine))

    def includes(self, station: str, engine: str) -> bool:
        return all(
            name_key(wanted) in ("", name_key(name))
            for wanted, name in ((self.station, station), (self.engine, engine))
        )

    def nothing_found(self) -> InputError:
        message = N_("no engine matches “{name}”.")
        return InputError(
            "engine" if self.engine else "station",
            notice("no_match", message, name=f"{self.station} {self.engine}".strip()),
        )


def _position(field: str, wanted: str, names: list[str], otherwise: int) -> int:
    keys = [name_key(name) for name in names]
    if wanted and name_key(wanted) not in keys:
        message = N_("“{name}” is not in the study, which has: {known}.")
        raise InputError(field, notice("unknown_name", message, name=wanted, known=", ".join(names)))
    return keys.index(name_key(wanted)) if wanted else otherwise
