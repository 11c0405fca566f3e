import nbformat
import pytest

from vlsupport import InputError, cli
from vlsupport.commands import replicate
from vlsupport.datasets import NOTEBOOKS
from vlsupport.study import notebooks


def exit_code(*arguments):
    with pytest.raises(SystemExit) as stop:
        cli.main(list(map(str, arguments)))
    return stop.value.code


def test_init_restores_what_is_missing_and_keeps_edits(tmp_path, capsys):
    assert exit_code("init", tmp_path) == 0
    edited, deleted = tmp_path / "notebooks" / NOTEBOOKS["refuse"], tmp_path / "data/refuse/table1.csv"
    edited.write_text("mine")
    deleted.unlink()
    assert exit_code("init", tmp_path) == 0
    assert edited.read_text() == "mine"
    assert deleted.exists()
    assert f"Kept your {edited}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["refus"], "The nearest is 'refuse'"),
        (["refuse", "-p", "capcity", "2000"], "The nearest is 'capacity'"),
        (["refuse", "-p", "seeds", "1.5"], "'seeds' must be a whole number"),
        (["refuse", "-p", "scale", "fast"], "Unknown scale 'fast'"),
        (["refuse", "-p", "output_dir", "x"], "--out"),
    ],
)
def test_replicate_refuses_bad_input_before_it_runs(arguments, message, tmp_path, capsys):
    assert exit_code("replicate", *arguments, "--out", tmp_path) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_parameters_take_their_declared_types_and_go_to_the_papers_that_have_them():
    declared = {"a": {"on": "bool", "rate": "float", "at": "str"}, "b": {"sizes": "list[int]"}}
    values = replicate.share_out({"on": "False", "rate": "1e-3", "at": "10:30", "sizes": "[1,2]"}, declared)
    assert values == {"a": {"on": False, "rate": 0.001, "at": "10:30"}, "b": {"sizes": [1, 2]}}
    with pytest.raises(InputError, match="True or False"):
        replicate.share_out({"on": "maybe"}, declared)


def test_replicate_writes_beside_an_edited_notebook(tmp_path):
    notebook = notebooks.load("refuse")
    first = replicate.save(notebook, "refuse", tmp_path, has_parameters=False)
    assert replicate.save(notebook, "refuse", tmp_path, has_parameters=False) == first
    mine = notebooks.load(first)
    mine.cells[0].source = "my notes"
    nbformat.write(mine, first)
    assert replicate.save(notebook, "refuse", tmp_path, has_parameters=False) != first
    assert notebooks.load(first).cells[0].source == "my notes"
    nbformat.write(mine, second := first.with_suffix(".replicated.ipynb"))
    assert replicate.save(notebook, "refuse", tmp_path, has_parameters=False).name.endswith(".2.replicated.ipynb")
    assert notebooks.load(second).cells[0].source == "my notes"


@pytest.mark.slow
@pytest.mark.parametrize(("name", "message"), [("capacity", "must be above 0"), ("seeds", "must be from 1 to")])
def test_a_value_that_the_notebook_refuses_is_bad_input(name, message, tmp_path, capsys):
    assert exit_code("replicate", "refuse", "-p", name, "-5", "--out", tmp_path) == 2
    assert message in capsys.readouterr().err


def test_a_folder_that_cannot_be_made_is_bad_input(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert exit_code("init", tmp_path / "file") == 2
    assert "Traceback" not in capsys.readouterr().err
