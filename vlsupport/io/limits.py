"""How large an input may be. Each limit is checked before the memory is taken."""

from vlsupport.errors import InputError

MOST_ROWS = 1_000_000  # in one table
MOST_CELLS = 25_000_000  # in one table or workbook; a matrix as CSV or DataFrame is limited by its distances
MOST_DISTANCES = 15_000**2  # 1.8 GB
MOST_BYTES = 1_000_000_000  # a text file
MOST_PARSED_BYTES = 500_000_000  # a file that is parsed whole: a workbook once unpacked, GraphML, a benchmark, a plan
LARGEST_NUMBER = 1e15  # beyond it floats skip whole numbers, and HiGHS refuses the model


def require_within(where: str, count: float, limit: int, unit: str) -> None:
    if count > limit:
        raise InputError(f"{where} has {count:,} {unit}, but the limit is {limit:,}.")
