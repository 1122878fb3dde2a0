"""An economy that is a table of published intensities."""

import pandas as pd

from embodio.config.readings import PublishedIntensities
from embodio.errors import InputError
from embodio.reading.tables import read_records, refuse_repeated_rows, refuse_rows
from embodio.units import HEADLINE_INDICATORS, MONEY_SCALES, ratio_or_error


def read_published(source: PublishedIntensities) -> tuple[pd.Series, pd.DataFrame]:
    """Sector names by code, and total intensities in MJ or kg per unit of currency."""
    rows = read_records(source.file, "published_intensities").sort_values("sector", kind="stable")
    refuse_repeated_rows(rows, ["sector"])
    if rows["co2e"].isna().all():
        rows["co2e"] = rows["co2"]
    given = [indicator for indicator in HEADLINE_INDICATORS if rows[indicator].notna().any()]
    if not given:
        raise InputError(source.file, "it has no intensities", "Add a column `energy`, `co2` or `co2e`")
    for indicator in given:
        refuse_rows(rows, rows[indicator].isna(), f"'{{sector}}' has no {indicator}", "Fill it in, or delete the row")
        units = (source.energy_unit, "MJ") if indicator == "energy" else (source.co2_unit, "kg")
        rows[indicator] *= ratio_or_error(*units, source.file) / MONEY_SCALES[source.per]
    long = rows.melt("sector", given, var_name="indicator", value_name="total")
    return rows.set_index("sector", drop=False).pipe(lambda t: t["name"].fillna(t["sector"])), long.assign(
        boundary=source.boundary
    )
