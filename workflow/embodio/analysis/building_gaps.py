"""The gap between two buildings, split into design and industrial efficiency."""

from collections.abc import Iterator

import pandas as pd

from embodio.analysis.building_items import SECTOR, aligned, items_of
from embodio.analysis.pairing import Pairing, Side
from embodio.buildings.parts import MONEY
from embodio.units import ratio

CROSSED = "both in both"


def gap_between(
    pairing: Pairing, rows: tuple[pd.DataFrame, pd.DataFrame], crossed: list[pd.DataFrame | None], keys: dict[str, str]
) -> dict[str, float | str]:
    """Yokoo's two causes: what is built, and what it takes each economy to make it."""
    old, new = (each["per_m2"].sum() for each in rows)
    if crossed[0] is not None and crossed[1] is not None:
        design = ((crossed[0]["per_m2"].sum() - old) + (new - crossed[1]["per_m2"].sum())) / 2
        split = {"design": design, "efficiency": new - old - design, "unmatched": 0.0, "basis": CROSSED}
        return {"old": old, "new": new} | split
    items = aligned(
        [
            items_of(
                pairing,
                side,
                own,
                (own["basis"] == MONEY) & ~own["exchanged"] & pairing.complete,
                "charged_to",
                side.groups_of_codes,
            )
            for side, own in zip(pairing.sides, rows, strict=True)
        ]
    )
    units = [unit_burdens(side, own, keys) for side, own in zip(pairing.sides, items, strict=True)]
    known = units[0].notna() & units[1].notna()
    change, mean = items[1] - items[0], (items[0] + items[1]) / 2
    return {
        "old": old,
        "new": new,
        "design": (change["amount"] * (units[0] + units[1]) / 2).sum(),
        "efficiency": (mean["amount"] * (units[1] - units[0])).sum(),
        "unmatched": change["burden"][~known].sum(),
        "basis": "by item",
    }


def unit_burdens(side: Side, items: pd.DataFrame, keys: dict[str, str]) -> pd.Series:
    own = items["burden"] / items["amount"].where(items["amount"] != 0)
    return own.fillna(pd.Series(_listed(side, items.index, keys), items.index, float)) if own.hasnans else own


def _listed(side: Side, items: pd.MultiIndex, keys: dict[str, str]) -> Iterator[float | None]:
    """What a unit of each item would carry in this economy, where it can tell."""
    boundary, indicator = keys["boundary"], keys["indicator"]
    total, direct = (side.intensities(boundary, part).loc[indicator] for part in ("total", "direct"))
    home = side.home_shares[boundary]
    materials = side.tables["material_intensities"].query("boundary == @boundary and indicator == @indicator")
    materials = materials.set_index(["kind", "material"])
    for kind, item, own, upstream, per in items:
        if kind == SECTOR:
            part = total[item] if own and upstream else direct[item] if own else total[item] - direct[item]
            yield home[item] * part / side.to_old_money[item]
        elif (kind, item) in materials.index:
            unit, intensity = materials.loc[(kind, item), ["unit", "intensity"]]
            size = ratio(per, unit.partition("/")[2])
            yield None if size is None else intensity * size
        else:
            yield None
