import pytest

from study.training import record
from study.training.record import Logbook


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(record, "user_folder", lambda purpose: tmp_path / "Estación")
    return tmp_path / "Estación"


def tally(logbook):
    score = logbook.record.score("exercise", "draft")
    return score.tries, score.right


def test_nothing_is_written_until_there_is_progress(folder):
    assert (Logbook().record.scores, Logbook().problem, folder.exists()) == ((), None, False)


def test_two_windows_add_to_one_record():
    first, second = Logbook(), Logbook()
    first.add_try("exercise", "draft", True)
    second.add_try("exercise", "draft", False)
    first.name_learner("Turno «B»")
    assert (tally(Logbook()), Logbook().record.learner) == ((2, 1), "Turno «B»")
    first.clear()
    assert tally(Logbook()) == (0, 0)


@pytest.mark.parametrize(
    "damage", [b"", b'{"scores": [{"act', b"\0" * 99, b"[]", b"{}", b'{"scores": [3]}', b"\xff\xfe\xfd", b"null"]
)
def test_a_damaged_file_is_kept_aside_and_the_spare_is_used(folder, damage):
    Logbook().add_try("exercise", "draft", True)
    (folder / "training.json").write_bytes(damage)
    logbook = Logbook()
    assert tally(logbook) == (1, 1) and "spare copy" in str(logbook.problem)
    assert [path.read_bytes() for path in folder.glob("*damaged*")] == [damage]
    assert tally(Logbook()) == (1, 1)


def test_with_both_copies_damaged_progress_starts_again(folder):
    Logbook().add_try("exercise", "draft", True)
    for path in folder.iterdir():
        path.write_text("?")
    logbook = Logbook()
    assert tally(logbook) == (0, 0) and "starts again" in str(logbook.problem)
    logbook.add_try("exercise", "draft", False)
    assert tally(Logbook()) == (1, 0)


def test_progress_that_cannot_be_written_is_kept_in_memory(folder):
    logbook = Logbook()
    logbook.add_try("exercise", "draft", True)
    logbook.path.chmod(0o444)
    for _try in range(2):
        logbook.add_try("exercise", "draft", True)
    assert tally(logbook) == (3, 3) and "only until you close" in str(logbook.problem)
    logbook.path.chmod(0o644)
    logbook.add_try("exercise", "draft", False)
    assert (tally(Logbook()), logbook.problem) == ((4, 3), None)
