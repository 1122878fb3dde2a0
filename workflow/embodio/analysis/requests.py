"""What the names under `paths` and `compare` stand for in one economy."""

import pandas as pd

from embodio.config.analysis import Paths
from embodio.errors import InputError, StudyError, suggestion
from embodio.reading.labels import Labels
from embodio.store import Tables

_TRACED_BY_DEFAULT = 20


def requested(settings: Paths, economy: Tables, buildings: pd.DataFrame) -> tuple[dict[str, list[str]], pd.DataFrame]:
    """What to trace, by key; and whether each name was found, since it need only be in one of the economies."""
    sectors, materials = economy["sectors"], economy["material_intensities"]
    indicators = economy["purchases"]["indicator"]
    known_and_default = {
        "indicators": (indicators, indicators.unique()),
        "sectors": (sectors["sector"], sectors["sector"][sectors["kind"] == "construction"]),
        "materials": (materials["material"][materials["kind"] == "io"], []),
        "buildings": (buildings["building"], buildings["building"][buildings["portfolio"].isna()][:_TRACED_BY_DEFAULT]),
    }
    chosen, requests = {}, []
    for key, (known, default) in known_and_default.items():
        labels, names = Labels(known, key, ""), getattr(settings, key)
        chosen[key] = list(default) if names is None else []
        for name in names or []:
            try:
                own = labels.expand(name, "")
            except StudyError:
                own = []
            requests.append((key, name, bool(own), suggestion(name, labels.known)))
            chosen[key] += own
    return chosen, pd.DataFrame(requests, columns=["key", "name", "found", "hint"]).astype({"found": bool})


def compared_building(name: str, buildings: pd.DataFrame, economy: str) -> str:
    place = "The configuration, compare, buildings"
    found = Labels(buildings["building"], "building", f"the buildings of '{economy}'").match(name, place)
    if buildings["floor_area_m2"][buildings["building"] == found].isna().any():
        raise InputError(place, f"'{found}' has no floor area, and buildings are compared per m²", "Give it one")
    return found
