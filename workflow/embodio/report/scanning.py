"""Some rows of a result table that may not fit in memory. Texts stay codes until the rows are chosen."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from embodio import store
from embodio.buildings.grids import coded_schema
from embodio.paths import RESULTS, table_file

Wanted = str | Iterable[str]
_ROWS_AT_ONCE = 500_000


def coded_parts(table: str, columns: list[str], wanted: Mapping[str, Wanted]) -> Iterator[pa.Table]:
    """The rows with the wanted values, after a first part that has none."""
    sets = {key: pa.array([each] if isinstance(each, str) else list(each), pa.string()) for key, each in wanted.items()}
    yield coded_schema(table).empty_table().select(columns)
    texts = [field.name for field in store.schema(table) if field.type == pa.string()]
    try:
        with pq.ParquetFile(table_file(RESULTS, table), read_dictionary=texts) as file:
            for group in range(file.num_row_groups):
                if _may_have(file, group, sets):
                    yield from _chosen(file, group, columns, sets)
    except (OSError, pa.ArrowInvalid):
        store.read_arrow(RESULTS, table)  # which tells the user of a damaged file
        raise


def _may_have(file: pq.ParquetFile, group: int, sets: Mapping[str, pa.Array]) -> bool:
    """By the first key's column alone, since its statistics seldom tell."""
    for key, values in sets.items():
        chunks = file.read_row_group(group, [key], use_threads=False)[key].chunks
        return any(pc.any(pc.is_in(chunk.dictionary, values)).as_py() for chunk in chunks)
    return True


def _chosen(file: pq.ParquetFile, group: int, columns: list[str], sets: Mapping[str, pa.Array]) -> Iterator[pa.Table]:
    for rows in file.iter_batches(_ROWS_AT_ONCE, [group], list(dict.fromkeys([*columns, *sets])), use_threads=False):
        for key, values in sets.items():
            rows = rows.filter(pc.is_in(rows[key].dictionary, values).take(rows[key].indices))
        if rows.num_rows:
            yield pa.Table.from_batches([rows]).select(columns)


def decoded(table: str, part: pa.Table, condition: pc.Expression | None, columns: list[str]) -> pd.DataFrame:
    rows = part.cast(pa.schema(map(store.schema(table).field, columns)))
    return (rows if condition is None else rows.filter(condition)).to_pandas(use_threads=False)


def coded_sums(parts: Iterable[pa.Table], keys: list[str], value: str) -> pd.DataFrame:
    """With categorical texts, and groups in order of appearance."""

    def summed(rows: pa.Table) -> pa.Table:
        rows = rows.unify_dictionaries().append_column("first", pa.array(np.arange(len(rows))))
        groups = rows.group_by(keys, use_threads=False).aggregate([(value, "sum"), ("first", "min")])
        return groups.sort_by("first_min").select([*keys, f"{value}_sum"]).rename_columns([*keys, value])

    return summed(pa.concat_tables(map(summed, parts))).to_pandas(use_threads=False)
