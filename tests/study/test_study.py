import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from vlsupport import InputError, study
from vlsupport.study import comparison, parameters, teaching


@pytest.mark.parametrize(
    ("kind", "yes", "no"),
    [
        ("number", "reproduced", "differs"),
        ("finding", "consistent", "differs"),
        ("arithmetic", "reproduced", "erratum"),
    ],
)
def test_a_verdict_follows_from_the_rule_and_the_conditions(kind, yes, no):
    claims = study.Claims()
    for claim, holds, ran in (("a", False, True), ("b", False, True), ("c", True, False), ("a", True, True)):
        getattr(claims, kind)("Table 1", claim, paper=1, ours=2.0, rule="equal", holds=holds, ran=ran)
    assert claims.to_frame()[["ours", "verdict"]].values.tolist() == [["2", yes], ["2", no], ["–", "not run"]]


@pytest.mark.parametrize(
    ("annotation", "good", "bad"),
    [
        ("float", 2, "1e-3"),
        ("int", 2, 2.5),
        ("int", 1, True),
        ("bool", False, "false"),
        ("list[int]", [1], "[1,2]"),
        ("str", "10:30", 630),
    ],
)
def test_what_papermill_mistypes_is_refused(annotation, good, bad):
    parameters.validate({"x": annotation}, {"x": good}, {})
    with pytest.raises(InputError, match="'x' must be"):
        parameters.validate({"x": annotation}, {"x": bad}, {})


def test_the_effect_size_counts_wins_and_half_of_the_ties():
    assert study.rank_test([1, 2, 3], [3, 4, np.nan]).wins == pytest.approx(8.5 / 9)
    assert study.rank_test([0.3] * 9, [0.1 + 0.2] * 9) == (1, 0.5)
    assert study.rank_test(range(20), range(20, 40)).p < 1e-6


def test_the_interval_of_a_median_is_the_textbook_one():
    assert comparison.median_interval(np.arange(1, 101)) == (40, 61)
    assert comparison.median_interval([3, 1, 2]) == (1, 3)


def test_compare_counts_hits_and_wins():
    runs = pd.DataFrame({"method": list("aaabbb"), "cost": [1, 1, 4, 5, 6, 7]})
    row = study.compare(runs, "method", against="b", target=1).loc["a"]
    assert (row["median"], row["hits"], row["beats b"]) == (1, 2, "100%")


def test_none_is_a_group_and_several_columns_make_one():
    runs = study.sweep(lambda p, seed: seed, p=[None, 3], seed=range(2), workers=1)
    assert study.compare(runs, "p", against=3).index.tolist() == [None, 3]
    assert study.compare(runs.convert_dtypes(), "p").index.tolist() == [None, 3]
    assert study.compare(runs, ["p", "seed"]).index.tolist() == ["None, 0", "None, 1", "3, 0", "3, 1"]


@pytest.mark.filterwarnings("error")
def test_a_run_with_no_result_counts_as_the_worst_in_the_table_and_in_the_plot():
    runs = pd.DataFrame({"method": list("aaabbb"), "cost": [1, None, None, 5, 5, 5]})
    table, ax = study.compare(runs, "method", against="b"), study.plot_spread(runs, "method")
    assert table[["no result", "median"]].values.tolist() == [[2, np.inf], [0, 5]]
    assert [line.get_ydata()[0] for line in ax.lines] == [np.inf, 5]
    assert "2 with no result" in ax.get_xticklabels()[0].get_text()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda runs: study.compare(runs, "Rate"), "The nearest is 'rate'"),
        (lambda runs: study.compare(runs, "rate", "costs"), "The nearest is 'cost'"),
        (lambda runs: study.compare(runs, "rate", against="1"), "against is '1', but the groups are 1, 2"),
        (lambda runs: study.compare(runs[:0], "rate"), "has no runs"),
        (lambda runs: study.plot_band(runs, "rates", "cost"), "The nearest is 'rate'"),
        (lambda runs: study.plot_time_to_target(runs, 1, "rate"), "Unknown column 'iteration'"),
    ],
)
def test_a_slip_in_a_comparison_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call(pd.DataFrame({"rate": [1, 2], "cost": [3, 4]}))


def test_time_to_target_leaves_out_the_runs_that_never_arrive():
    histories = pd.DataFrame({"m": "a", "seed": [0, 0, 1, 1], "iteration": [1, 5, 1, 9], "best": [9, 2, 9, 8]})
    (line,) = study.plot_time_to_target(histories, 2, "m").lines
    assert line.get_xydata().tolist() == [[1, 0], [5, 50], [9, 50]]


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg")
def test_a_report_saves_only_when_asked_and_records_the_plotted_numbers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for output_dir in ("", "out"):
        assert not list(tmp_path.iterdir())
        report = study.Report("paper", output_dir)
        plt.figure().add_subplot().plot([0, 1], [3, 8])
        report.figure("fig1")
        report.table("table1", pd.DataFrame({"a": [1]}))
    folder = tmp_path / "out/figures/paper"
    assert (folder / "table1.csv").read_text() == "a\n1\n"
    assert (folder / "plotted.csv").read_text().splitlines()[1] == "fig1,1,4,0,3,8"


@pytest.mark.parametrize(("answer", "words"), [(..., "Not answered"), (2, "Correct"), (3, "Think"), ("x", "TypeError")])
def test_an_exercise_always_gives_feedback(answer, words, monkeypatch):
    said = []
    monkeypatch.setattr(teaching, "say", said.append)
    study.check_answer(answer, lambda number: number + 2 == 4, hint="Think.")
    assert words in said[0]
