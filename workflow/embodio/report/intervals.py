"""The report tables of the uncertainty stage."""

import pandas as pd

from embodio.report.results import Results

_FIGURES = ["point", "p05", "p50", "p50_error", "p90", "p95", "mode", "mean", "mean_error"]
_CASE = ["economy", "method", "boundary", "indicator", "unit"]
_OF_INTENSITY = ["indicator", "unit", *_FIGURES, "moments"]
_WAKEBY = [f"wakeby_{name}" for name in ("xi", "alpha", "beta", "gamma", "delta", "fit", "distance")]
_LARGEST_INPUTS = 5


def intervals_per_m2(results: Results, buildings: list[str]) -> pd.DataFrame:
    """Of the whole building, where it has no floor area."""
    columns = ["building", *_CASE, *_FIGURES, "moments", "drawn_share", "draws", "floor_area_m2"]
    drawn = results.select("uncertainty", columns, building=buildings, indicator=results.shown_indicators)
    area = drawn.pop("floor_area_m2")
    per_m2 = drawn[_FIGURES].div(area.fillna(1.0), axis=0)
    return drawn.assign(**per_m2, unit=drawn["unit"].mask(area.notna(), drawn["unit"] + "/m²"))


def largest_inputs(results: Results, buildings: list[str]) -> pd.DataFrame:
    rows = results.select("sensitivity", building=buildings, indicator=results.shown_indicators)
    return rows[rows["rank"] <= _LARGEST_INPUTS]


def interval_tables(results: Results) -> dict[str, pd.DataFrame]:
    """Those that do not grow with the number of buildings."""

    def read(table: str, *columns: str) -> pd.DataFrame:
        return results.select(table, list(columns), indicator=results.shown_indicators)

    keys, figures = ["pool", *_CASE, "moments", "buildings"], ["p50", "p90", "sample_mean"]
    ranges = read("pool_stability", *keys, *figures).groupby(keys, sort=False)[figures].agg(["min", "max"])
    return {
        "pools": read("pools", "pool", *_CASE, "buildings", *_FIGURES[1:], "moments", *_WAKEBY),
        "pool_stability": ranges.set_axis([" ".join(name) for name in ranges.columns], axis=1).reset_index(),
        "material_uncertainty": read("material_uncertainty", "economy", "boundary", "material", "kind", *_OF_INTENSITY),
        "sector_uncertainty": read("sector_uncertainty", "economy", "boundary", "sector", *_OF_INTENSITY),
    }
