"""Raw files that are given as an address."""

import hashlib
import re
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

from embodio.config.messages import validated
from embodio.config.readings import Download
from embodio.config.yaml_text import Document, Key
from embodio.errors import InputError

_FOLDER = "raw/downloads"


def with_addresses_as_paths(data: dict[str, Any], documents: list[Document]) -> dict[str, Any]:
    """Each address that stands in place of a path moves to `downloads`, and leaves its path behind."""
    found: list[dict[str, Any]] = []

    def visit(value: Any, key: Key) -> Any:
        if key == ("compare",) and isinstance(value, list):
            return [visit(inner, (*key, position)) for position, inner in enumerate(value)]
        if not isinstance(value, dict):
            return value
        if key[0] == "downloads" or (len(key) > 2 and ("url" in value or "sha256" in value)):
            download = validated(Download, value, documents, key)
            found.append(download.model_dump() | {"path": download.path or _default_path(download)})
            return found[-1]["path"]
        return {name: visit(inner, (*key, name)) for name, inner in value.items()}

    listed = data.get("downloads") or []
    if not isinstance(listed, list) or not all(isinstance(entry, dict) for entry in listed):
        return data  # the model names the fault
    for position, entry in enumerate(listed):
        visit(entry, ("downloads", position))
    return {key: visit(value, (key,)) for key, value in data.items() if key != "downloads"} | {"downloads": found}


def _default_path(download: Download) -> str:
    name = PurePosixPath(unquote(download.url.partition("?")[0])).name
    return f"{_FOLDER}/{download.sha256[:12].lower()}-{re.sub(r'[^A-Za-z0-9._-]+', '_', name)[-60:]}"


def sha256_of(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def download_faults(downloads: list[Download]) -> list[InputError]:
    """A file that is there already is never fetched again, so it must be the one that was asked for."""
    errors = []
    wanted: dict[str, str] = {}
    for download in downloads:
        path, sha256 = Path(str(download.path)), download.sha256.lower()
        if wanted.setdefault(str(path), sha256) != sha256:
            errors.append(InputError(path, "two downloads with different SHA-256 share this path", "Give each its own"))
        elif path.is_file() and (found := sha256_of(path)) != sha256:
            cause = f"its SHA-256 is {found}, but the configuration says {sha256}"
            errors.append(InputError(path, cause, "Move it away to fetch it again, or correct `sha256`"))
    return errors
