"""An economy's symmetric table, from any of its forms."""

from dataclasses import dataclass, field, replace

import pandas as pd

from embodio.checks import Checks, relative_gaps
from embodio.config.economy import IngestSettings
from embodio.config.readings import Pymrio, Table
from embodio.errors import InputError, listing
from embodio.ingest import supply_use
from embodio.ingest.assumptions import report_assumptions
from embodio.ingest.balances import Balance, check_balance, row_balance
from embodio.ingest.official_supply_use import read_supply_use
from embodio.ingest.official_table import read_official_table
from embodio.ingest.plain_table import read_plain_table
from embodio.ingest.pymrio_table import read_pymrio_table
from embodio.ingest.requests import Money, query_of
from embodio.ingest.stressors import read_stressors
from embodio.ingest.table_checks import refuse_impossible_output, with_import_shares, with_recipes
from embodio.iotable import IOTable
from embodio.layouts.models import Layout
from embodio.layouts.panels import Query
from embodio.layouts.search import fitting_layout
from embodio.reading.cells import Book, open_book
from embodio.reading.labels import Labels
from embodio.reading.pymrio_files import SavedSystem
from embodio.reading.tables import read_records, refuse_repeated_rows, refuse_rows
from embodio.units import MONEY_SCALES


@dataclass(frozen=True)
class Symmetric:
    """The product table, and whatever else its source gave. `make` says what each of the `industries` consists of."""

    file: str
    valuation: str
    products: IOTable
    margins: pd.DataFrame = field(default_factory=pd.DataFrame)
    industries: IOTable | None = None
    make: pd.DataFrame = field(default_factory=pd.DataFrame)
    accounts: pd.DataFrame | None = None


def read_pymrio(settings: IngestSettings, source: Pymrio, checks: Checks) -> Symmetric:
    system = SavedSystem(source.file)
    for extension in source.extensions:
        system.extension(extension)  # so that a misspelt one shows before the table is read
    table, labels, scale = read_pymrio_table(system, source, settings.currency, checks)
    refuse_impossible_output(table, source.file)
    # A row that is all but empty would turn the files' last digits into a large share.
    rounding = 1e-9 * table.sectors["output"].max()
    check_balance(row_balance(table), pd.Series(), source.file, rounding, settings.tolerances, checks)
    if len(idle := table.codes[table.sectors["output"] == 0]):
        checks.warn("sectors without output", f"{listing(idle)}: no output, so intensities of zero.", float(len(idle)))
    accounts = read_stressors(system, source, labels, table.sectors["output"], scale, checks)
    return Symmetric(source.file, source.valuation, table, accounts=accounts)


def read_symmetric(settings: IngestSettings, source: Table, checks: Checks) -> Symmetric:
    if source.layout is None:
        table, file = _plain(source), str(source.file)
        table = _finished(table, [row_balance(table)], 0.0, file, settings, checks)
        return Symmetric(file, source.valuation or "producers", table)
    query, money = query_of(source, settings, checks), Money(settings.currency, source.unit)
    book = open_book(str(source.file or source.supply))
    layout = table_layout(book, source, query)
    if source.supply:
        return _from_supply_use(book, layout, query, money, settings, source)
    official = read_official_table(book, source, layout, query, money)
    valuation = _valuation(official.stated.valuation, source, official.stated.place)
    table = _finished(official.table, official.balances, official.rounding, book.file, settings, checks)
    return Symmetric(book.file, valuation, table)


def table_layout(book: Book, source: Table, query: Query) -> Layout:
    """`book` is the symmetric table, or the supply table."""
    return fitting_layout(
        source.layout or [],
        "supply_use" if source.supply else "symmetric",
        book,
        query,
        lambda layout: [block for block in layout.blocks.values() if block.file in (None, "supply")],
    )


def _valuation(stated: str | None, source: Table, place: str) -> str:
    if stated == "purchasers":
        cause = "it is at purchasers' prices, so each flow includes margins that other sectors earn"
        raise InputError(place, cause, "Name the table at producers' or basic prices; this one may be a `margin_table`")
    if None not in (stated, source.valuation) and stated != source.valuation:
        cause = f"it is at {stated} prices, but the configuration says '{source.valuation}'"
        raise InputError(place, cause, "Correct or remove `valuation`")
    return stated or source.valuation or "producers"


