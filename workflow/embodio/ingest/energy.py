"""Plain energy balances and physical accounts, both as one long table of flow, fuel, indicator and value."""

import pandas as pd

from embodio.config.readings import Source
from embodio.errors import InputError
from embodio.reading.cells import read_sheets
from embodio.reading.labels import Labels, refuse_repeats
from embodio.reading.tables import (
    find_grid,
    heading_key,
    read_records,
    refuse_repeated_rows,
    refuse_rows,
)
from embodio.units import INDICATOR_UNITS, ratio, ratio_or_error

ALL_FUELS = "all fuels"


def read_balance(source: Source, fuels: pd.DataFrame, fuels_file: str) -> pd.DataFrame:
    """Every cell in MJ, with the publisher's sign. A blank cell is zero."""
    grid = find_grid(read_sheets(source.file, source.sheet), ["flow"])
    to_mj = ratio_or_error(str(source.unit), "MJ", source.file)
    flows = grid.labels("flow")
    skipped = {heading_key(heading) for heading in ["flow", *source.total_columns]}
    labels = Labels(fuels["label"], "fuel", f"{fuels_file}, nor under `total_columns`")
    columns = [
        j
        for j, heading in enumerate(grid.headings)
        if heading_key(heading) not in skipped and (labels.find(heading) or not grid.is_remark(j))
    ]
    if not flows or not columns:
        raise InputError(grid.header_place, "the balance has no figures", "Give a row per flow and a column per fuel")
    fuel_of = dict(zip(fuels["label"], fuels["fuel"], strict=True))
    names = [fuel_of[labels.match(grid.headings[j], grid.header_place)] for j in columns]
    refuse_repeats(names, [f"{grid.header_place}, column {j + 1}" for j in columns], "fuel")
    cells = pd.DataFrame(grid.numbers(columns) * to_mj, columns=names).fillna(0.0)
    long = cells.assign(flow=flows, place=grid.places).melt(["flow", "place"], var_name="fuel")
    return long.assign(indicator="energy", unit="MJ").sort_values(["flow", "fuel"], ignore_index=True)


def balance_figures(source: Source) -> None:
    """Only refuse what is no figure, for when the fuels are not known."""
    grid = find_grid(read_sheets(source.file, source.sheet), ["flow"])
    grid.numbers([j for j in range(len(grid.headings)) if j != grid.column("flow") and not grid.is_remark(j)])


def read_physical_accounts(source: Source, fuels: pd.DataFrame, fuels_file: str | None) -> pd.DataFrame:
    accounts = read_records(source.file, "physical_accounts", source.sheet)
    if fuels_file:
        accounts["fuel"] = Labels(fuels["fuel"], "fuel", fuels_file).match_all(accounts["fuel"], accounts["place"])
    accounts["fuel"] = accounts["fuel"].fillna(ALL_FUELS)
    accounts["indicator"] = [
        k if (k := heading_key(name)) in INDICATOR_UNITS else name for name in accounts["indicator"]
    ]
    refuse_repeated_rows(accounts, ["flow", "fuel", "indicator"])
    for indicator, rows in accounts.groupby("indicator"):
        lacking = ~accounts["flow"].isin(rows["flow"])
        cause = "'{flow}' has no row for '{lacking}', which other flows have"
        refuse_rows(accounts.assign(lacking=indicator), lacking, cause, "Add the row, with 0 if there is none")
    itemised = accounts["fuel"] != ALL_FUELS
    overlap = ~itemised & itemised.groupby([accounts["flow"], accounts["indicator"]]).transform("any")
    refuse_rows(accounts, overlap, "'{flow}' has '{indicator}' both by fuel and for all fuels", "Delete the total")

    units = accounts.groupby("indicator")["unit"].min().to_dict() | INDICATOR_UNITS
    by_fuel = fuels.dropna(subset=["unit", "mj_per_unit"]).set_index("fuel")

    def scale(fuel: str, indicator: str, unit: str, place: str) -> float:
        if indicator == "energy" and fuel in by_fuel.index and ratio(unit, "MJ") is None:
            return ratio_or_error(unit, by_fuel.loc[fuel, "unit"], place) * float(by_fuel.loc[fuel, "mj_per_unit"])
        return ratio_or_error(unit, units[indicator], place)

    accounts["value"] *= [scale(*row) for row in accounts[["fuel", "indicator", "unit", "place"]].to_numpy()]
    accounts["unit"] = accounts["indicator"].map(units)
    return accounts.sort_values(["flow", "fuel", "indicator"], ignore_index=True)
