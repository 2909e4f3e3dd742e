"""`checker measure`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from checker.cli.options import AsJson, Jobs, Seed, cores, print_json
from checker.discovery import INSTALLATION
from checker.errors import InputError, excerpt
from checker.measures import MEASURES
from checker.measures.saved import save_tables
from checker.measures.table import Setup
from checker.report.tables import table_lines
from checker.report.terminal import warn


def measure(
    name: Annotated[str, typer.Argument(metavar="NAME", help=", ".join(MEASURES))],
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="For pagnis: a folder of SATLIB sets.")
    ] = None,
    instances: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="At most so many formulas a set or size.")
    ] = None,
    seed: Seed = 0,
    jobs: Jobs = None,
    record: Annotated[bool, typer.Option("--record", help="In a checkout: keep it for the report.")] = False,
    as_json: AsJson = False,
) -> None:
    """Repeat a paper's experiment, or measure a growth rate."""
    if name not in MEASURES:
        raise InputError(f"no measurement is named {excerpt(name)}; choose from {', '.join(MEASURES)}")
    if data and name != "pagnis":
        raise InputError(f"{name} makes its own formulas, and takes no --data")
    if record and INSTALLATION:
        raise InputError("--record writes beside the bundled claims, so it needs a checkout")
    tables = MEASURES[name](Setup(seed, data, instances, jobs or cores(), warn))
    if record:
        save_tables(name, tables)
    if as_json:
        print_json([asdict(table) for table in tables])
    else:
        print("\n\n".join("\n".join(table_lines(table)) for table in tables))
