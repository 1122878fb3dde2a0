"""What `embodio check` has found so far."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from embodio.checks import Checks
from embodio.errors import StudyError, messages_of

T = TypeVar("T")


@dataclass
class Findings:
    """`unchecked` is what a problem or a file still to be fetched kept out of reach."""

    problems: dict[str, None] = field(default_factory=dict)
    unchecked: list[str] = field(default_factory=list)
    checks: Checks = field(default_factory=lambda: Checks(""))

    def __str__(self) -> str:
        warnings = len({(row.check, row.detail) for row in self.checks.rows if row.status == "warn"})
        count = len(self.problems)
        verdict = f"No problems. A run will list {warnings} warnings and assumptions in `checks`."
        if count or self.unchecked:
            verdict = f"{count or 'No'} problem{'s' * (count != 1)}."
        lines = [f"{number}. {problem}" for number, problem in enumerate(self.problems, 1)]
        return "\n".join([*lines, *(f"Not checked: {what}." for what in self.unchecked), verdict])

    def add(self, errors: Sequence[StudyError]) -> None:
        self.problems |= dict.fromkeys(message for error in errors for message in messages_of(error))

    def attempt(self, work: Callable[..., T], *arguments: Any) -> T | None:
        try:
            return work(*arguments)
        except StudyError as error:
            self.add([error])
            return None
