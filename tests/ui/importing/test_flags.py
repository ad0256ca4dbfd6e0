"""Answering a field table's questions on the command line."""

import json

import pytest

from ui.cli import run

TABLE = """Estación;Motor;DP (mmca);Temp;O2 %;CO2 %;Tamb °C;Pg (mmca);Pbar mmHg;SO2 ppm
Lago Agrio;=1+1;58;277,75;14,49;4,88;28,15;32;743;x
"""


def test_a_question_names_the_flag_that_answers_it(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(TABLE, "cp1252")
    command = ["solve", "fleet", str(tmp_path / "a.csv"), "--method", "published", "--format", "json"]
    for answer in (["--column", "Temp=stack_temperature"], ["--column-unit", "Temp=°C"]):
        assert run(command) == 2
        assert '{} "{}"'.format(*answer) in capsys.readouterr().err
        command += answer
    assert run(command) == 0
    output = capsys.readouterr()
    (result,) = json.loads(output.out)["results"]
    assert (result["engine"], result["velocity"]) == ("=1+1", pytest.approx(36.002, rel=2e-3))  # the thesis's figure
    assert "Row 2, column J (SO2 ppm)" in output.err
