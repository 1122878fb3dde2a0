"""The rows of a table, with their figures read, before it is known which of them count."""

import re
from dataclasses import dataclass, field
from typing import Literal

from embodio.bills.columns import Header, cell_at
from embodio.bills.figures import (
    agree,
    decimal_mark,
    figure,
    is_error,
    is_figure,
    refuse_vast_figures,
    scale_in,
    without_currency,
)
from embodio.bills.headings import CARRIED_NUMBERS, CARRIED_TEXTS
from embodio.bills.trade_units import LUMP_SUM, canonical_unit
from embodio.bills.vocabulary import says, words
from embodio.errors import InputError
from embodio.reading.cells import Cell, Sheet, text_of

Kind = Literal["line", "text", "total", "group", "add_on", "repeat"]
_WITH_UNIT = re.compile(r"([-\d.,]+) *(\D.*)")
_MONEY_UNIT = re.compile(r"\b(amounts?|figures|values|valores|rs|rupees) (are )?(in|em)\b|単位|단위|单位")


@dataclass(eq=False)
class Row:
    """`index` counts from 0. `texts` and `figures` are those of all its cells, for labels and totals stray."""

    index: int
    kind: Kind = "line"
    item: str = ""
    name: str = ""
    detail: str = ""
    unit: str = ""
    quantity: float | None = None
    rate: float | None = None
    amount: float | None = None
    fault: str = ""
    has_error: bool = False
    texts: list[str] = field(default_factory=list)
    figures: list[float] = field(default_factory=list)
    carried: dict[str, str | float] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return self.name or " ".join(self.texts)

    @property
    def is_measured(self) -> bool:
        """Whether it has a quantity that says more than 'one lot'."""
        unit = canonical_unit(self.unit)
        if self.quantity is None or unit == LUMP_SUM or "%" in self.unit:
            return False
        return bool(self.unit) or self.quantity != 1

    def says(self, what: str) -> bool:
        return any(says(text, "labels", what) for text in ([self.name] if self.name else self.texts))


def _texts(cells: list[Cell]) -> list[str]:
    texts = (text_of(cell) for cell in cells if cell != "" and not is_figure(cell) and not is_error(cell))
    return [text for text in texts if without_currency(text)]


def _figure_columns(header: Header) -> list[int]:
    whole = [j for role, j in header.columns.items() if role in ("quantity", "count", "rate", "amount")]
    return [*whole, *header.parts.values()]


def mark_of(sheet: Sheet, headers: list[Header]) -> str:
    cells = []
    for header in headers:
        numeric = _figure_columns(header)
        for i in header.body:
            row = sheet.rows[i]
            cells += [(i, j, cell) for j in numeric if isinstance(cell := cell_at(row, j), str)]
    if any(says(heading, "portuguese") for header in headers for heading in header.headings):
        return decimal_mark(sheet, cells, None if sheet.separator == "," else ",")
    return decimal_mark(sheet, cells, None if sheet.separator == ";" else ".")


def loose_rows(sheet: Sheet, indices: range, mark: str) -> list[Row]:
    """Of a part with no header, such as a summary: words, and the last figure as the amount."""
    rows = []
    for i in indices:
        cells = sheet.rows[i]
        refuse_vast_figures(sheet, i, range(len(cells)), mark)
        figures = [value for cell in cells if (value := figure(cell, mark)) is not None]
        last = next((cell for cell in reversed(cells) if is_figure(cell) or is_error(cell)), "")
        row = Row(i, amount=figure(last, mark), has_error=is_error(last), texts=_texts(cells), figures=figures)
        row.fault = f"its amount is {last}" if row.has_error else ""
        rows += [row] if row.texts or figures or row.fault else []
    return rows


