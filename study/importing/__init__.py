"""The one reader of field files: workbooks, text and pasted cells. See docs/field-files.md."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from solvers.notices import Progress, no_progress
from study.importing.fields import Choices, Field

if TYPE_CHECKING:
    from study.importing.surveys import Imported
    from study.surveys import Survey

__all__ = ["Choices", "Field", "read_field_file", "read_survey", "read_table"]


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


def read_field_file(
    path: Path | str, purpose: str = "stack", progress: Progress = no_progress, **answers: Any
) -> "Imported":
    """A survey, with notes on what was inferred or left out. Raises `Refusal` if the file is bad or ambiguous.

    For the `purpose` "fleet", each engine must have what the exhaust and engine models need, and trouble in any other
    column is only noted. `answers` are the fields of `Choices`.
    """
    from study.importing.sources import load
    from study.importing.surveys import preview_survey

    choices = Choices(**answers)
    source = load(Path(path), choices.encoding, progress)
    imported: Imported = preview_survey(source, choices, progress, purpose).accepted(choices)
    return imported


def read_survey(path: Path | str, purpose: str = "stack", progress: Progress = no_progress, **answers: Any) -> "Survey":
    """`read_field_file`, for a caller with nowhere to show the notes."""
    return read_field_file(path, purpose, progress, **answers).survey
