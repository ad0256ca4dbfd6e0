"""The one reader of field files: workbooks, text and pasted cells. See docs/field-files.md."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from solvers.notices import Progress, no_progress
from study.importing.fields import Choices, Field

__all__ = ["Choices", "Field", "read_table"]


def read_table(
    path: Path | str, fields: Sequence[Field], progress: Progress = no_progress, **answers: Any
) -> list[dict[str, Any]]:
    """A dict for each record, in SI, with None for no value. `answers` are the fields of `Choices`."""
    from study.importing.sources import load
    from study.importing.tables import preview_table

    choices = Choices(**answers)
    return list(
        preview_table(load(Path(path), choices.encoding, progress), fields, choices, progress).accepted(choices)
    )
