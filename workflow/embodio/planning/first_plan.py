"""A cluster's job plans the study anew, perhaps hours later, and must arrive at the plan of the run."""

import os

from embodio.errors import StudyError

# The run sets it, never the user, and its jobs inherit it.
_DIGEST = "EMBODIO_PLAN"


def hold_to_first_plan(digest: str, is_first: bool) -> None:
    if is_first:
        os.environ[_DIGEST] = digest
    elif os.environ.get(_DIGEST, digest) != digest:
        raise StudyError("The configuration or an input changed while the study ran. Run again.")
