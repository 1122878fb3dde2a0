"""Which of a study's economies and buildings are the papers'. They are known by their files, not by their names."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow.compute as pc
import yaml

from embodio import store
from embodio.paths import stage_folder
from embodio.schemas import column_types

Reader = Callable[[str], pd.DataFrame]
Subject = dict[str, str]
"""The values that pick its rows in the results: `economy`, and for a building `building` and `method`."""

_FILES = "preset:papers/"
_METHOD = "tiered"


@cache
def papers() -> dict[str, Any]:
    return dict(yaml.safe_load(Path(__file__).with_name("paper_cases.yaml").read_text(encoding="utf-8")))


def papers_results(folder: Path) -> Reader:
    """Reads the results without the user's own buildings, whose lines may not fit in memory."""
    buildings = store.read(folder, "buildings")
    shipped = buildings["building"][buildings["bill"].str.startswith(_FILES) & buildings["variant_of"].isna()]
    wanted = pc.field("building").isin([*shipped, ""])
    return cache(lambda table: store.gather([folder], table, wanted if "building" in column_types(table) else None))


def paper_subjects(read: Reader) -> dict[str, Subject]:
    """Those that the study holds, by their keys in paper_cases.yaml. Of two alike, the first serves."""
    published = read("economies").query("energy_source == 'published'")["economy"]
    economies = {
        key: [name for name in published if _is_economy(name, marks)] for key, marks in papers()["economies"].items()
    }
    found = {key: {"economy": names[0]} for key, names in economies.items() if names}
    if (shipped := read("buildings")).empty:
        return found
    facts = shipped[["building", "floor_area_m2", "study_period_years"]]
    lines = facts.assign(method=_METHOD).merge(read("building_lines"))
    for (building, economy), rows in lines.groupby(["building", "economy"], sort=False):
        for key, spec in papers()["buildings"].items():
            if economy in economies[spec["in"]] and _bears(rows, spec["marks"]):
                found.setdefault(key, {"economy": economy, "building": building, "method": _METHOD})
    return found


def _is_economy(name: str, marks: dict[str, Any]) -> bool:
    return all(_bears(store.read(stage_folder("ingest", name), table), columns) for table, columns in marks.items())


def _bears(rows: pd.DataFrame, marks: dict[str, list[object]]) -> bool:
    def values(column: str) -> pd.Series:
        return rows[column].str.replace(r", row \d+$", "", regex=True) if column == "place" else rows[column]

    return all(set(values(column)) == set(wanted) for column, wanted in marks.items())
