import pandas as pd


def assert_same_results(committed, fresh):
    """Both folders hold the same files, and equal tables but for timings. plotted.csv stands in for the pictures."""
    assert sorted(path.name for path in committed.iterdir()) == sorted(path.name for path in fresh.iterdir())
    for path in committed.glob("*.csv"):
        ours, theirs = (untimed(pd.read_csv(folder / path.name)) for folder in (committed, fresh))
        pd.testing.assert_frame_equal(ours, theirs, rtol=1e-6, atol=1e-9, obj=path.name)


def untimed(table):
    return table[[column for column in table if "seconds" not in column]]
