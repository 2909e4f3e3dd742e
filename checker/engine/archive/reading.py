"""Open a stored file as data. Nothing that it names is imported, run or opened."""

import json
from pathlib import Path

from checker.engine.archive.writing import FORMAT
from checker.engine.claims.claim import Claim
from checker.engine.domains.codec import Record
from checker.engine.domains.domain import Case
from checker.errors import InputError

MAX_BYTES = 256 * 2**20


def read_text(file: Path, errors: str = "strict") -> str:
    try:
        if file.exists() and not file.is_file():
            raise InputError(f"{file}: not a regular file")
        if file.stat().st_size > MAX_BYTES:
            raise InputError(f"{file}: past the limit of {MAX_BYTES:,} bytes")
        data = file.read_bytes()
        return data.decode(json.detect_encoding(data), errors)
    except OSError as error:
        raise InputError(f"{file}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{file}: not a text file") from None


def read_record(file: Path) -> Record:
    """Read a stored JSON file, and check its form."""
    record = _parse(file, read_text(file))
    if not isinstance(record, dict) or type(record.get("format")) is not int or record["format"] < 1:
        raise InputError(f'{file}: not a counterexample file: it has no "format" number')
    if record["format"] > FORMAT:
        raise InputError(
            f"{file}: format {record['format']} is newer than this release reads ({FORMAT}); "
            "upgrade from the folder or git URL that you installed"
        )
    for key, kind in ("claim", str), ("case", dict):
        if not isinstance(record.get(key), kind):
            raise InputError(f'{file}: "{key}" is missing or of the wrong type')
    for key in "digests", "observed":
        if not isinstance(record.get(key, {}), dict):
            raise InputError(f'{file}: "{key}" must be an object')
    choices = record.get("choices", [])
    if not isinstance(choices, list) or any(type(each) is not int for each in choices):
        raise InputError(f'{file}: "choices" must be a list of whole numbers')
    return record


def stored_choices(record: Record) -> tuple[int, ...]:
    """Return the position of each option that the failing run chose."""
    return tuple(record.get("choices", ()))


def read_case(file: Path, record: Record, claim: Claim) -> Case:
    """Decode the record's case, as the claim's domain reads it."""
    if record["claim"] != claim.id:
        raise InputError(f"{file}: it belongs to {record['claim']}, and lies in the folder of {claim.id}")
    required = [name for name in claim.domain.arguments if name not in claim.domain.codec.optional_arguments]
    if set(record["case"]) - set(claim.domain.codec.optional_arguments) != set(required):
        raise InputError(f"{file}: the case must name exactly: {', '.join(required)}")
    try:
        case = claim.domain.codec.decode(record["case"])
        objection = claim.domain.objection(case)
    except (
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
    ) as error:  # A user's argument may not expect it.
        raise InputError(f"{file}: the case is malformed: {error}") from None
    if objection:
        raise InputError(f"{file}: the case is outside the claim's domain: {objection}")
    return case


def _parse(file: Path, text: str) -> object:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if not text.strip() or (text.lstrip().startswith("{") and text.count("{") > text.count("}")):
            last_line = text.rstrip().count("\n") + 1
            raise InputError(f"{file}, line {last_line}: cut short; the JSON ends too soon") from None
        raise InputError(f"{file}, line {error.lineno}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{file}: the JSON is nested too deeply, or holds too long a number") from None
