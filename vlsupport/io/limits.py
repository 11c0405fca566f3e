"""How large an input may be. Each limit is checked before the memory is taken."""

from vlsupport.errors import InputError

MOST_PLACES = 100_000  # rows in a table of places
MOST_ROWS = 1_000_000  # rows in any table, such as roads
MOST_DISTANCES = 15_000**2  # 1.8 GB
MOST_BYTES = 1_000_000_000  # a CSV file
MOST_PARSED_BYTES = 200_000_000  # a file that is parsed whole: a workbook once unpacked, GraphML, a benchmark, a plan


def require_within(where: str, count: float, limit: int, unit: str) -> None:
    if count > limit:
        raise InputError(f"{where} has {count:,.0f} {unit}, but the limit is {limit:,}.")
