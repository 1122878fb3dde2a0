"""Margins from an office's table of them."""

import pandas as pd

from embodio.config.readings import Source
from embodio.errors import InputError, each_or_first_error, listing
from embodio.ingest.requests import MEND_SOURCE_YEAR
from embodio.ingest.sector_codes import SectorCodes
from embodio.ingest.supply_use import TAX
from embodio.layouts.panels import Panel, Query
from embodio.layouts.search import only_panel
from embodio.reading.cells import open_book


def read_margin_table(source: Source, query: Query, codes: SectorCodes, output: pd.Series) -> pd.DataFrame:
    """Rows of product, to and share. A margin goes to the sectors that the table shows to earn it."""
    panel = only_panel(open_book(source.file), source.layout or [], "margins", query, MEND_SOURCE_YEAR)
    lines = [line for line in panel.rows if line.code]
    if len(lines) != len(codes.known) and all(str(line.code).isdigit() for line in lines):  # serial numbers would match
        cause = f"it has {len(lines)} sectors, but {codes.source} has {len(codes.known)} sectors"
        raise InputError(panel.sheet, cause, "Name the table of the same size, or remove `margin_table`")
    sectors = each_or_first_error(codes.expand, [line.code for line in lines], [line.place for line in lines])
    members = pd.Series(dict(zip((line.code for line in lines), sectors, strict=True))).explode()
    # A row that stands for several sectors gives each the same rates.
    part = 1 / members.groupby(level=0).transform("size")

    def column(meaning: str) -> pd.Series | None:
        found = panel.column(meaning)
        return None if found is None else (found[members.index] * part).groupby(members.to_numpy()).sum()

    meanings = sorted({str(line.meaning) for line in panel.columns if "margin" in str(line.meaning)})
    paid, producers, tax = column("purchasers"), column("producers"), column(TAX)
    if paid is None or not meanings:
        raise InputError(panel.sheet, "it has no column of purchasers' value, or none of margins", "Check the file")
    margins = pd.DataFrame({meaning: column(meaning) for meaning in meanings})
    # A sector's value at producers' prices includes the margins that it earns on other goods.
    earned = None if producers is None else (producers + margins.sum(axis=1) - paid).clip(lower=0)
    rates = margins.clip(lower=0).div(paid.where(paid > 0), axis=0).fillna(0.0)
    earners = pd.DataFrame({m: _earners(m, margins[m], earned, codes, output, panel) for m in meanings}).fillna(0.0)
    shares = rates @ earners.T
    if tax is not None:
        shares[TAX] = (tax / paid.where(paid > 0)).fillna(0.0)

    # Scrap and used goods are bought and sold in one table, and their net value says nothing of a price.
    if (unusable := shares.sum(axis=1) >= 1).any():
        named = listing(shares.index[unusable])
        detail = f"In {panel.sheet}, the margins of {named} are left out, as they exceed its price."
        query.checks.warn("assumption: margins", detail, float(unusable.sum()))
    long = shares[~unusable].rename_axis(index="product", columns="to").stack()
    return long[long != 0].rename("share").reset_index().sort_values(["product", "to"])


def _earners(
    meaning: str, margin: pd.Series, earned: pd.Series | None, codes: SectorCodes, output: pd.Series, panel: Panel
) -> pd.Series:
    """Shares that add up to 1. Where the column does not show the sectors, they follow the meaning."""
    place = f"The layout of {panel.sheet.file}"
    if group := [code for word in meaning.split()[1:] for code in codes.expand(word, place)]:
        weights = output[group] if earned is None else earned.reindex(group).fillna(0.0)
        weights = weights if weights.sum() > 0 else output[group]
    else:
        weights = -margin[margin < 0]
    if margin.any() and not weights.sum() > 0:
        raise InputError(place, "no negative entry shows who earns a margin", "Name the sectors after the meaning")
    return weights / weights.sum()
