"""Path exchange: process data in place of the supply-chain paths that they cover (Treloar; Lenzen and Crawford)."""

import pandas as pd

from embodio.checks import Checks
from embodio.errors import InputError, listing
from embodio.intensities.supply_chain import SupplyChain
from embodio.path_text import SupplyPath
from embodio.store import Tables, stacked
from embodio.units import HEADLINE_INDICATORS

# Once a whole is measured, the table's figures for its parts no longer fit it.
_PARTS = {"energy": ["energy_renewable"], "co2": ["co2_process"], "co2e": ["co2", "co2_process", "ch4", "n2o"]}


def process_figures(given: pd.Series, replaced: pd.Series) -> pd.Series:
    """By indicator, what takes the place of `replaced`. Measured CO2 keeps the paths' other gases in co2e."""
    figures = given[HEADLINE_INDICATORS].astype(float).dropna()
    if "co2" in figures and "co2e" not in figures and {"co2", "co2e"} <= set(replaced.index):
        figures["co2e"] = figures["co2"] + replaced["co2e"] - replaced["co2"]
    return figures[figures.index.isin(replaced.index)]


def outdated_indicators(exchanges: pd.DataFrame) -> set[str]:
    """Those that are part of a measured figure, and are not measured themselves."""
    given = exchanges[HEADLINE_INDICATORS].notna()
    return {
        part
        for _, row in given.iterrows()
        for whole in row.index[row]
        for part in _PARTS[whole]
        if not row.get(part, False)
    }


def warn_of_empty_paths(paths: list[SupplyPath], chain: SupplyChain, place: str, checks: Checks) -> None:
    if empty := [f"'{path}'" for path in paths if not chain.along(path).any()]:
        detail = f"{place}: {listing(empty)} carries nothing in the table. A path runs from the buyer to its supplier."
        checks.warn("empty path exchanged", detail)


def hybrid_materials(
    exchanges: pd.DataFrame, materials: pd.DataFrame, intensities: pd.DataFrame, chain: SupplyChain, checks: Checks
) -> Tables:
    """`intensities` are one boundary's material intensities, to which the kind `hybrid` is added."""
    about, by_table = materials.set_index("material"), intensities[intensities["kind"] == "io"]
    hybrids, swaps = [], []
    for material, rows in exchanges.groupby("material"):
        io = by_table[by_table["material"] == material].set_index("indicator")
        io = io[~io.index.isin(outdated_indicators(rows))]
        own = stacked(_swap(row, about.loc[material], chain, checks) for _, row in rows.iterrows())
        if own.empty:
            raise InputError(rows["place"].iloc[0], "the economy has none of its indicators", "Give another figure")
        sums = own.groupby("indicator")[["replaced", "process"]].sum().reindex(io.index, fill_value=0.0)
        intensity = io["intensity"] + (sums["process"] - sums["replaced"])
        share = (sums["process"] / intensity.where(intensity != 0)).fillna(0.0)
        sources = "; ".join(rows["source"].unique())
        hybrids.append(io.assign(kind="hybrid", intensity=intensity, process_share=share, source=sources).reset_index())
        swaps.append(own.join(io[["material", "unit"]], on="indicator", how="inner"))
    table = stacked([intensities, *hybrids]).sort_values(["material", "kind", "indicator"])
    return {"material_intensities": table, "material_exchanges": stacked(swaps)}


def _swap(exchange: pd.Series, material: pd.Series, chain: SupplyChain, checks: Checks) -> pd.DataFrame:
    paths, sellers = [SupplyPath.of(text) for text in exchange["paths"]], chain.sellers(material["sector"])
    for path in (path for path in paths if path.codes[0] not in sellers):
        cause = f"the path '{path}' does not start where '{material.name}' is made"
        raise InputError(exchange["place"], cause, f"Start it with {listing(sellers)}")
    warn_of_empty_paths(paths, chain, exchange["place"], checks)
    replaced = material["price"] * sum(sellers[path.codes[0]] * chain.along(path) for path in paths)
    # The figure is per unit made, and the makers at which no path starts keep the table's.
    if others := sorted(set(sellers) - {path.codes[0] for path in paths}):
        share = 1 - sum(sellers[code] for code in others) / sum(sellers.values())
        detail = (
            f"{exchange['place']} counts for {share:.0%} of '{material.name}': no path starts at {listing(others)}."
        )
        checks.warn("exchange covers some makers", detail, share)
        exchange = pd.concat([exchange.drop(HEADLINE_INDICATORS), exchange[HEADLINE_INDICATORS].astype(float) * share])
    return swap_rows(exchange, replaced)


def swap_rows(exchange: pd.Series, replaced: pd.Series) -> pd.DataFrame:
    """For each indicator that an exchange measures, what it takes out and what it puts in."""
    process = process_figures(exchange, replaced)
    rows = pd.DataFrame({"replaced": replaced[process.index], "process": process}).rename_axis("indicator")
    return rows.reset_index().assign(paths=[list(exchange["paths"])] * len(rows), source=exchange["source"])