def money_scale(sheet: Sheet, header: Header) -> float:
    """From the amount's heading, or a title such as '(単位: 千円)'."""
    titles = [text_of(cell) for row in sheet.rows[max(header.first - 6, 0) : header.first] for cell in row if cell]
    texts = [title for title in titles if len(title) < 40 and _MONEY_UNIT.search(words(title))]
    money = [header.columns["amount"]] if "amount" in header.columns else list(header.parts.values())
    return max(map(scale_in, [*texts, *(header.headings[j] for j in money)]), default=1.0)


def read_rows(sheet: Sheet, header: Header, mark: str, scale: float) -> list[Row]:
    indices = [i for i in header.body if any(map(text_of, sheet.rows[i])) and not _numbers_columns(sheet.rows[i])]
    for i in indices:
        refuse_vast_figures(sheet, i, _figure_columns(header), mark)
    percentages = [role for role in CARRIED_NUMBERS if _in_per_cent(sheet, header, role, mark)]
    rows = [_read_row(sheet, header, i, mark, percentages) for i in indices]
    if header.parts:
        _add_parts(sheet, header, rows, mark)
    for row in rows:
        if "amount" not in header.columns and not header.parts and row.quantity is not None and row.rate is not None:
            row.amount = row.quantity * row.rate
        if row.amount is not None:
            row.amount *= scale
    return rows


def _numbers_columns(cells: list[Cell]) -> bool:
    """As the row '1 2 3 4 5' under a header does."""
    numbers = [text_of(cell).strip("()-").removesuffix(".0") for cell in cells if cell != ""]
    return len(numbers) > 2 and numbers[:3] == ["1", "2", "3"] and all(number[:1].isdigit() for number in numbers)


def _in_per_cent(sheet: Sheet, header: Header, role: str, mark: str) -> bool:
    """Under a heading with %, a spreadsheet may still hold 0.05 and only show 5 %."""
    if (j := header.columns.get(role)) is None or "%" not in header.headings[j]:
        return False
    texts = (text_of(cell_at(sheet.rows[i], j)) for i in header.body)
    values = (_carried_number(text, False, mark) for text in texts if text and "%" not in text)
    return any(isinstance(value, float) and value >= 1 for value in values)


def _read_row(sheet: Sheet, header: Header, i: int, mark: str, percentages: list[str]) -> Row:
    cells, columns = sheet.rows[i], header.columns

    def text(role: str) -> str:
        return text_of(cell_at(cells, columns.get(role)))

    def number(role: str) -> float | None:
        return figure(cell_at(cells, columns.get(role)), mark)

    names = list(dict.fromkeys(filter(None, map(text, ("name", "description", "kind", "specification")))))
    row = Row(i, "line", text("item"), next(iter(names), ""), ", ".join(names[1:]), text("unit") or text("basis"))
    row.quantity, row.rate, row.amount = number("quantity"), number("rate"), number("amount")
    row.texts = _texts(cells)
    row.figures = [
        v for j, cell in enumerate(cells) if j != columns.get("item") and (v := figure(cell, mark)) is not None
    ]
    if row.quantity is None and (both := _WITH_UNIT.fullmatch(text("quantity"))) and canonical_unit(both[2]):
        row.quantity, row.unit = figure(both[1], mark), both[2]
    elif row.quantity is None and canonical_unit(text("quantity")) == LUMP_SUM:
        row.unit = text("quantity")
    elif number("count") is not None and (row.quantity is None or not row.unit) and not is_error(text("quantity")):
        row.quantity, row.unit = number("count"), "piece" if "quantity" in columns else row.unit or "piece"
    elif not row.unit and row.quantity is not None and "quantity" in columns:
        bracketed = re.search(r"[(\[（](.+)[)\]）]", header.headings[columns["quantity"]])
        row.unit = bracketed[1] if bracketed and canonical_unit(bracketed[1]) else ""
    if canonical_unit(row.unit):
        row.texts = [text for text in row.texts if text != row.unit]  # 'sum' is then no label
        row.unit = _unit_of_quantity(row)
    if not without_currency(row.unit):
        row.unit = ""
    unread = {"quantity": row.quantity is None and row.unit != text("quantity"), "amount": row.amount is None}
    unread["rate"] = row.rate is None and "amount" not in columns
    faults = [role for role, failed in unread.items() if failed and _is_unreadable(text(role))]
    row.fault = " and ".join(f"its {role} is '{text(role)}'" for role in faults)
    row.has_error = any(is_error(text(role)) or (row.name and re.search(r"\d", text(role))) for role in faults)
    row.carried = {role: text(role) for role in ("code", "element", *CARRIED_TEXTS) if text(role)}
    for role in CARRIED_NUMBERS:
        if text(role):
            row.carried[role] = _carried_number(text(role), role in percentages, mark)
    _refuse_shifted_cells(sheet, header, i)
    return row


