"""Margins and price indices."""

from dataclasses import replace

import pandas as pd

from embodio.checks import Checks
from embodio.config.economy import IngestSettings
from embodio.config.files import of_year
from embodio.config.readings import ChainedPrices
from embodio.errors import InputError, listing
from embodio.ingest.official_supply_use import read_side
from embodio.ingest.requests import Money, query_of
from embodio.ingest.supply_use import TAX
from embodio.ingest.tables import table_layout
from embodio.reading.cells import open_book
from embodio.reading.labels import Labels
from embodio.reading.tables import read_records, refuse_repeated_rows, refuse_rows

_GENERAL = ""


def read_margins(file: str | None, codes: Labels) -> pd.DataFrame:
    margins = read_records(file, "margins")
    margins["product"] = codes.match_all(margins["product"], margins["place"])
    earner = margins["to"].mask(margins["to"].str.casefold() == TAX)
    margins["to"] = pd.Series(codes.match_all(earner, margins["place"]), dtype="str").fillna(TAX)
    refuse_repeated_rows(margins, ["product", "to"])
    margins["sum"] = margins.groupby("product")["share"].transform("sum")
    mend = "Give shares of the purchasers' price, with 12 % as 0.12"
    refuse_rows(
        margins,
        margins["sum"] >= 1,
        "the shares of '{product}' add up to {sum:g}, which leaves no price",
        mend,
    )
    negative = (margins["share"] < 0) & (margins["to"] != TAX)
    refuse_rows(
        margins,
        negative,
        "the margin on '{product}' is negative",
        "Give what the buyer pays; only tax may be negative",
    )
    return margins.sort_values(["product", "to"])[["product", "to", "share"]]


def read_price_index(file: str | None, codes: Labels) -> pd.DataFrame:
    levels = read_records(file, "price_index")
    levels["sector"] = pd.Series(codes.match_all(levels["sector"], levels["place"]), dtype="str")
    refuse_repeated_rows(levels, ["sector", "year"])
    return levels.assign(file=file, year=levels["year"].astype(int)).sort_values(["sector", "year"])


def chained_indices(current: pd.DataFrame, at_previous_prices: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Price and volume indices (years × products, 1 in the first year) from output at two years' prices.

    A year in which a product has no output breaks its chain, which is NaN from there on.
    """
    links = (current / at_previous_prices.where(at_previous_prices > 0)).where(current > 0)
    links.iloc[0] = 1.0
    prices = links.cumprod(skipna=False)
    deflated = current.where(current > 0) / prices
    return prices, deflated / deflated.iloc[0]


def read_chained_prices(chain: ChainedPrices, settings: IngestSettings, codes: Labels, checks: Checks) -> pd.DataFrame:
    assert settings.table, "the configuration demands supply and use tables with a chain"
    query = query_of(settings.table, settings, checks)
    layout = table_layout(open_book(str(settings.table.supply)), settings.table, query)
    making = {name: block for name, block in layout.blocks.items() if block.file == "supply" and block.columns.code}
    layout = layout.model_copy(update={"blocks": making})

    def outputs(pattern: str, years: range, basis: str) -> pd.DataFrame:
        found, money = {}, Money(settings.currency, None, basis)
        for each in years:
            supply = read_side(open_book(of_year(pattern, each)), "supply", layout, replace(query, year=each), money)
            found[each] = supply.industries.sum(axis=1)
            if unmatched := set(found[each].index) ^ set(codes.known):
                cause = f"the product {listing(sorted(unmatched))} is either here or in {codes.source}, but not in both"
                raise InputError(of_year(pattern, each), cause, "Chain only years of one classification")
        table = pd.DataFrame(found, index=list(codes.known), dtype=float).T
        return table.assign(**{_GENERAL: table.sum(axis=1)})

    years = chain.years(settings.year)
    prices, volumes = chained_indices(
        outputs(chain.current, years, "current"), outputs(chain.previous_prices, years[1:], "previous")
    )
    levels = pd.DataFrame({"index": prices.stack(), "volume": volumes.stack()}).rename_axis(["year", "sector"])
    levels = levels.dropna(subset="index").reset_index().sort_values(["sector", "year"])
    return levels.assign(sector=levels["sector"].replace(_GENERAL, None), file=chain.current)


def margins_of_industries(margins: pd.DataFrame, mix: pd.DataFrame) -> pd.DataFrame:
    """An industry's margins: those of its products, weighted by its output at purchasers' prices."""
    shares = margins.pivot(index="product", columns="to", values="share").reindex(mix.index).fillna(0.0)
    paid = mix.div(1 - shares.sum(axis=1), axis=0)
    averaged = ((paid / paid.sum()).T @ shares).rename_axis(index="product").stack()
    return averaged[averaged.fillna(0) != 0].rename("share").reset_index()


def price_levels_of_industries(levels: pd.DataFrame, mix: pd.DataFrame, year: int) -> pd.DataFrame:
    """An industry's index: its products' indices, weighted by its output in the table's year.

    A product without one takes the general index, as does an industry that makes only such products.
    """
    by_product = levels.dropna(subset="sector").pivot(index="year", columns="sector", values="index")
    if year not in by_product.index:
        return pd.DataFrame()
    has_own = mix.index.isin(by_product.columns)
    general = levels[levels["sector"].isna()].set_index("year")["index"].reindex(by_product.index)
    by_product = by_product.reindex(columns=mix.index)
    by_product.loc[:, ~has_own] = general.to_numpy(float)[:, None].repeat((~has_own).sum(), axis=1)
    mix = mix.loc[:, (mix[has_own] != 0).any()]
    relative = by_product / by_product.loc[year]
    lacking = relative.isna().astype(float) @ (mix != 0).astype(float) > 0
    averaged = (relative.fillna(0.0) @ mix).mask(lacking).rename_axis(columns="sector").stack().dropna()
    return averaged.rename("index").reset_index().assign(file=levels["file"].iloc[0])
