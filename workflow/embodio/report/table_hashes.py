"""The hashes of the result tables, taken while the report is written, since gigabytes of them take as long."""

import json
from pathlib import Path

from embodio.atomic import write_text
from embodio.config.downloads import sha256_of
from embodio.jobs import Job
from embodio.paths import RESULTS, TABLE_HASHES, file_state, table_file
from embodio.schemas import catalogue


def hash_tables(job: Job) -> None:
    files = [table_file(RESULTS, table) for table in catalogue("results")]
    write_text(TABLE_HASHES, json.dumps({file_state(file): sha256_of(file) for file in files}))


def hashes_of(files: list[Path]) -> dict[Path, str]:
    """A file that is not as `hash_tables` found it is hashed now."""
    try:
        known = json.loads(TABLE_HASHES.read_bytes())
    except (OSError, ValueError):
        known = {}
    return {file: known.get(file_state(file)) or sha256_of(file) for file in files}
