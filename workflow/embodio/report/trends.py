"""Which economies are years of one country, and how construction's intensity moved over them."""

import re
from dataclasses import dataclass

import pandas as pd

from embodio.price_levels import PriceLevels
from embodio.report.results import Results, where

_ALIKE = ["country", "currency", "source", "energy_source", "model", "valuation", "allocation", "tariff_basis", "gwp"]
_ALIKE += ["calorific_basis", "primary_energy_convention"]
NO_INDEX = "No price index covers these years, so inflation is inside the trend."
_KEYS = ["economy", "boundary", "indicator", "unit"]


@dataclass(frozen=True)
class Trend:
    """`rows` has `year`, `current` and, if every year can be deflated, `constant`: at the last year's prices."""

    economies: list[str]
    rows: pd.DataFrame

    @property
    def is_deflated(self) -> bool:
        return "constant" in self.rows


def series_of(results: Results) -> list[list[str]]:
    """Every real economy with intensities, in one list for each country and set of options, by year.

    Where neither a country nor a source is given, or a year repeats, the names must also agree but for their years.
    """
    rows = results.economies.drop(results.scenarios)
    rows = rows[rows.index.isin(results.intensities["economy"].unique())]
    stems = pd.Series([re.sub(r"\d{4}", "", name) for name in rows.index], rows.index, dtype="str")
    repeats = rows.duplicated([*_ALIKE, "year"], keep=False)
    unclear = repeats.groupby([rows[key] for key in _ALIKE], dropna=False).transform("any")
    rows = rows.assign(stem=stems.where(unclear | (rows["country"].isna() & rows["source"].isna())))
    groups = rows.groupby([*_ALIKE, "stem"], sort=False, dropna=False).ngroup()
    found: list[list[str]] = []
    for _, years in rows["year"].groupby(groups):
        found += [list(years.sort_values().index)] if years.is_unique else [[name] for name in years.index]
    return found


def featured_economies(results: Results) -> list[str]:
    """The last year of each series. Published intensities are inputs, and stand only where nothing else does."""
    last = [series[-1] for series in series_of(results)]
    return [name for name in last if results.economies.loc[name, "energy_source"] != "published"] or last


def construction_intensities(intensities: pd.DataFrame) -> pd.DataFrame:
    """Weighted by output. With a column `inflation`, output is first multiplied by it."""
    rows = intensities[intensities["kind"] == "construction"]
    measures = ["direct", "indirect", "total"]
    weight = rows["output"].fillna(1.0)  # published intensities come without output
    weighted = rows[_KEYS].join(rows[measures].mul(weight, axis=0)).assign(weight=weight * rows.get("inflation", 1.0))
    sums = weighted.groupby(_KEYS, sort=False).sum(min_count=1)
    return sums[measures].div(sums["weight"].where(sums["weight"] > 0), axis=0).reset_index()


def trends_of(results: Results) -> list[Trend]:
    found = [_trend(results, series) for series in series_of(results) if len(series) > 1]
    return [trend for trend in found if trend.rows["year"].nunique() > 1]


def _trend(results: Results, series: list[str]) -> Trend:
    sectors = where(results.intensities, kind="construction")
    sectors = sectors[sectors["economy"].isin(series) & sectors["indicator"].isin(results.indicators)]
    years = results.economies["year"]
    levels = {name: PriceLevels(where(results.read("price_indices"), economy=name).assign(file="")) for name in series}

    def inflation(economy: str, sector: str) -> float | None:
        span = int(years[economy]), int(years[series[-1]])
        if economy == series[-1]:
            return 1.0
        return levels[economy].known_price_change(sector, *span) or levels[series[-1]].known_price_change(sector, *span)

    factors = pd.Series(list(map(inflation, sectors["economy"], sectors["sector"])), sectors.index, float)
    rows = construction_intensities(sectors).rename(columns={"total": "current"})[[*_KEYS, "current"]]
    if factors.notna().all():
        rows["constant"] = construction_intensities(sectors.assign(inflation=factors))["total"]
    rows = rows.assign(year=rows["economy"].map(years)).dropna(subset="current")
    return Trend(series, rows.sort_values("year", kind="stable"))