def _unit_of_quantity(row: Row) -> str:
    """Beside a rate per 100 kg, the arithmetic tells whether the quantity is in kg."""
    many = re.fullmatch(r"(?i)(?:per )?(10+) ?(\D.*)", row.unit.replace(",", ""))
    if many and row.quantity and row.rate and agree(row.amount or 0.0, row.quantity * row.rate / int(many[1]), 2):
        return many[2]
    return row.unit


def _is_unreadable(text: str) -> bool:
    return is_error(text) or not says(without_currency(text), "labels", "no_figure")


def _carried_number(text: str, in_per_cent: bool, mark: str) -> str | float:
    """The text itself if it is no number: that matters only if the row turns out to be a line."""
    bare = text.removesuffix("%")
    value = next((value for m in (mark, ".", ",") if (value := figure(bare, m)) is not None), None)
    return text if value is None else value / (100 if bare != text or in_per_cent else 1)


def _refuse_shifted_cells(sheet: Sheet, header: Header, i: int) -> None:
    size = max(len(row) for row in sheet.rows[header.first : max(header.body.start, header.first + 1)])
    if sheet.separator and header.body.start and any(map(text_of, sheet.rows[i][size:])):
        mend = f"Put quotation marks around cells that contain '{sheet.separator}'"
        raise InputError(sheet.place(i), "the row has more cells than the header", mend)


def _add_parts(sheet: Sheet, header: Header, rows: list[Row], mark: str) -> None:
    """Labour's share, and the amount where only its parts are given."""
    basis = next(role for role in ("amount", None, "rate") if any(key[1] == role for key in header.parts))
    columns = {part: j for (part, role), j in header.parts.items() if role == basis}
    cells = [{part: cell_at(sheet.rows[row.index], j) for part, j in columns.items()} for row in rows]
    values = [{part: v for part, cell in found.items() if (v := figure(cell, mark)) is not None} for found in cells]
    per_unit = basis == "rate"
    if basis is None:  # 'Labour' alone: the arithmetic tells whether it is a rate
        sums = [(row, sum(found.values())) for row, found in zip(rows, values, strict=True) if found]
        as_rates = sum(
            agree(row.amount, total * row.quantity, 20) for row, total in sums if row.amount and row.quantity
        )
        per_unit = as_rates > sum(agree(row.amount, total, 3) for row, total in sums if row.amount and row.quantity)
    for row, found, written in zip(rows, values, cells, strict=True):
        times = row.quantity if per_unit else 1.0
        if "amount" not in header.columns:
            unread = [text_of(c) for part, c in written.items() if part not in found and _is_unreadable(text_of(c))]
            if unread:
                row.fault, row.has_error = f"a part of its amount is '{unread[0]}'", is_error(unread[0])
            elif found and times is not None:
                row.amount = sum(found.values()) * times
        if "labour" in columns and row.amount and times is not None and found:
            share = found.get("labour", 0.0) * times / row.amount
            if 0 <= share <= 1.001 and not is_error(written["labour"]):
                row.carried.setdefault("labour_share", min(share, 1.0))
