"""Measurements kept beside the bundled claims, for the report, since some take minutes."""

import json
from dataclasses import asdict
from pathlib import Path

from checker.discovery import BUNDLED_CLAIMS
from checker.files import write_atomically
from checker.measures.table import Table


def _file(name: str) -> Path:
    return BUNDLED_CLAIMS / "measurements" / f"{name}.json"


def save_tables(name: str, tables: list[Table]) -> None:
    _file(name).parent.mkdir(exist_ok=True)
    lines = (json.dumps(asdict(table), ensure_ascii=False) for table in tables)
    write_atomically(_file(name), "[\n" + ",\n".join(lines) + "\n]\n")


def saved_tables(name: str) -> list[Table]:
    return [Table(**table) for table in json.loads(_file(name).read_bytes())] if _file(name).is_file() else []
