"""Sector intensities on one boundary, whole and split."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from embodio.checks import Checks, relative_gaps
from embodio.intensities.boundaries import System, domestic_shares
from embodio.intensities.leontief import per_output
from embodio.iotable import IOTable


def annual_burdens(burdens: pd.DataFrame, keys: list[str], codes: pd.Index) -> pd.DataFrame:
    """keys × sectors, from the tidy direct burdens."""
    summed = burdens.groupby([*keys, "sector"])["value"].sum().unstack("sector", fill_value=0.0)
    return summed.reindex(columns=codes, fill_value=0.0)


def intensities(annual: pd.DataFrame, table: IOTable, system: System) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Direct and total intensities, each shaped like `annual`."""
    return intensities_of_each([annual], table, system)[0]


def intensities_of_each(
    annual: Sequence[pd.DataFrame], table: IOTable, system: System
) -> list[tuple[pd.DataFrame, pd.DataFrame]]:
    """From one solve, since each solve reads the whole factorisation."""
    burdens = np.vstack([each.to_numpy(dtype=float) for each in annual])
    direct = per_output(burdens, table.sectors["output"].to_numpy())[:, system.recipe]
    total = system.leontief.multipliers(direct) if len(direct) else direct
    ends = np.cumsum([len(each) for each in annual])[:-1]
    return [
        (pd.DataFrame(own, each.index, each.columns), pd.DataFrame(whole, each.index, each.columns))
        for each, own, whole in zip(annual, np.split(direct, ends), np.split(total, ends), strict=True)
    ]


def tidy_intensities(direct: pd.DataFrame, total: pd.DataFrame) -> pd.DataFrame:
    long = pd.DataFrame({"direct": direct.stack(), "total": total.stack()}).reset_index()
    return long.assign(indirect=long["total"] - long["direct"])


def by_emitter(direct: pd.DataFrame, chosen: Sequence[str], system: System) -> pd.DataFrame:
    """d_i · L_ij for each chosen sector j: the burden that arises in each sector i."""
    codes = direct.columns
    induced = system.leontief.outputs((codes.to_numpy()[:, None] == np.array(chosen)).astype(float))
    emitted = direct.rename_axis(columns="emitter")
    parts = {sector: (emitted * induced[:, j]).stack() for j, sector in enumerate(chosen)}
    return pd.concat(parts, names=["sector"]).rename("total").reset_index()


def at_purchasers_prices(producers: pd.DataFrame, margins: pd.DataFrame) -> pd.DataFrame:
    """Scale tidy intensities to the part of the price that the producer gets, and add the margins' own."""
    totals = producers[["sector", "indicator", "total"]].rename(columns={"sector": "to"})
    paid = margins.merge(totals, on="to")  # tax is no sector, and drops out here
    of_margins = (paid["share"] * paid["total"]).groupby([paid["product"], paid["indicator"]]).sum()
    kept = 1 - producers["sector"].map(margins.groupby("product")["share"].sum()).fillna(0.0)
    added = of_margins.reindex(pd.MultiIndex.from_frame(producers[["sector", "indicator"]]), fill_value=0.0).to_numpy()
    return producers.assign(
        direct=producers["direct"] * kept,
        indirect=(producers["total"] - producers["direct"]) * kept,
        margins=added,
        total=producers["total"] * kept + added,
    )


def final_demand(table: IOTable) -> pd.Series:
    """x − A_d x: all final demand for domestic output."""
    producing = (table.sectors["output"] > 0).to_numpy(dtype=float)
    if table.domestic_flows is None:
        return table.sectors["output"] - domestic_shares(table, "domestic") * (table.flows @ producing)
    return table.sectors["output"] - table.domestic_flows @ producing


def check_footprints(total: pd.DataFrame, national: pd.Series, size: pd.Series, table: IOTable, checks: Checks) -> None:
    """ε · (x − A_d x) against the national total of the sectors, which the factors stage added up."""
    footprint = total @ final_demand(table)
    what = f"The {table.only_boundary or 'domestic'} footprint of all final demand equals the sectors' direct total"
    checks.identity("footprints add up", relative_gaps(footprint, national, size), what)
