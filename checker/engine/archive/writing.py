"""A counterexample as the text of its files, in format 1."""

import json
import re
from typing import Any

from checker.engine.archive.digests import case_digest, digest
from checker.engine.claims.claim import Claim
from checker.engine.claims.verdict import Counterexample

FORMAT = 1


_LIST_OF_NUMBERS = re.compile(r"\[\n[-0-9,\s]+\]")


def file_texts(claim: Claim, found: Counterexample) -> dict[str, str | bytes]:
    """By suffix, with the JSON last: it is what makes the others count, so it is written last."""
    case_data = claim.domain.codec.encode(found.case)
    digests = {"case": case_digest(claim.id, case_data), "observed": digest(found.observed)}
    record: dict[str, Any] = {
        "format": FORMAT,
        "claim": claim.id,
        "statement": claim.statement,
        "source": claim.source,
        "case": case_data,
        "observed": found.observed,
        "minimality": found.minimality,
        "search": found.search,
        "seed": found.seed,
        "budget": found.budget,
    }
    if found.key:
        record["failure"] = found.key
    if found.shrunk_from:
        record["shrunk_from"] = found.shrunk_from
    if found.choices:
        record |= {"choices": list(found.choices.picks), "fails_for": found.choices.extent}
    certificate = claim.domain.codec.certify(found.case)
    record |= {**certificate.fields, "digests": digests | certificate.digests}
    return {**certificate.files, ".json": readable_json(record)}


def readable_json(value: object) -> str:
    """Indented, with each list of numbers on one line."""
    text = json.dumps(value, indent=1)
    return _LIST_OF_NUMBERS.sub(lambda numbers: json.dumps(json.loads(numbers[0])), text) + "\n"