def _finished(
    table: IOTable, balances: list[Balance], rounding: float, file: str, settings: IngestSettings, checks: Checks
) -> IOTable:
    assert settings.table
    refuse_impossible_output(table, file)
    for balance in balances:
        check_balance(balance, table.sectors["name"], file, rounding, settings.tolerances, checks)
    table = with_import_shares(table, settings.table.clip_import_shares, settings.tolerances, checks)
    return with_recipes(table, settings.import_proxies, file, checks)


def _plain(source: Table) -> IOTable:
    scale = MONEY_SCALES[str(source.unit)]
    table = read_plain_table(str(source.file), source.sheet, scale)
    if source.domestic_file is None:
        return table
    domestic = read_plain_table(source.domestic_file, None, scale)
    if len(unmatched := table.codes.symmetric_difference(domestic.codes)):
        cause = f"the code {listing(unmatched)} is either here or in {source.file}, but not in both"
        raise InputError(source.domestic_file, cause, "Give both tables the same sectors")
    differs = relative_gaps(domestic.sectors["output"], table.sectors["output"]) > 1e-3
    mend = "Give both tables for one year and in one unit"
    refuse_rows(domestic.sectors, differs, "the output is not that of the whole table", mend)
    return replace(table, domestic_flows=domestic.flows)


def _from_supply_use(
    book: Book, layout: Layout, query: Query, money: Money, settings: IngestSettings, source: Table
) -> Symmetric:
    official, file, checks = read_supply_use(book, source, layout, query, money), str(source.use), query.checks
    tables, valuation = official.tables, _valuation(official.valuation, source, file)
    use = supply_use.use_at_basic_prices(tables)
    assigned = _assigned_inputs(source.assigned_inputs, tables, file)
    products = supply_use.product_by_product(tables, use, assigned)
    products = replace(products, sectors=products.sectors.join(official.labels))
    balances = [*official.balances, row_balance(products)]
    products = _finished(products, balances, official.rounding, file, settings, checks)
    shares = supply_use.margin_shares(tables).rename_axis(index="product", columns="to").stack()
    margins = shares[shares != 0].rename("share").reset_index()
    if source.model == "product-by-product":
        report_assumptions(assigned, "industry", "assigned inputs", checks)
        _flag_shared_recipes(tables.make, checks)
        return Symmetric(file, valuation, products, margins)

    if len(unmade := products.codes[(products.sectors["output"] == 0) & (products.sectors["imports"] != 0)]):
        cause = f"no industry makes {listing(unmade)}, so it has no place in a table of industries"
        raise InputError(source.supply, cause, "Use `model: product-by-product`")
    if len(shared := products.codes.intersection(tables.make.columns)):
        cause = f"{listing(shared)} is the code of both a product and an industry, so a bill's code would be ambiguous"
        raise InputError(source.supply, cause, "Use `model: product-by-product`")
    industries = supply_use.industry_by_industry(tables, use, products.sectors["import_share"])
    balances = [row_balance(industries)]
    industries = _finished(industries, balances, official.rounding, f"{file} by industry", settings, checks)
    return Symmetric(file, valuation, products, margins, industries, tables.make)


def _assigned_inputs(file: str | None, tables: supply_use.SupplyUse, table_file: str) -> pd.DataFrame:
    records = read_records(file, "assigned_inputs")
    products = Labels(tables.make.index, "product", table_file)
    industries = Labels(tables.make.columns, "industry", table_file)
    for column, labels in (("industry", industries), ("input", products), ("product", products)):
        records[column] = labels.match_all(records[column], records["place"])
    refuse_repeated_rows(records, ["industry", "input"])
    made = [tables.make.loc[product, industry] > 0 for product, industry in records[["product", "industry"]].to_numpy()]
    not_made = ~pd.Series(made, records.index, dtype=bool)
    refuse_rows(records, not_made, "the industry '{industry}' does not make '{product}'", "Correct the codes")
    return records.sort_values(["industry", "input"])


def _flag_shared_recipes(make: pd.DataFrame, checks: Checks) -> None:
    main_maker = make[make.any(axis=1)].idxmax(axis=1)
    sharing = main_maker[main_maker.duplicated(keep=False)]
    if len(sharing):
        groups = (" ".join(products.index) for _, products in sharing.groupby(sharing))
        detail = f"Products of one industry share its inputs per unit of money: {'; '.join(groups)}."
        checks.warn("products share a recipe", detail, float(len(sharing)))
