"""How far the modified line can go, and what it costs."""

from functools import partial

from reports.design import views
from reports.design.question import Question
from reports.design.report import ANSWERS, design_report
from resources.translation import _
from ui.exporting import Export
from ui.tab import Tab
from ui.widgets.basic import label


class DesignTab(Tab):
    def build(self) -> None:
        self.add_input(label(_("These answers are for the modified line, as it stands on the Exhaust tab."), "faint"))
        heads = ("duty", "limit", "sweep", "figure", "prices", "errors")
        self.inputs = {head: self.add_form("design", only=[head], applies=views.applies) for head in heads}
        for name, (title, page, used) in ANSWERS.items():
            self.add_page(
                _(title), page, panel=[self.inputs[head] for head in (*used, *["figure"] * (name == "sweep"))]
            )

    def case(self) -> Question:
        return Question.of(self.session.study)

    def exports(self) -> list[Export]:
        question, name = self.case(), list(ANSWERS)[self.results.page_bar.currentIndex()]
        choices = {self.results.page.title: [name], _("All four answers"): list(ANSWERS)}
        stem = f"{_('Design')} {question.case.name}"
        return [Export(title, stem, partial(design_report, question, names)) for title, names in choices.items()]
