"""Where the learner is. It outlives the tab, which is built anew when the language or the colours change."""

import random
from dataclasses import replace
from weakref import WeakKeyDictionary

from reports.training.lesson import Attempt, CylinderSettings
from reports.training.practice import Inquiry, Working
from reports.training.record import Standing
from study.training import exercises
from study.training.diagnosis import FAULTS
from study.training.lesson_files import read_course
from study.training.lessons import Lesson
from study.training.record import Logbook


class Desk:
    """Plain data and its rules; only the first answer to each question goes in the record."""

    def __init__(self) -> None:
        self.logbook, self.course = Logbook(), read_course()
        self.cylinder = CylinderSettings()
        self._dice = random.Random()
        self._faults_to_come: list[str] = []
        self.open_lesson(self.standing.next_lesson or self.course.lessons[0])
        self.new_exercise(next(iter(exercises.EXERCISES)))
        self.new_case()

    @property
    def standing(self) -> Standing:
        problems = (*filter(None, [self.logbook.problem]), *self.course.problems)
        return Standing(self.logbook.record, self.course.lessons, problems)

    def reload(self) -> None:
        self.course = read_course()
        same = (lesson for lesson in self.course.lessons if lesson.name == self.attempt.lesson.name)
        self.open_lesson(next(same, self.course.lessons[0]))

    def open_lesson(self, lesson: Lesson) -> None:
        self.attempt: Attempt = Attempt(lesson, lesson.start)

    def predict(self, choice: int) -> None:
        self.attempt = replace(self.attempt, prediction=choice)

    def move(self, value: float) -> None:
        before, lesson = self.attempt, self.attempt.lesson
        self.attempt = replace(
            before, value=value, has_moved=True, is_done=before.is_done or lesson.is_far_enough(value)
        )
        if self.attempt.is_done and not before.is_done:
            is_foreseen = before.prediction == lesson.answer and not self.standing.is_done(lesson)
            self.logbook.add_try("lesson", lesson.name, is_foreseen)

    def new_exercise(self, name: str) -> None:
        self.working: Working = Working(name, self._dice.getrandbits(32))

    def check(self, answer: float | None) -> None:
        """None gives up."""
        working = self.working
        if working.answer is None and not working.gave_up:
            is_right = answer is not None and exercises.pose(working.name, working.seed).is_right(answer)
            self.logbook.add_try("exercise", working.name, is_right)
        self.working = replace(working, gave_up=True) if answer is None else replace(working, answer=answer)

    def new_case(self) -> None:
        """Faults are dealt from two shuffled packs, so all come up soon but the last cannot be told by counting."""
        if not self._faults_to_come:
            self._faults_to_come = self._dice.sample([*FAULTS, *FAULTS], 2 * len(FAULTS))
        self.inquiry: Inquiry = Inquiry(self._faults_to_come.pop(), self._dice.getrandbits(32))

    def guess(self, fault: str) -> None:
        inquiry = self.inquiry
        if not inquiry.guesses:
            self.logbook.add_try("diagnosis", inquiry.fault, fault == inquiry.fault)
        self.inquiry = replace(inquiry, guesses=(*inquiry.guesses, fault))


_DESKS: WeakKeyDictionary[object, Desk] = WeakKeyDictionary()


def desk_of(session: object) -> Desk:
    if session not in _DESKS:
        _DESKS[session] = Desk()
    return _DESKS[session]
