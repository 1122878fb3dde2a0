"""Fetching raw files that are given as an address."""

import hashlib
import sys
import time
import urllib.error
import urllib.request
from http.client import HTTPException, IncompleteRead
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn, TransferSpeedColumn

from embodio import __version__
from embodio.atomic import replacing
from embodio.config.readings import Download
from embodio.errors import InputError
from embodio.jobs import Job
from embodio.reading.limits import MOST_BYTES

PAUSES_S = [1.0, 3.0, 9.0]
TIMEOUT_S = 60.0
_PASSING_STATUSES = {408, 425, 429, 500, 502, 503, 504}
_CHUNK = 1 << 16


def download_file(job: Job) -> None:
    download = Download.model_validate(job.settings)
    for pause in [*PAUSES_S, None]:
        try:
            return _fetch(download)
        except (urllib.error.URLError, HTTPException, ConnectionError, TimeoutError, UnicodeError) as error:
            lasting = isinstance(error, urllib.error.HTTPError) and error.code not in _PASSING_STATUSES
            if lasting or pause is None:
                mend = f"Check the address and the connection, or put the file at {download.path}"
                raise InputError(download.url, f"it cannot be fetched ({error})", mend) from None
            print(f"{download.path}: {error}; trying again in {pause:g} s", flush=True)
            time.sleep(pause)
    return None


def _fetch(download: Download) -> None:
    request = urllib.request.Request(download.url, headers={"User-Agent": f"embodio/{__version__}"})
    digest, received = hashlib.sha256(), 0
    columns = TextColumn("{task.description}", markup=False), BarColumn(), DownloadColumn(), TransferSpeedColumn()
    with (
        urllib.request.urlopen(request, timeout=TIMEOUT_S) as response,
        replacing(Path(str(download.path))) as draft,
        draft.open("wb") as stream,
        Progress(*columns, console=Console(file=sys.stdout)) as progress,  # stderr goes to the log
    ):
        length = response.length
        task = progress.add_task(str(download.path), total=length)
        while chunk := response.read(_CHUNK):
            received += len(chunk)
            if max(received, length or 0) > MOST_BYTES:
                cause = f"it is larger than the limit of {MOST_BYTES:,} bytes"
                raise InputError(download.url, cause, "Check the address")
            digest.update(chunk)
            stream.write(chunk)
            progress.advance(task, len(chunk))
        if length is not None and received < length:
            raise IncompleteRead(b"", length - received)
        if digest.hexdigest() != download.sha256.lower():
            cause = (
                f"its SHA-256 is {digest.hexdigest()}, but the configuration says {download.sha256}; it was not kept"
            )
            raise InputError(download.url, cause, "The office may have revised it: check it, then correct `sha256`")
