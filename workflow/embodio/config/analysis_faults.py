"""Where `paths`, `compare`, `scenarios` and `sources` do not fit the rest of the study."""

from collections.abc import Iterator, Mapping
from typing import Any

from embodio.config.economy import Economy
from embodio.config.messages import place_of
from embodio.config.study import Study
from embodio.config.yaml_text import Document, Key
from embodio.errors import InputError, listing, suggestion
from embodio.provenance import fits, input_files

_Fault = tuple[Key, str, str]


def with_scenarios_as_economies(data: dict[str, Any], documents: list[Document]) -> dict[str, Any]:
    """Each scenario takes the entry of its economy, so that the rest of the study can name it."""
    economies, scenarios = data.get("economies"), data.get("scenarios")
    if not isinstance(economies, dict) or not isinstance(scenarios, dict):
        return data  # the model names the fault
    added = {}
    for name, scenario in scenarios.items():
        if name in economies:
            raise InputError(place_of(("scenarios", name), documents), "an economy has this name", "Rename one of them")
        if isinstance(scenario, dict) and isinstance(base := scenario.get("of"), str):
            if base not in economies:
                raise InputError(place_of(("scenarios", name, "of"), documents), *_unknown(base, economies))
            added[name] = economies[base]
    return data | {"economies": economies | added}


def analysis_faults(study: Study, documents: list[Document]) -> list[InputError]:
    faults = [*_of_paths(study), *_of_comparisons(study), *_of_sources(study)]
    for name, scenario in study.scenarios.items():
        if not study.economies[scenario.of].has_matrix:
            cause = f"'{scenario.of}' has no table with energy data to change"
            faults.append((("scenarios", name, "of"), cause, "Name another economy"))
    return [InputError(place_of(key, documents), cause, mend) for key, cause, mend in faults]


def _unknown(name: str, economies: Mapping[str, Any]) -> tuple[str, str]:
    return f"there is no economy '{name}'{suggestion(name, economies)}", f"Choose from {listing(economies)}"


def _of_paths(study: Study) -> Iterator[_Fault]:
    if study.paths is None:
        return
    for name in study.paths.economies or []:
        if name not in study.economies:
            yield ("paths", "economies"), *_unknown(name, study.economies)
        elif not study.economies[name].has_matrix:
            yield ("paths", "economies"), f"'{name}' has no table with energy data to trace", "Take it out"
    if not any(economy.has_matrix for economy in study.economies.values()):
        yield ("paths",), "no economy has a table with energy data to trace", "Remove `paths`"


def _of_comparisons(study: Study) -> Iterator[_Fault]:
    seen = set()
    for position, pair in enumerate(study.compare):
        key: Key = ("compare", position)
        sides: list[Economy] = []
        for name in (pair.old, pair.new):
            if name not in study.economies:
                yield key, *_unknown(name, study.economies)
            elif study.economies[name].table_only:
                yield key, f"'{name}' is `table_only`, and has no intensities", "Give it energy data"
            else:
                sides.append(study.economies[name])
        if (pair.old, pair.new) in seen:
            yield key, f"'{pair.old}' and '{pair.new}' are compared twice", "Keep one entry"
        seen.add((pair.old, pair.new))
        if len(sides) < 2:
            continue
        old, new = (side.currency for side in sides)
        if old != new and pair.exchange_rate is None:
            mend = f"Write it as {{old: {pair.old}, new: {pair.new}, exchange_rate: RATE}}, in {new} per {old}"
            yield key, f"'{pair.old}' is in {old} and '{pair.new}' in {new}", mend
        elif old == new and pair.exchange_rate not in (None, 1.0):
            yield key, f"both economies are in {old}", "Remove `exchange_rate`"


def _of_sources(study: Study) -> Iterator[_Fault]:
    """A misspelt path would put a file that is not redistributable into an archive."""
    files = list(input_files(study)) if study.sources else []
    for pattern in study.sources:
        if not any(fits(file, pattern) for file in files):
            cause = f"'{pattern}' is no file that the study reads{suggestion(pattern, files)}"
            yield ("sources", pattern), cause, "Write its path, its folder, or a pattern with *"
