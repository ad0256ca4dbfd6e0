"""Work off the GUI thread, where the newest request wins."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget

from resources.translation import N_, _
from solvers.notices import Cancelled, Progress, Refusal, notice

Result = TypeVar("Result")
PROGRESS_DELAY = 500  # ms
_GRACE = 0.1  # s: a job this short is left to finish, so that plots move while a slider is dragged


class Job:
    """Holds no Qt object, since the worker thread keeps it alive."""

    def __init__(self, work: Callable[[Progress], Any], tag: Any = None) -> None:
        self._work, self.tag = work, tag
        self.share = 0.0
        self.stop_at = float("inf")
        self.started = time.monotonic()

    def progress(self, share: float) -> None:
        self.share = share
        if time.monotonic() >= self.stop_at:
            raise Cancelled

    def run(self) -> Any:
        try:
            return self._work(self.progress)
        except (Refusal, Cancelled):
            raise
        except Exception as error:
            logging.exception("A job failed")
            raise unexpected() from error


def unexpected() -> Refusal:
    return Refusal(notice("unexpected", N_("Something unexpected went wrong. Help › Open the log has the details.")))


class Runner(QObject):
    solved = Signal(object, object)  # the job's tag and its result
    failed = Signal(object, object)  # the job's tag and a Refusal or Cancelled
    _done = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(1, "solver")
        self._future: Future[Any] | None = None
        self.job: Job | None = None  # the newest request, until it is answered
        self._done.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def request(self, work: Callable[[Progress], Any], tag: Any = None) -> None:
        self._supersede(_GRACE)
        job = self.job = Job(work, tag)
        self._future = self._pool.submit(job.run)
        emit = self._done.emit

        def finished(future: Future[Any]) -> None:
            with suppress(RuntimeError):  # the window has closed
                emit(job, future)

        self._future.add_done_callback(finished)

    def cancel(self) -> None:
        if job := self.job:
            self._supersede(0)
            self.failed.emit(job.tag, Cancelled())

    def close(self) -> None:
        self._supersede(0)
        self._pool.shutdown(wait=False, cancel_futures=True)

    def _supersede(self, grace: float) -> None:
        if self.job and self._future:
            self.job.stop_at = self.job.started + grace
            self._future.cancel()
        self.job = self._future = None

    def _deliver(self, job: Job, future: Future[Any]) -> None:
        if job is self.job:
            self.job = self._future = None
            if error := future.exception():
                self.failed.emit(job.tag, error)
                return
        # An overtaken result is still newer than the one on screen, unless nothing is coming to replace it.
        elif self.job is None or future.cancelled() or future.exception():
            return
        self.solved.emit(job.tag, future.result())


def run_with_progress(parent: QWidget, title: str, work: Callable[[Progress], Result]) -> Result:
    """Run `work` in a thread and wait with the window alive. Raises `Refusal`, or `Cancelled` if the user stops it."""
    job, pool = Job(work), ThreadPoolExecutor(1, "task")
    future = pool.submit(job.run)
    pool.shutdown(wait=False)
    if wait([future], 0.02).done:
        return future.result()
    dialog = QProgressDialog(title, _("Cancel"), 0, 0, parent)
    dialog.setWindowTitle("StationLab")
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.setAutoReset(False)
    dialog.reset()  # stops the timer that would show it by itself
    loop, timer = QEventLoop(), QTimer(dialog)
    timer.timeout.connect(loop.quit)
    timer.start(20)
    while not future.done():
        if dialog.wasCanceled():
            job.stop_at = 0
        elif time.monotonic() - job.started > PROGRESS_DELAY / 1000:
            dialog.setMaximum(100 if job.share else 0)
            dialog.setValue(int(min(job.share, 1) * 100))
            dialog.show()
        # Until the modal dialog is up, a click could start a second task inside this one.
        flags = QEventLoop.ProcessEventsFlag
        loop.exec(flags.AllEvents if dialog.isVisible() else flags.ExcludeUserInputEvents)
    timer.stop()
    dialog.hide()
    dialog.deleteLater()
    return future.result()
