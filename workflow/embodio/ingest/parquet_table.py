"""A symmetric table in the plain format's columns, as a Parquet file."""

import numpy as np
import pandas as pd

from embodio.errors import InputError, listing
from embodio.iotable import IOTable
from embodio.matrices import reorder
from embodio.reading.labels import HOUSEHOLDS, Labels, refuse_repeats
from embodio.reading.parquet import Columns, parquet_columns, refuse_unusable
from embodio.reading.tables import heading_key

FINAL_COLUMNS = [HOUSEHOLDS, "other_final", "exports", "output"]
_ROW_NUMBERS = "__index_level_0__"  # pandas writes them once rows have been sorted


def read_parquet_table(file: str, scale: float) -> IOTable:
    """The table in the order of its codes, with a `name` column."""
    with parquet_columns(file, file) as columns:
        named = _named_columns(columns, file)
        codes = columns.texts(named["code"])
        places = [f"{file}, row {number + 1}" for number in range(len(codes))]
        if not codes:
            raise InputError(file, "it has no rows", "Add one row per sector")
        if "" in codes:
            mend = "Fill it in, or delete the row if it is a note or a total"
            raise InputError(places[codes.index("")], "the code is blank", mend)
        refuse_repeats(codes, places, "code")
        order, column_of = np.argsort(codes), _buyers(columns, named, codes, places, file)
        finals = [name for name in named if name not in ("code", "name")]

        def figures(headings: list[str]) -> np.ndarray:
            values = columns.numbers(headings)
            refuse_unusable(values, lambda i, j: f"{places[i]}, column '{headings[j]}'")
            return values if scale == 1 else np.multiply(values, scale, out=values)

        sectors = pd.DataFrame(figures([named[name] for name in finals]), codes, finals)
        flows = figures([column_of[codes[i]] for i in order])
        names = columns.texts(named["name"]) if "name" in named else codes
    reorder(flows, order, np.arange(len(codes)))
    sectors = sectors.reindex(columns=[*FINAL_COLUMNS, "imports"]).assign(name=names, place=places)
    return IOTable(sectors.iloc[order], flows)


def _named_columns(columns: Columns, file: str) -> dict[str, str]:
    """The file's own spelling of each column of the format."""
    known = ["code", "name", "imports", *FINAL_COLUMNS]
    found = [(key, name) for name in columns.names if (key := heading_key(name)) in known]
    refuse_repeats([key for key, _ in found], [f"{file}, column '{name}'" for _, name in found], "column")
    named = dict(found)
    if missing := [f"'{name}'" for name in ["code", *FINAL_COLUMNS] if name not in named]:
        mend = f"The table needs the columns {listing(['code', *FINAL_COLUMNS])}"
        raise InputError(file, f"the column {listing(missing)} is missing", mend)
    return named


def _buyers(columns: Columns, named: dict[str, str], codes: list[str], places: list[str], file: str) -> dict[str, str]:
    """The column of each code. Any other column of figures is an error."""
    rows = Labels(codes, "column", "the column `code`, nor is it a column of the format")
    others = [name for name in columns.names if name not in (*named.values(), _ROW_NUMBERS)]
    buyers = [(rows.match(name, file), name) for name in others if rows.find(name) or columns.is_numeric(name)]
    refuse_repeats([code for code, _ in buyers], [f"{file}, column '{name}'" for _, name in buyers], "code")
    column_of = dict(buyers)
    for code, place in zip(codes, places, strict=True):
        if code not in column_of:
            mend = "Add the column, or delete the row if it is value added or a total"
            raise InputError(place, f"the code '{code}' has a row but no column", mend)
    return column_of
