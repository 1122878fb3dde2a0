"""Unit prices from an office's table of quantities and values."""

import numpy as np
import pandas as pd

from embodio.checks import Checks
from embodio.config.economy import IngestSettings
from embodio.config.readings import Source
from embodio.errors import InputError, listing
from embodio.ingest.requests import MEND_SOURCE_YEAR, Money, query_of
from embodio.layouts.panels import Query
from embodio.layouts.search import only_panel
from embodio.reading.cells import open_book
from embodio.reading.labels import Labels
from embodio.units import material_ratio


def read_unit_prices(source: Source, query: Query, money: Money) -> pd.DataFrame:
    """By product: `value` in single currency units, `quantity`, and the quantity's `unit`."""
    panel = only_panel(open_book(source.file), source.layout or [], "unit_prices", query, MEND_SOURCE_YEAR)
    value, quantity = panel.column("value"), panel.column("quantity")
    if value is None or quantity is None:
        raise InputError(panel.sheet, "it has no column of values, or none of quantities", "Check the file")
    units = {line.code: panel.block.quantity_units.get(line.heading.unit, line.heading.unit) for line in panel.rows}
    return pd.DataFrame({"value": value * money.scale(panel), "quantity": quantity, "unit": value.index.map(units)})


def with_listed_prices(materials: pd.DataFrame, settings: IngestSettings, checks: Checks) -> pd.DataFrame:
    """A material with a `price_code` costs those products' value ÷ their quantity."""
    listed, source = materials[materials["price_code"].notna()], settings.unit_prices
    if listed.empty:
        return materials
    if source is None:
        checks.warn("not available", f"Without `unit_prices`, {listing(listed['material'])} have no price.")
        return materials
    table = read_unit_prices(source, query_of(source, settings, checks), Money(settings.currency, source.unit))
    products = Labels(table.index, "product", source.file)

    def price(row: pd.Series) -> float:
        chosen = table.loc[[products.match(code, row["place"]) for code in row["price_code"].split()]]
        sizes = [material_ratio(unit, row["unit"], row["kg_per_m3"], row["kg_per_m2"]) for unit in chosen["unit"]]
        if None in sizes or not (chosen[["value", "quantity"]] > 0).all(axis=None):
            cause = (
                f"{source.file} gives it in '{listing(chosen['unit'])}' or gives none, so no price per {row['unit']}"
            )
            raise InputError(row["place"], cause, "Correct its `unit`, or give its density")
        return float(chosen["value"].sum() / (chosen["quantity"] * np.array(sizes)).sum())

    prices = pd.Series([price(row) for _, row in listed.iterrows()], listed.index)
    years = materials["year"].mask(materials["price_code"].notna(), source.year or settings.year)
    return materials.assign(price=materials["price"].fillna(prices), year=years)
