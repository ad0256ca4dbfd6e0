import pytest

from reports.verification import exhaust, stack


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
