"""A plan as CSV and as a workbook. Users' text must stay text: a spreadsheet would run `=1+1`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

Columns = str | tuple[str, ...] | None

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")
LONGEST_TITLE = 31
MOST_SHEETS = 2000  # to hand out: each takes longer to add than the last
NOT_IN_XML = r"\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff"
CODE_START = "_(?=x[0-9A-Fa-f]{4})"  # in a workbook, _x0041_ stands for the letter A


def with_skipped(frame: pd.DataFrame, skipped: Mapping[str, str]) -> pd.DataFrame:
    """The plan's rows, and then one for each skipped stop, with its reason in a last column."""
    more = pd.DataFrame({"stop": list(skipped), "skipped": list(skipped.values())})
    return pd.concat([frame, more], ignore_index=True) if skipped else frame


def write_csv(path: Path, frame: pd.DataFrame, skipped: Mapping[str, str]) -> None:
    """With a byte-order mark, without which Excel garbles names; an apostrophe marks text that looks like a formula."""
    frame = with_skipped(frame, skipped)
    safe = frame.map(lambda cell: f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell)
    safe.to_csv(path, index=False, encoding="utf-8-sig", float_format="%.12g")


def write_workbook(
    path: Path, facts: Mapping[str, str], frame: pd.DataFrame, sheet_by: Columns, skipped: Mapping[str, str]
) -> None:
    """The summary, the plan, a sheet to hand out for each value of the columns `sheet_by`, and the skipped stops."""
    book = Workbook(write_only=True)
    by = [sheet_by] if isinstance(sheet_by, str) else list(sheet_by or ())
    groups = frame.groupby(by, sort=False) if by else ()
    head, *rest = facts.items()
    if len(groups) > MOST_SHEETS:
        groups, rest = (), [*rest, ("sheets", f"too many for one each: filter the sheet plan by {' and '.join(by)}")]
    add_sheet(book, "summary", head, rest)
    parts = [(" ".join(f"{name} {value}" for name, value in zip(by, key, strict=True)), part) for key, part in groups]
    for title, part in [("plan", with_skipped(frame, skipped)), *parts]:
        add_sheet(book, title, list(part.columns), part.to_numpy(object).tolist())
    if skipped:
        add_sheet(book, "skipped", ["stop", "reason"], list(skipped.items()))
    book.save(path)


def add_sheet(book: Workbook, title: str, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    sheet = book.create_sheet(free_title(title, book.sheetnames))
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    for k, column in enumerate(zip(header, *rows, strict=True), 1):
        widest = max(len(cell.encode("cp932", "replace")) for cell in column if isinstance(cell, str))  # kanji are wide
        sheet.column_dimensions[get_column_letter(k)].width = min(max(widest + 3, 11), 80)
    titles = [cell_for(sheet, name) for name in header]
    for cell in titles:
        cell.font = Font(bold=True)
    sheet.append(titles)
    for row in rows:
        sheet.append([cell_for(sheet, value) for value in row])
    sheet.close()  # until then each holds a file open


def cell_for(sheet: Any, value: Any) -> Any:
    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, encoded(value))
        cell.data_type, cell.number_format = "s", "@"
        return cell
    if isinstance(value, float) and value == value and not value.is_integer():
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = "0.0#" if abs(value) >= 1 else "General"
        return cell
    return None if pd.isna(value) else value


def encoded(text: str) -> str:
    """Text as a workbook holds it: with a code for each sign that XML cannot hold, or that would begin a code."""
    return re.sub(f"[{NOT_IN_XML}]|{CODE_START}", lambda sign: f"_x{ord(sign[0]):04X}_", text)


def free_title(wanted: str, taken: Iterable[str]) -> str:
    """Excel takes short titles without certain signs, and no two that differ only in case."""
    title = base = re.sub(CODE_START, "-", re.sub(rf"[\\/*?:\[\]'\t\n{NOT_IN_XML}]", "_", wanted))[:LONGEST_TITLE]
    used, count = {name.casefold() for name in taken}, 1
    while title.casefold() in used:
        count += 1
        title = f"{base[: LONGEST_TITLE - len(str(count)) - 1]}~{count}"
    return title
