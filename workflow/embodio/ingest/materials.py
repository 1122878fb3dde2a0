"""Unit prices, process data and process emissions, each brought to the table's year."""

import numpy as np
import pandas as pd

from embodio.checks import Checks
from embodio.config.economy import IngestSettings
from embodio.errors import InputError
from embodio.ingest.assumptions import report_assumptions
from embodio.ingest.unit_prices import with_listed_prices
from embodio.price_levels import PriceLevels
from embodio.reading.labels import Labels, folded, refuse_repeats
from embodio.reading.tables import read_records, refuse_repeated_rows, refuse_rows
from embodio.units import material_ratio, ratio_or_error

INDICATOR_COLUMNS = {"energy_mj": "energy", "co2_kg": "co2", "co2e_kg": "co2e"}


def read_materials(
    settings: IngestSettings, codes: Labels, output: pd.Series, levels: PriceLevels, checks: Checks
) -> pd.DataFrame:
    """Materials with `price` in the table's year. `output` is in money, and NaN without a table."""
    materials, year = read_records(settings.materials, "materials"), settings.year
    refuse_repeats(map(folded, materials["material"]), materials["place"], "material")
    materials["sector"] = codes.match_all(materials["sector"], materials["place"])
    physical = materials["output"].notna()
    refuse_rows(
        materials, physical & materials["price"].notna(), "'{material}' has both a price and an output", "Keep one"
    )
    twice = materials["price_code"].notna() & (physical | materials["price"].notna())
    refuse_rows(materials, twice, "'{material}' has a `price_code` beside a price or an output", "Keep one")
    materials = with_listed_prices(materials, settings, checks)
    cause = "the sector of '{material}' has no output in money to divide by its physical output"
    refuse_rows(materials, physical & ~(materials["sector"].map(output) > 0), cause, "Give a price instead")

    def price(row: pd.Series) -> float:
        stated = year if np.isnan(row["year"]) else int(row["year"])
        if not np.isnan(row["output"]):
            quantity = row["output"] * levels.volume_change(row["sector"], stated, year, row["place"])
            return float(output[row["sector"]] / quantity)
        if np.isnan(row["price"]):
            return np.nan
        return float(row["price"] * levels.price_change(row["sector"], stated, year, row["place"]))

    materials["price"] = np.array([price(row) for _, row in materials.iterrows()], dtype=float)
    report_assumptions(materials, "material", "materials", checks)
    return materials.sort_values("material", ignore_index=True)


def material_names(materials: pd.DataFrame, file: str | None) -> Labels:
    return Labels(materials["material"], "material", file or "a `materials` file")


def read_material_intensities(
    file: str | None, materials: pd.DataFrame, names: Labels, has_table: bool, checks: Checks
) -> pd.DataFrame:
    """One row per material, kind and indicator, per the unit of the materials file."""
    given = read_records(file, "material_intensities")
    given["material"] = names.match_all(given["material"], given["place"])
    given["kind"] = given["kind"].fillna("process")
    refuse_repeated_rows(given, ["material", "kind"])
    computed = (given["kind"] != "process") & has_table
    refuse_rows(given, computed, "the kind '{kind}' is computed from the table", "Leave `kind` blank")
    refuse_rows(given, given[list(INDICATOR_COLUMNS)].isna().all(axis=1), "'{material}' has no figure", "Give one")
    given["co2e_kg"] = given["co2e_kg"].fillna(given["co2_kg"])
    indexed = materials.set_index("material")
    per_unit = [
        units_in(indexed.loc[name], unit, place)
        for name, unit, place in given[["material", "unit", "place"]].to_numpy()
    ]
    figures = (
        given[list(INDICATOR_COLUMNS)].mul(np.array(per_unit, dtype=float), axis=0).rename(columns=INDICATOR_COLUMNS)
    )
    report_assumptions(given, "material", "process data", checks)
    keys = ["material", "kind", "source"]
    long = given[keys].join(figures).melt(keys, var_name="indicator", value_name="intensity")
    return long.dropna(subset="intensity").sort_values(["material", "kind", "indicator"])


def units_in(material: pd.Series, unit: str, place: str) -> float:
    """How many `unit` make one of the material's own."""
    found = material_ratio(material["unit"], unit, material["kg_per_m3"], material["kg_per_m2"])
    return found if found is not None else 1 / ratio_or_error(unit, material["unit"], place)


def read_process_emissions(
    file: str | None,
    materials: pd.DataFrame,
    names: Labels,
    codes: Labels,
    output: pd.Series,
    levels: PriceLevels,
    year: int,
    checks: Checks,
) -> pd.DataFrame:
    """kg of CO2 in the table's year, by process."""
    rows = read_records(file, "process_emissions")
    rows["material"] = pd.Series(names.match_all(rows["material"], rows["place"]), dtype="str")
    rows["sector"] = pd.Series(codes.match_all(rows["sector"], rows["place"]), dtype="str")
    indexed = materials.set_index("material")
    rows["sector"] = rows["sector"].fillna(rows["material"].map(indexed["sector"].to_dict()).astype("str"))
    rows["year"] = rows["year"].fillna(year)
    refuse_repeated_rows(rows, ["process", "year"])
    unclear = rows["material"].notna() == rows["quantity"].notna()
    refuse_rows(rows, unclear, "'{process}' needs either a material or a quantity", "Give one of them")
    refuse_rows(rows, rows["sector"].isna(), "'{process}' has no sector", "Give its code")
    idle = ~(rows["sector"].map(output) > 0)
    refuse_rows(
        rows,
        idle,
        "the sector '{sector}' has no output to carry the emissions",
        "Name another, or delete the row",
    )
    nearest = rows.assign(distance=(rows["year"] - year).abs()).sort_values(["process", "distance", "year"])
    rows = nearest.drop_duplicates("process")

    def quantity(row: pd.Series) -> float:
        if pd.isna(row["material"]):
            return float(row["quantity"] * levels.volume_change(row["sector"], int(row["year"]), year, row["place"]))
        material = indexed.loc[row["material"]]
        if np.isnan(material["price"]):
            raise InputError(
                row["place"], f"'{row['material']}' has no price or output", "Give it one, or give a quantity"
            )
        return float(output[material["sector"]] / material["price"]) * units_in(material, row["unit"], row["place"])

    report_assumptions(rows, "process", "process emissions", checks)
    return rows.assign(
        co2=np.array([quantity(row) for _, row in rows.iterrows()], dtype=float) * rows["co2_kg_per_unit"]
    )
