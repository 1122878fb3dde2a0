"""The keys under `sources`."""

from embodio.config.base import Model, Text


class Terms(Model):
    """Where some input files come from. The manifest repeats it, and `embodio archive` obeys it."""

    source: Text | None = None
    """Who published them. By default the `source` of the economy that reads them."""
    terms: Text | None = None
    """Their licence, or other terms of use."""
    redistributable: bool | None = None
    """`false` keeps them out of an archive."""
    how_to_get: Text | None = None
    """What a reader must do to get them. By default the address that they are downloaded from."""
