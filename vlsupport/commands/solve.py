"""`vlsupport solve`: from a user's files to a checked plan."""

import importlib
import json
import warnings
from collections.abc import Mapping
from pathlib import Path
from time import perf_counter
from typing import TYPE_CHECKING, Annotated, Any

import typer

from vlsupport import PROBLEMS
from vlsupport.core.errors import InputError, unknown

if TYPE_CHECKING:
    from vlsupport.result import Result
    from vlsupport.solving import Family

MOST_ROWS_SHOWN = 200


def solve(
    problem: Annotated[str, typer.Argument(help=f"One of {', '.join(PROBLEMS)}.")],
    path: Annotated[Path, typer.Argument(help="A folder of CSV files, a workbook, one table or a benchmark file.")],
    method: Annotated[str, typer.Option(metavar="M", help="modern, exact or paper.")] = "modern",
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed and iterations give the same plan.")] = 0,
    seconds: Annotated[float | None, typer.Option(metavar="S", help="Stop the search after this long.")] = None,
    iterations: Annotated[int | None, typer.Option(metavar="N", help="Stop the search after this many steps.")] = None,
    workers: Annotated[int | None, typer.Option(metavar="N", help="Cores for refuse, packaging or rounds.")] = None,
    assignments: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A setting of the problem or an option of the method."),
    ] = None,
    tables: Annotated[
        list[str] | None,
        typer.Option("--table", metavar="TABLE=FILE", help="Which file or sheet is a table, as in matrix=pairs.csv."),
    ] = None,
    columns: Annotated[
        list[str] | None,
        typer.Option("--column", metavar="[TABLE.]COLUMN=NAME", help="Which header is a column: weight=POP2020."),
    ] = None,
    start: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Today's plan to improve: a saved plan, or a table of routes.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object in place of the table.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Save the plan, its sheets and maps here.")] = None,
) -> None:
    """Solve a problem from your own files. Exit 0 with a plan, 1 with none, 2 for bad input."""
    if problem not in PROBLEMS:
        raise InputError(unknown("problem", problem, PROBLEMS))
    family: Family = importlib.import_module(f"vlsupport.{problem}").family
    settings, options = split(assignments or [], family, method)
    if workers is not None:
        if "workers" not in family.options(method):
            raise InputError(
                f"{problem} by {method} uses one core. --workers is for modern on refuse, packaging and rounds."
            )
        options["workers"] = workers
    began = perf_counter()
    instance = read(family, path, settings, method, tables=pairs("--table", tables), columns=pairs("--column", columns))
    reading = perf_counter() - began
    if out:
        from vlsupport.core.places import places_in
        from vlsupport.export.saving import require_free

        require_free(out, places_in(instance)[0].source)  # before the search, not after it
    budget: dict[str, Any] = {"seed": seed, "seconds": seconds, "iterations": iterations}
    result = family.solve(instance, method, progress=True, start=start, **budget, **options)
    typer.echo(json.dumps(result.summary()) if as_json else report(result))
    if as_json and (skipped := result.facts().get("skipped")):
        tell(f"Skipped: {skipped}.")
    tell(f"Seconds: {reading:.1f} reading, {result.compile_seconds:.1f} compiling, {result.seconds:.1f} searching.")
    if out:
        tell(f"Saved in {out}: {', '.join(file.name for file in result.save(out))}.")
    if result.plan is None:
        tell(f"No plan. {result.reason}")
        raise typer.Exit(1)


def tell(message: str) -> None:
    typer.echo(message, err=True)


def split(assignments: list[str], family: "Family", method: str) -> tuple[dict[str, str], dict[str, Any]]:
    """The problem's settings, which its reader will parse, and the method's options."""
    defaults = family.options(method)
    settings, options, faults = {}, {}, []
    for assignment in assignments:
        name, equals, text = (part.strip() for part in assignment.partition("="))
        if not (name and equals):
            faults.append(f"--set needs NAME=VALUE, not '{assignment}'.")
        elif name in defaults:
            options[name] = option_value(text, defaults[name])
        elif name in ("source", "method", "seed", "seconds", "iterations", "tables", "columns", "start"):
            faults.append(f"'{name}' is not set with --set: see vlsupport solve --help.")
        else:
            settings[name] = text
    if faults:
        raise InputError(*faults)
    return settings, options


def pairs(flag: str, assignments: list[str] | None) -> dict[str, str]:
    """What a flag that may be repeated says, by name."""
    found: dict[str, str] = {}
    for assignment in assignments or []:
        name, equals, text = (part.strip() for part in assignment.partition("="))
        if not (name and equals):
            raise InputError(f"{flag} needs NAME=VALUE, not '{assignment}'.")
        if found.setdefault(name, text) != text:
            raise InputError(f"{flag} gives {name} twice: as '{found[name]}' and as '{text}'.")
    return found


def option_value(text: str, default: object) -> Any:
    """A number, flag or list where the text is one. `Family.solve` refuses a value of the wrong kind."""
    from vlsupport.io.cells.fields import FLAGS

    if isinstance(default, bool):
        return FLAGS.get(text.lower(), text)
    if not isinstance(default, str):
        for parse in (int, float, json.loads):
            try:
                return parse(text)
            except ValueError:
                continue
    return text


def read(family: "Family", path: Path, settings: Mapping[str, str], method: str, **stated: Mapping[str, str]) -> Any:
    """The problem. The reader's doubts are told as plain notes even if it fails, and then its account."""
    from vlsupport.core.places import places_in
    from vlsupport.io import InputWarning
    from vlsupport.io.reader import ReadingError

    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as doubts:
        try:
            instance = family.read(path, **stated, **settings)
        except ReadingError as error:
            better = {
                unknown("setting", name, error.settings): unknown_name(name, error, family, method) for name in settings
            }
            raise InputError(*(better.get(fault, fault) for fault in error.faults)) from None
        finally:
            for doubt in doubts:
                tell(f"Note: {doubt.message}")
    tell("\n".join([*places_in(instance)[0].source.account, ""]))
    return instance


def unknown_name(name: str, error: Any, family: "Family", method: str) -> str:
    if owners := [other for other in family.methods if name in family.options(other)]:
        return f"'{name}' is an option of the method {' or '.join(owners)}, not of {method}."
    return unknown("setting or option", name, [*error.settings, *family.options(method)])


def report(result: "Result") -> str:
    """The summary, and the plan as a table."""
    import pandas as pd

    facts = "\n".join(f"{name:<12}" + text.replace("\n", "\n" + 12 * " ") for name, text in result.facts().items())
    if result.plan is None:
        return facts
    frame = result.to_frame()
    with pd.option_context("display.unicode.east_asian_width", True):
        table = frame.head(MOST_ROWS_SHOWN).to_string(index=False, na_rep="", float_format=short)
    more = f"\n... and {len(frame) - MOST_ROWS_SHOWN} more rows: --out saves them all." * (len(frame) > MOST_ROWS_SHOWN)
    return f"{facts}\n\n{table}{more}" if len(frame) else facts


def short(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".") if abs(value) >= 1 else f"{value:.3g}"
