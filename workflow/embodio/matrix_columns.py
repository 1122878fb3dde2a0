"""A matrix as a Parquet column, with one of its rows in each cell."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from embodio.matrices import Matrix

# From this many rows on, a cell holds its row's bytes, which Parquet writes and reads far more quickly than a list.
LEAST_PACKED = 2000
_FIGURE = np.dtype("<f8")


def packed_type(width: int) -> pa.DataType:
    return pa.binary(width * _FIGURE.itemsize)


def packed(rows: Sequence[Matrix]) -> pa.Array:
    block = np.stack(rows, dtype=_FIGURE)
    return pa.Array.from_buffers(packed_type(block.shape[1]), len(block), [None, pa.py_buffer(block)])


def read_rows(file: pq.ParquetFile, column: str) -> list[Matrix] | None:
    """Views of one matrix."""
    matrix, start = np.empty((0, 0)), 0
    for group in range(file.num_row_groups):
        for rows in file.read_row_group(group, [column], use_threads=False)[0].chunks:
            if rows.null_count:
                return None
            block = _figures(rows).reshape(len(rows), -1)
            matrix = matrix if start else np.empty((file.metadata.num_rows, block.shape[1]))
            matrix[start : start + len(rows)] = block
            start += len(rows)
    return list(matrix)


def _figures(rows: pa.Array) -> Matrix:
    if not pa.types.is_fixed_size_binary(rows.type):
        return np.asarray(rows.flatten().to_numpy(zero_copy_only=False))
    size = rows.type.byte_width
    return np.frombuffer(rows.buffers()[1].slice(rows.offset * size, len(rows) * size), _FIGURE)
