"""How large an input may be. Each limit is checked before the memory is taken."""

from vlsupport.core.errors import InputError
from vlsupport.core.legs import MOST_IN_MATRIX

MOST_ROWS = 1_000_000  # in one table
MOST_CELLS = 25_000_000  # in one sheet of a workbook
MOST_DISTANCES = MOST_IN_MATRIX**2
MOST_PLACES = 101_000  # of a routing problem with coordinates: 100,000 stops, and room for the depot and tips
MOST_BYTES = 1_000_000_000  # a text file
MOST_PARSED_BYTES = 500_000_000  # a file that is parsed whole: a workbook once unpacked, a benchmark, a plan
MOST_GRAPHML_BYTES = 200_000_000  # networkx needs many times as much to parse it
LARGEST_NUMBER = 1e15  # beyond it floats skip whole numbers, and HiGHS refuses the model


def require_within(where: str, count: float, limit: int, unit: str) -> None:
    if count > limit:
        raise InputError(f"{where} has {count:,} {unit}, but the limit is {limit:,}.")
