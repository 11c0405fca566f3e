"""`vlsupport init`: a working copy of the course."""

from pathlib import Path
from typing import Annotated

import typer

from vlsupport.commands.compile import compile_ahead
from vlsupport.core.errors import counted


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Made if it does not exist.")],
    student: Annotated[bool, typer.Option("--student", help="Leave out the exercises' solutions.")] = False,
    compiles: Annotated[
        bool, typer.Option("--compile/--no-compile", envvar="VLSUPPORT_COMPILE", help="Also compile the solvers.")
    ] = True,
) -> None:
    """Copy the notebooks and data out of the installed package. A file that is already there is never replaced."""
    from vlsupport.core.atomic import replacing
    from vlsupport.core.datasets import HOME
    from vlsupport.study.course import course_notebooks, without_solutions

    copied = 0
    for source in sorted([*course_notebooks(), *HOME.glob("data/**/*.*")]):
        target = folder / source.relative_to(HOME)
        is_stripped = student and source.suffix == ".ipynb"
        content = without_solutions(source) if is_stripped else source.read_bytes()
        if not (target.exists() or target.is_symlink()):
            with replacing(target) as scratch:
                scratch.write_bytes(content)
            copied += 1
        elif not target.is_file() or target.read_bytes() != content:
            warning = ", which may hold solutions" if is_stripped else ""
            typer.echo(f"Kept your {target}{warning}. Move it away and run init again to get the original.", err=True)
    first = folder / "notebooks" / "00_start_here.ipynb"
    typer.echo(f'Copied {counted(copied, "file")}. Start with: jupyter lab "{first}"', err=True)
    if compiles:
        typer.echo("Ctrl-C or --no-compile skips the next step: each solver then compiles at its first use.", err=True)
        compile_ahead()
