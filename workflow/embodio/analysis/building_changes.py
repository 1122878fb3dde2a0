"""Why a building in one economy differs from a building in another, per m²."""

import pandas as pd

from embodio.analysis.building_gaps import CROSSED, gap_between
from embodio.analysis.building_items import SECTOR, aligned, items_of, per_m2_of
from embodio.analysis.pairing import Pairing
from embodio.analysis.sector_changes import Explained
from embodio.buildings.parts import MONEY
from embodio.checks import Checks, relative_gaps
from embodio.errors import listing
from embodio.store import Tables

CASE = ["method", "boundary", "indicator"]


def building_changes(
    pairing: Pairing,
    lines: list[pd.DataFrame],
    pairs: list[tuple[str, str]],
    explained: dict[str, Explained],
    checks: Checks,
) -> Tables:
    """`lines` are each side's, with `floor_area_m2`."""
    cases = [
        dict(iter(per_m2_of(side, own).groupby(["building", *CASE])))
        for side, own in zip(pairing.sides, lines, strict=True)
    ]
    gaps, changes, parts = [], [], []
    for first, second in pairs:
        shared = [key[1:] for key in cases[0] if key[0] == first and (second, *key[1:]) in cases[1]]
        if not shared:
            checks.warn("not available", f"'{first}' and '{second}' have no method and boundary in common.")
        for case in shared:
            rows = cases[0][first, *case], cases[1][second, *case]
            if odd := sorted(set(rows[0]["module"]) ^ set(rows[1]["module"])):
                checks.warn("modules differ", f"Only one of '{first}' and '{second}' has {listing(odd)}.")
            keys = dict(zip(CASE, case, strict=True)) | {"from_building": first, "to_building": second}
            keys["unit"] = f"{rows[0]['unit'].iloc[0]}/m2"
            crossed = [cases[0].get((second, *case)), cases[1].get((first, *case))]
            gap = gap_between(pairing, rows, crossed, keys)
            gaps.append(keys | gap)
            if explained:
                effects, of_direct = _effects(pairing, rows, explained[keys["boundary"]], keys, gap)
                changes += [keys | {"effect": effect, "value": value} for effect, value in effects.items()]
                parts += [keys | {"effect": effect, "value": value} for effect, value in of_direct.items()]
    tables = {
        "building_gaps": pd.DataFrame(gaps),
        "building_changes": pd.DataFrame(changes),
        "building_direct_changes": pd.DataFrame(parts),
    }
    if changes:
        key = ["from_building", "to_building", *CASE]
        ends, found = tables["building_gaps"].set_index(key), tables["building_changes"].groupby(key)["value"].sum()
        off = relative_gaps(found, ends["new"] - ends["old"], ends["new"].abs() + ends["old"].abs())
        checks.identity("buildings' effects add up", off, "The effects add up to the change in each building")
    return tables


def _moved_origins(pairing: Pairing) -> pd.DataFrame:
    """For each product that several sectors supply, how each group's share of it changed."""
    old, new = (side.groups_of_codes.drop(index=side.members.columns) for side in pairing.sides)
    return (new - old).dropna()


def _effects(
    pairing: Pairing,
    rows: tuple[pd.DataFrame, pd.DataFrame],
    explained: Explained,
    keys: dict[str, str],
    gap: dict[str, float | str],
) -> tuple[dict[str, float], dict[str, float]]:
    """The effects, and the parts of `direct`. A product a × b changes by Δa × the mean of b, and Δb × the mean of a."""
    items, shifts, moved = [], [], _moved_origins(pairing)
    for side, own in zip(pairing.sides, rows, strict=True):
        traced = own["code"].notna() & own["basis"].isin([MONEY, "io", "factory"]) & ~own["exchanged"]
        own = own.assign(amount=own["money"].where(traced, own["amount"]))
        items.append(items_of(pairing, side, own, traced, "code", side.groups_of_codes))
        if len(moved) and gap["basis"] == CROSSED:  # by item, a shift is a change of what is bought
            shifts.append(items_of(pairing, side, own[traced], traced[traced], "code", moved)["amount"])
    both = aligned(items)
    traced = both[0].index.get_level_values("kind") == SECTOR
    (old, new), (old_ends, new_ends) = ([each[chosen] for each in both] for chosen in (traced, ~traced))
    about = old.index.to_frame()

    def at(values: pd.DataFrame) -> pd.Series:
        return about["item"].map(values.loc[keys["indicator"]]).astype(float)

    upstream, extra = about["upstream"].astype(float), about["own"].astype(float) - about["upstream"].astype(float)
    direct = [at(each) for each in explained.direct]
    carried = [upstream * at(total) + extra * own for total, own in zip(explained.total, direct, strict=True)]
    home = [
        (own["counted"] / own["amount"].where(own["amount"] != 0)).fillna(
            about["item"].map(side.home_shares[keys["boundary"]]).where(about["per"] == MONEY, 1.0).astype(float)
        )
        for side, own in zip(pairing.sides, (old, new), strict=True)
    ]
    amount = (old["amount"] + new["amount"]) / 2
    counted = amount * (home[0] + home[1]) / 2
    effects = {name: (counted * upstream * at(values)).sum() for name, values in explained.effects.items()}
    effects["direct"] += (counted * extra * (direct[1] - direct[0])).sum()
    effects["imports"] += (amount * (home[1] - home[0]) * (carried[0] + carried[1]) / 2).sum()

    units = [each["burden"] / each["amount"].where(each["amount"] != 0) for each in (old_ends, new_ends)]
    effects["other_intensities"] = ((old_ends["amount"] + new_ends["amount"]) / 2 * (units[1] - units[0])).sum()
    per_unit = (home[0] * carried[0] + home[1] * carried[1]) / 2
    if shifts:
        effects["origins"] = sum((shift.reindex(old.index) * per_unit).sum() for shift in shifts) / 2
    bought = ((new["amount"] - old["amount"]) * per_unit).sum() - effects.get("origins", 0.0)
    bought += (new_ends["burden"] - old_ends["burden"]).sum() - effects["other_intensities"]
    effects["quantities"] = float(gap["design"]) + float(gap["unmatched"])
    effects["prices"] = bought - effects["quantities"]
    if pairing.is_aggregated:
        off = [(own["burden"] - own["counted"] * each).sum() for own, each in zip((old, new), carried, strict=True)]
        effects["aggregation"] = off[1] - off[0]
    of_direct = {
        name: (counted * (extra * at(own) + upstream * at(whole))).sum()
        for name, (own, whole) in explained.of_direct.items()
    }
    return effects, of_direct
