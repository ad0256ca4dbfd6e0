import pytest

from reports.verification import exhaust, stack
from resources import FOLDER
from ui import cli


@pytest.mark.parametrize("model", [exhaust, stack])
def test_every_comparison_holds(model):
    comparisons = list(model.comparisons())
    assert len(comparisons) > 10
    assert [(each.case, each.reference, each.ours) for each in comparisons if not each.holds] == []
    assert model.unvalidated()


def test_every_published_row_holds_from_survey_to_power():
    rows = list(exhaust.published_rows())
    assert len(rows) == 15
    assert [each.case for row in rows for each in row if not each.holds] == []


def test_the_manuals_verification_page_is_what_the_command_makes(tmp_path):
    def verdicts(path):  # the figures' last digits may differ between machines
        lines = path.read_text("utf-8").splitlines()
        return [line.split("|")[1::5] if line.startswith("|") else line for line in lines]

    assert cli.run(["verify", "--lang", "es", "-o", str(tmp_path / "page.md")]) == 0
    assert verdicts(tmp_path / "page.md") == verdicts(FOLDER.parent / "docs" / "es" / "verification.md")
