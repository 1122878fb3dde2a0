"""What a raw file is, and what in it does not balance."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from embodio.bills.ifc import is_ifc, read_ifc
from embodio.bills.report import bill_report
from embodio.checks import Checks
from embodio.commands.inspect_balances import Report, imbalances
from embodio.commands.inspect_plain import first_rows, without_layout
from embodio.commands.recognise import Recognised, recognise
from embodio.config.economy import Tolerances
from embodio.config.readings import Source, Table
from embodio.errors import InputError, StudyError, listing, messages_of
from embodio.ingest.balances import Balance, column_balance
from embodio.ingest.official_energy import energy_cells
from embodio.ingest.official_supply_use import read_side
from embodio.ingest.official_table import read_official_table, read_part
from embodio.ingest.requests import MEND_YEAR, Money
from embodio.ingest.supply_use import FINAL_USES
from embodio.ingest.table_checks import refuse_impossible_output
from embodio.layouts.load import read_layout
from embodio.layouts.models import Layout
from embodio.layouts.panels import Query
from embodio.layouts.search import only_sighted, why_absent
from embodio.layouts.statements import Statement
from embodio.reading.cells import Book, open_book

_KIND_NAMES = {"symmetric": "io_table", "supply_use": "io_table", "energy": "energy", "names": "sector_names"}
_ANY_MONEY = Money(price_basis=None)


def inspect_file(file: str, query: Query, own_layouts: Sequence[str] = ()) -> Report:
    if is_ifc(file):
        return {"file": file, "layout": "ifc", "description": "IFC model"} | bill_report(read_ifc(file))
    book = open_book(file)
    query = replace(query, withheld_is_zero=True)
    found = recognise(book, query, own_layouts)
    if not found and own_layouts:
        layouts = [read_layout(each, None) for each in own_layouts]
        reasons = [f"{each.name} ({why_absent(book, next(iter(each.blocks.values())), query)})" for each in layouts]
        raise InputError(file, f"it is not: {'; nor '.join(reasons)}", f"Correct the layout. {first_rows(book)}")
    if not found:
        return {"file": file} | without_layout(book, query.sheet)
    best = found[0]
    held = [
        stated
        for stated in best.statements
        if query.year in (None, stated.year) or stated.year is None
        if query.country is None or (stated.country or query.country).casefold() == query.country.casefold()
    ]
    if not held:
        there = listing(dict.fromkeys(f"{s.country or ''} {s.year or ''}".strip() for s in best.statements), most=60)
        raise InputError(file, f"it has no such table, only {there}", "Correct --year or --country")
    head = {
        "file": file,
        "kind": _KIND_NAMES.get(best.layout.kind, best.layout.kind),
        "layout": best.layout_file,
        "description": best.layout.name,
        "blocks": list(best.blocks),
    }
    distinct = list({(stated.country, stated.year): stated for stated in held}.values())
    if head["kind"] != "io_table":
        return head | _other_kind(book, best, distinct, query)
    tables = [_guarded(_table, book, best, stated, query) for stated in distinct]
    if len(tables) == 1:
        return head | tables[0]
    shared = {
        key: _common([table[key] for table in tables]) for key in tables[0] if not isinstance(tables[0][key], list)
    }
    return head | shared | {"imbalances": [], "problems": [], "notes": [], "tables": tables}


def _common(values: list[Any]) -> Any:
    return values[0] if all(value == values[0] for value in values) else None


def _guarded(
    read: Callable[[Book, Recognised, Layout, Query], Report],
    book: Book,
    found: Recognised,
    stated: Statement,
    query: Query,
) -> Report:
    """What the title says, with what `read` finds or what stops it."""
    checks = Checks(book.file)
    report: Report = {key: getattr(stated, key) for key in ("year", "country", "currency", "unit")}
    report["unit_is_stated"] = not stated.unit_is_assumed
    if read is _table:
        report |= {"valuation": stated.valuation, "price_basis": stated.price_basis, "sectors": None}
        report |= {"total_output": None, "balanced": None, "imbalances": []}
    report["problems"] = []
    asked = replace(query, checks=checks, year=stated.year or query.year, country=stated.country)
    try:
        report |= read(book, found, read_layout(found.layout_file, asked.year), asked)
    except StudyError as error:
        report["problems"] = messages_of(error)
    return report | {"notes": [row.detail for row in checks.rows if row.status == "warn"]}


def _table(book: Book, found: Recognised, layout: Layout, query: Query) -> Report:
    if layout.kind == "supply_use":
        return _one_side(book, found.table_key, layout, query)
    if found.table_key == "imports_file":
        panel = only_sighted(book, layout.blocks["imports"], query, MEND_YEAR)
        part = read_part(panel, layout, {}, _ANY_MONEY)
        return {"sectors": len(part.flows), "total_imports": float((part.home_use + part.sectors["exports"]).sum())}
    try:
        official = read_official_table(
            book, Table(file=book.file, layout=[found.layout_file]), layout, query, _ANY_MONEY
        )
    except InputError as error:  # an extract of a table still has a size
        rows = only_sighted(book, layout.blocks[next(iter(found.blocks))], query, MEND_YEAR).rows
        return {"sectors": len({line.code for line in rows if line.code}), "problems": messages_of(error)}
    sectors, balances = official.table.sectors, official.balances
    if official.stated.valuation == "purchasers":  # its rows hold margins too
        balances = [balance for balance in balances if balance.check == "columns balance"]
    report = _totals(sectors["output"]) | imbalances(balances, sectors["name"], official.rounding)
    try:
        refuse_impossible_output(official.table, book.file)
    except InputError as error:
        report |= {"balanced": False, "problems": messages_of(error)}
    return report


def _one_side(book: Book, key: str, layout: Layout, query: Query) -> Report:
    """Half of a pair of supply and use tables can be checked only against its own totals."""
    side = read_side(book, key, layout, query, _ANY_MONEY)
    sold, others, balances = side.industries.sum(axis=1), side.others, []
    report: Report = {"sectors": len(sold), "industries": side.industries.shape[1]}
    if key == "imports_file":
        return report | {"total_imports": float(sold.sum() + others.filter(FINAL_USES).to_numpy().sum())}
    if key == "supply":
        report["total_output"] = float(sold.sum())
        if "purchasers_supply" in others:
            parts = others.drop(columns="purchasers_supply").assign(output=sold)
            found, size = parts.sum(axis=1), parts.abs().sum(axis=1)
            balances.append(Balance("price parts add up", "", found, others["purchasers_supply"], size))
    elif side.inputs is not None and side.outputs is not None:
        report["total_output"] = float(side.outputs.sum())
        balances.append(column_balance(side.industries, side.inputs, side.outputs))
    return report | (imbalances(balances, pd.Series(dtype="str"), side.rounding) if balances else {})


def _totals(output: pd.Series) -> Report:
    return {"sectors": len(output), "total_output": float(output.sum())}


def _other_kind(book: Book, found: Recognised, held: list[Statement], query: Query) -> Report:
    """Such files hold many years, so the latest alone is read."""
    years = sorted({stated.year for stated in held if stated.year})
    countries = sorted({stated.country for stated in held if stated.country})
    latest = sorted(held, key=lambda stated: -(stated.year or 0))[:3]
    reports = [_guarded(_cells, book, found, latest[0], query)]
    for stated in latest[1:] if reports[0]["problems"] else []:  # a questionnaire has columns for years to come
        reports.append(_guarded(_cells, book, found, stated, query))
    reports = [each | {"unit": None} for each in reports] if found.layout.refused else reports
    report = next((each for each in reports if not each["problems"]), reports[0])
    read = {"read": " ".join(str(report[key]) for key in ("country", "year") if report[key]) or None}
    return (
        report
        | read
        | {
            "year": _common(years or [None]),
            "country": _common(countries or [None]),
            "years": years,
            "countries": countries,
        }
    )


def _cells(book: Book, found: Recognised, layout: Layout, query: Query) -> Report:
    if layout.refused:
        raise InputError(book.file, "it cannot be used", layout.refused.rstrip("."))
    if layout.kind == "names":
        return {}
    if layout.kind != "energy":
        panel = only_sighted(book, next(iter(layout.blocks.values())), query, MEND_YEAR)
        return {"products": len({line.code for line in panel.rows if line.code})}
    cells = energy_cells(book, Source(file=book.file), layout, query, None, Tolerances().energy_balance)
    names = {f"{key}_names": list(cells[key].unique()) for key in ("flow", "fuel")}
    return {
        "flows": len(names["flow_names"]),
        "fuels": len(names["fuel_names"]),
        "indicators": list(cells["indicator"].unique()),
    } | names
