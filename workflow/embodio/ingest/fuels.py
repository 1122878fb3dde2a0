"""The fuels file, and factors that differ for one flow."""

import numpy as np
import pandas as pd

from embodio import roles
from embodio.checks import Checks
from embodio.errors import each_or_first_error
from embodio.ingest.assumptions import report_assumptions
from embodio.reading.labels import Labels, folded, refuse_repeats
from embodio.reading.tables import read_records, refuse_repeated_rows, refuse_rows
from embodio.units import MJ_PER_GJ, ratio_or_error

# Blast-furnace gas, the richest real fuel, gives 260 kg/GJ. More than this is a factor per TJ or per tonne.
_MOST_KG_PER_GJ = {"co2_kg_per_gj": 1000, "carbon_kg_per_gj": 300, "ch4_kg_per_gj": 2, "n2o_kg_per_gj": 0.09}


def read_fuels(
    file: str | None, codes: Labels, output: pd.Series, calorific_basis: str, checks: Checks
) -> pd.DataFrame:
    fuels = read_records(file, "fuels")
    refuse_repeats(map(folded, fuels["fuel"]), fuels["place"], "fuel")
    fuels["label"] = fuels["label"].fillna(fuels["fuel"])
    refuse_repeats(map(folded, fuels["label"]), fuels["place"], "label")
    sellers = each_or_first_error(lambda *cell: _sellers(codes, output, *cell), fuels["product"], fuels["place"])
    fuels["sellers"] = pd.Series(sellers, dtype=object)
    fuels["product"] = pd.Series([sold_by[0] if sold_by else None for sold_by in sellers], dtype="str")
    _refuse_wrong_scale(fuels)
    twice = fuels["co2_kg_per_gj"].notna() & fuels["carbon_kg_per_gj"].notna()
    refuse_rows(fuels, twice, "'{fuel}' has both a CO2 factor and a carbon content", "Keep one")
    unused = fuels["oxidation"].notna() & fuels["co2_kg_per_gj"].notna()
    refuse_rows(fuels, unused, "an oxidised share applies to a carbon content only", "Fold it into the CO2 factor")
    mixed = fuels["calorific_basis"].notna() & (fuels["calorific_basis"] != calorific_basis)
    cause = f"'{{fuel}}' is on a {{calorific_basis}} calorific basis, but the economy is on a {calorific_basis} one"
    refuse_rows(fuels, mixed, cause, "Convert its figures, or correct the economy's `calorific_basis`")
    to_mj = [
        ratio_or_error(unit, "MJ", place)
        for unit, place in zip(fuels["calorific_unit"].fillna("MJ"), fuels["place"], strict=True)
    ]
    fuels["mj_per_unit"] = fuels["calorific_value"] * np.array(to_mj)
    fuels["sum"] = fuels.groupby("product")["coefficient"].transform("sum")
    cause = "the coefficients of the product '{product}' add up to {sum:g}"
    refuse_rows(fuels, fuels["sum"] > 1 + 1e-9, cause, "They are shares of its sales: make them add up to 1 or less")
    report_assumptions(fuels, "fuel", "fuels", checks)
    return fuels.sort_values("fuel", ignore_index=True)


def _sellers(codes: Labels, output: pd.Series, text: object, place: str) -> list[str]:
    """The largest first, which stands for the fuel where one product is needed."""
    if not isinstance(text, str):
        return []
    return list(output[codes.expand_all(text, place)].sort_values(ascending=False, kind="stable").index)


def with_implied_factors(fuels: pd.DataFrame, energy: pd.DataFrame, users: pd.DataFrame) -> pd.DataFrame:
    """Where accounts give both a fuel's energy and its CO2, a fuel without a factor takes their ratio.

    Exports and feedstock emit little or nothing, and would dilute it. The accounts' CO2 is the fossil part alone.
    """
    cells = energy["value"].abs().groupby([energy[key] for key in ("fuel", "flow", "indicator")]).sum().unstack()
    if fuels.empty or not {"energy", "co2"} <= set(cells):
        return fuels
    role = {(row.fuel if pd.notna(row.fuel) else None, row.flow): row.role for row in users.itertuples()}
    burns = [role.get(cell, role.get((None, cell[1]))) in roles.BURNING for cell in cells.index]
    rank = (cells["co2"] > 0) * (1 + np.array(burns))
    totals = cells[rank == rank.groupby("fuel").transform("max")].groupby("fuel").sum(min_count=1)
    implied = fuels["fuel"].map(totals["co2"] / totals["energy"].where(totals["energy"] > 0) * MJ_PER_GJ)
    implied /= (1 - fuels["biogenic_share"]).where(fuels["biogenic_share"] < 1, 1.0)
    return fuels.assign(co2_kg_per_gj=fuels["co2_kg_per_gj"].fillna(implied.where(fuels["carbon_kg_per_gj"].isna())))


def read_flow_factors(file: str | None, flows: Labels, fuels: Labels, checks: Checks) -> pd.DataFrame:
    factors = read_records(file, "flow_factors")
    factors["flow"] = flows.match_all(factors["flow"], factors["place"])
    factors["fuel"] = fuels.match_all(factors["fuel"], factors["place"])
    refuse_repeated_rows(factors, ["flow", "fuel"])
    _refuse_wrong_scale(factors)
    cells = [f"{fuel} in {flow}" for flow, fuel in zip(factors["flow"], factors["fuel"], strict=True)]
    report_assumptions(factors.assign(cell=cells), "cell", "fuels", checks)
    return factors.sort_values(["flow", "fuel"])


def _refuse_wrong_scale(records: pd.DataFrame) -> None:
    for column, most in _MOST_KG_PER_GJ.items():
        if column in records:
            cause = f"{column} is {{{column}:g}} for '{{fuel}}', far above any fuel's"
            refuse_rows(records, records[column] > most, cause, "Give it in kg per GJ: divide kg per TJ by 1000")
