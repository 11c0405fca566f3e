"""The command line. Exit 0 with a plan, 1 with none, 2 for bad input."""

import atexit
import gc
import sys
from io import TextIOWrapper
from typing import Annotated

import typer

from vlsupport import __version__
from vlsupport.commands.compile import compile_ahead
from vlsupport.commands.grade import grade
from vlsupport.commands.init import init
from vlsupport.commands.replicate import replicate
from vlsupport.commands.solve import solve
from vlsupport.core.errors import Faults

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (replicate, solve, init, grade):
    app.command()(command)
app.command("compile")(compile_ahead)


def show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"vlsupport {__version__}")
        raise typer.Exit


@app.callback()
def vlsupport(
    version: Annotated[bool, typer.Option("--version", callback=show_version, help="Show the version.")] = False,
) -> None:
    """Replicate five logistics papers, or solve your own data with their methods."""


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, TextIOWrapper):  # a console that cannot show a Japanese name should still show the plan
        sys.stdout.reconfigure(errors="backslashreplace")
    # The libraries and the compiler make millions of objects that live to the end. Spare the collector most of them.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    try:
        app(join_parameters(sys.argv[1:] if arguments is None else arguments), prog_name="vlsupport")
    except (Faults, OSError) as error:
        typer.echo(f"Error: {error}", err=True)
        sys.exit(2)


def join_parameters(arguments: list[str]) -> list[str]:
    """Turn papermill's `-p NAME VALUE` into `-p NAME=VALUE`, since typer cannot repeat an option of two words."""
    joined = list(arguments)
    for k in reversed(range(len(joined) - 2)):
        if joined[k] == "-p" and "=" not in joined[k + 1]:
            joined[k + 1 : k + 3] = ["=".join(joined[k + 1 : k + 3])]
    return joined
