"""What the learner has done, kept in the per-user folder."""

import datetime
import json
from contextlib import suppress
from pathlib import Path

from pydantic import ConfigDict, Field

from resources import user_folder
from resources.translation import N_
from solvers.declare import Inputs, text
from solvers.notices import Notice, Refusal, notice
from study.files import read_bytes, write_bytes


class Score(Inputs):
    """Of one lesson, exercise or fault. `right` counts first answers only."""

    model_config = ConfigDict(extra="ignore")
    activity: str
    name: str
    tries: int = Field(default=0, ge=0, le=10**9)
    right: int = Field(default=0, ge=0, le=10**9)
    last: datetime.date | None = None


class Record(Inputs):
    model_config = ConfigDict(extra="ignore")
    learner: str = text("", N_("Your name, for the record"))
    scores: tuple[Score, ...]

    def score(self, activity: str, name: str) -> Score:
        """`activity` is lesson, exercise or diagnosis."""
        found = (score for score in self.scores if (score.activity, score.name) == (activity, name))
        return next(found, None) or Score(activity=activity, name=name)

    def with_try(self, activity: str, name: str, is_right: bool, day: datetime.date) -> "Record":
        before = self.score(activity, name)
        after = before.changed(tries=before.tries + 1, right=before.right + is_right, last=day)
        return self.changed(scores=(*(score for score in self.scores if score != before), after))


def _read(path: Path) -> Record | None:
    try:
        return Record(**json.loads(read_bytes(path)))
    except (ValueError, TypeError, RecursionError):
        return None


class Logbook:
    """The record and its file. Every save writes a spare copy too. `problem` says what the learner should know."""

    def __init__(self) -> None:
        self.path = user_folder("data") / "training.json"
        self._spare = self.path.with_name("training-spare.json")
        self.problem: Notice | None = None
        self._is_unsaved = False
        self.record = _read(self.path) or self._recovered()

    def _recovered(self) -> Record:
        spare = _read(self._spare)
        with suppress(OSError):
            if self.path.exists():
                stamp = datetime.datetime.now().strftime("%Y%m%d-%H%M%S")
                kept = self.path.with_name(f"training-damaged-{stamp}.json")
                message = (
                    N_("The progress file was damaged, so its spare copy is in use. The damaged one is now “{name}”.")
                    if spare
                    else N_("The progress file was damaged, so progress starts again. The damaged one is now “{name}”.")
                )
                self.problem = notice("damaged_progress", message, name=kept.name)
                self.path.replace(kept)
        return spare or Record(scores=())

    def add_try(self, activity: str, name: str, is_right: bool) -> None:
        self._save(self._latest().with_try(activity, name, is_right, datetime.date.today()))

    def name_learner(self, name: str) -> None:
        self._save(self._latest().changed(learner=name))

    def clear(self) -> None:
        self._save(Record(scores=()))

    def _latest(self) -> Record:
        """Another window may have added to the file."""
        return self.record if self._is_unsaved else _read(self.path) or self.record

    def _save(self, record: Record) -> None:
        self.record, self.problem, self._is_unsaved = record, None, False
        with suppress(OSError):  # the write says why
            self.path.parent.mkdir(parents=True, exist_ok=True)
        try:
            for path in (self.path, self._spare):
                write_bytes(path, record.model_dump_json(indent=1).encode())
        except Refusal as refusal:
            message = N_("Your progress is kept only until you close the program. {cause}")
            self.problem, self._is_unsaved = notice("unsaved_progress", message, cause=refusal.notice), True
