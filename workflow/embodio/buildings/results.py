"""The buildings' result tables, as frames or as Parquet."""

import base64
from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from embodio import store
from embodio.atomic import replacing
from embodio.buildings.grids import ROWS_AT_ONCE, Grid, coded_schema
from embodio.paths import table_file
from embodio.schemas import stage_tables

# The pieces of each table, which are all grids or all frames.
Results = dict[str, list[Grid | pd.DataFrame]]
_FILTERED_BY = ["building", "economy"]
_NEVER_REPEATED = {"total", "per_m2"}


def joined(results: Iterable[Results]) -> Results:
    found: Results = {}
    for each in results:
        for table, pieces in each.items():
            found.setdefault(table, []).extend(pieces)
    return found


def as_frame(table: str, pieces: Iterable[Grid | pd.DataFrame]) -> pd.DataFrame:
    def frame(grid: Grid) -> pd.DataFrame:
        rows = pa.concat_tables([coded_schema(table).empty_table(), *grid.slices(table)])
        return rows.cast(store.schema(table)).to_pandas(use_threads=False)

    return store.stacked(frame(piece) if isinstance(piece, Grid) else piece for piece in pieces)


def as_frames(results: Results) -> store.Tables:
    return {table: as_frame(table, pieces) for table, pieces in results.items()}


def write_results(folder: Path, results: Results) -> None:
    assert set(results) <= set(stage_tables("buildings")), "a table without a schema would be lost"
    for table in stage_tables("buildings"):
        if grids := [piece for piece in results.get(table, []) if isinstance(piece, Grid)]:
            _write_coded(table_file(folder, table), table, (rows for grid in grids for rows in grid.slices(table)))
        else:
            store.write(folder, table, [store.to_arrow(table, as_frame(table, results.get(table, [])))])


def _write_coded(path: Path, table: str, slices: Iterator[pa.Table]) -> None:
    """The file reads as one from `store.write`. Texts are not hashed again, and figures not at all."""
    schema, coded = store.schema(table), coded_schema(table)
    options = {
        "use_dictionary": [each.name for each in schema if each.type == pa.string()],
        "dictionary_pagesize_limit": 2**26,
        "compression": {name: "none" if name in _NEVER_REPEATED else "snappy" for name in schema.names},
        "write_statistics": _FILTERED_BY,
        "write_batch_size": 2**14,
        "store_schema": False,
    }
    with replacing(path) as draft, pq.ParquetWriter(draft, coded, **options) as writer:
        writer.add_key_value_metadata({**schema.metadata, b"ARROW:schema": base64.b64encode(schema.serialize())})
        for rows in _in_row_groups(slices):
            writer.write_table(rows)


def _in_row_groups(slices: Iterator[pa.Table]) -> Iterator[pa.Table]:
    held: list[pa.Table] = []
    for rows in slices:
        if held and sum(map(len, held)) + len(rows) > ROWS_AT_ONCE:
            yield pa.concat_tables(held).combine_chunks()
            held = []
        held.append(rows)
    if held:
        yield pa.concat_tables(held).combine_chunks()
