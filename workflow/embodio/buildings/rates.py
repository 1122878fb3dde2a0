"""The intensity that each part is charged with, on each boundary and for each indicator."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from embodio.buildings.burdens import RATES, Burdens
from embodio.buildings.grids import Groups, Positions, coded
from embodio.buildings.parts import ENERGY, MONEY
from embodio.checks import Checks
from embodio.errors import listing
from embodio.store import Tables
from embodio.units import INDICATOR_UNITS, STORED

_KEYS = ["part", "basis", "charged_to"]
_MEASURED = ("process", "hybrid")
_GOODS = ("product", "wastage")
# What is charged (as `_KEYS`), on which boundary (None is any), for which indicator, and its `RATES`.
_Offer = tuple[tuple[str, str, str], str | None, str, tuple[float, float, float, bool]]


def burdens_of(
    method: str,
    buildings: pd.DataFrame,
    lines: pd.DataFrame,
    parts: pd.DataFrame,
    economy: Tables,
    datasets: pd.DataFrame,
    special: pd.DataFrame,
    checks: Checks,
) -> Burdens:
    """An indicator that one part lacks is left out for its whole building: a partial sum would look whole.

    Stored carbon is the exception. Only process data tell it, and only what is built in holds it.
    """
    owners: Positions = buildings.index.get_indexer(lines["building"])
    building = owners[lines.index.get_indexer(parts["line"])]
    order = np.argsort(building, kind="stable")
    parts, building = parts.take(order), building[order]
    things = Groups(*(coded(parts[key])[0] for key in _KEYS))
    keys = list(zip(*(parts[key].array.take(things.first) for key in _KEYS), strict=True))
    measures, charged = _measures(economy["purchases"]), things.of_row
    rates = _rates(keys, measures, _offers({name for *_, name in keys}, economy, datasets, special))

    stored, lacking = measures["indicator"] == STORED, np.isnan(rates["intensity"])
    for boundary in dict.fromkeys(measures["boundary"]):
        if (own := lacking & ~stored & (measures["boundary"] == boundary)).any():
            absent = listing(measures["indicator"][own.any(axis=0)])
            items = listing(parts["charged_to"][own.any(axis=1)[charged]].unique())
            checks.warn("not available", f"`{method}` gives no {absent}: there is no figure for {items}.")
    by_building = Groups(building)
    counted = ~by_building.any(lacking[charged])[by_building.of_row]
    built_in = ((parts["part"] == "product") & (parts["module"] == "A1-A3")).to_numpy()
    counted[:, stored] = built_in[:, None] & (np.nan_to_num(rates["intensity"][:, stored]) != 0)[charged]
    used = counted.any(axis=0) | ~stored
    measures = {name: values[used] for name, values in measures.items()}
    rates, counted = {name: values.compress(used, axis=1) for name, values in rates.items()}, counted.compress(used, 1)
    return Burdens(method, buildings, lines, owners, parts, measures, rates, charged, counted)


def _measures(purchases: pd.DataFrame) -> dict[str, NDArray[np.object_]]:
    first = Groups(*(coded(purchases[name])[0] for name in ("boundary", "indicator"))).first
    found = set(
        zip(*(purchases[name].array.take(first) for name in ("boundary", "indicator", "indicator_unit")), strict=True)
    )
    found |= {(boundary, STORED, INDICATOR_UNITS[STORED]) for boundary, *_ in found}
    return dict(zip(["boundary", "indicator", "unit"], np.array(sorted(found), object).T, strict=True))


def _rates(
    keys: list[tuple[str, str, str]], measures: dict[str, NDArray[np.object_]], offers: Iterator[_Offer]
) -> dict[str, NDArray[Any]]:
    rows = {key: row for row, key in enumerate(keys)}
    columns: dict[tuple[str | None, str], list[int]] = {}
    for column, (boundary, indicator) in enumerate(zip(measures["boundary"], measures["indicator"], strict=True)):
        for where in (boundary, None):
            columns.setdefault((where, indicator), []).append(column)
    table, filled = np.full((len(keys), len(measures["unit"]), len(RATES)), np.nan), set()
    for key, boundary, indicator, figures in offers:
        for column in columns.get((boundary, indicator), []) if key in rows else []:
            assert (key, column) not in filled, "each thing has one intensity"
            filled.add((key, column))
            table[rows[key], column] = figures
    rates = dict(zip(RATES, np.moveaxis(table, 2, 0), strict=True))
    return rates | {"exchanged": rates["exchanged"] == 1}


def _offers(names: set[str], economy: Tables, datasets: pd.DataFrame, special: pd.DataFrame) -> Iterator[_Offer]:
    """Every intensity of the sectors, materials and fuels with these names."""

    def rows(table: pd.DataFrame, *columns: str) -> Iterator[Any]:
        if len(table):
            named = np.flatnonzero(table[columns[0]].isin(names))
            yield from zip(*(table[column].array.take(named).tolist() for column in columns), strict=True)

    purchases = rows(economy["purchases"], "sector", "boundary", "indicator", "domestic_share", "direct", "total")
    for sector, boundary, indicator, share, direct, total in purchases:
        per_part = dict.fromkeys([*_GOODS, "margin"], total) | {"direct": direct, "indirect": total - direct}
        for part, intensity in per_part.items():
            yield (part, MONEY, sector), boundary, indicator, (share, intensity, 0.0, False)
    of_material = "material", "kind", "indicator", "intensity"
    own = rows(economy["material_intensities"], *of_material, "boundary", "process_share")
    for material, kind, indicator, intensity, boundary, share in own:
        figures = 1.0, intensity, share if kind in _MEASURED else 0.0, kind == "hybrid"
        yield from (((part, kind, material), boundary, indicator, figures) for part in _GOODS)
    for material, kind, indicator, intensity in rows(datasets, *of_material):
        # A database's hybrid figure does not say how much of it is process data.
        figures = 1.0, intensity, {"process": 1.0, "hybrid": np.nan}.get(kind, 0.0), False
        yield from (((part, kind, material), None, indicator, figures) for part in _GOODS)
    for fuel, indicator, intensity in rows(economy["site_fuels"], "fuel", "indicator", "per_mj"):
        yield ("fuel", ENERGY, fuel), None, indicator, (1.0, intensity, 0.0, False)
    of_contract = rows(special, "charged_to", "part", "basis", "boundary", "indicator", "domestic_share", "intensity")
    for name, part, basis, boundary, indicator, share, intensity in of_contract:
        yield (part, basis, name), boundary, indicator, (share, intensity, 0.0, False)
