"""What is checked and derived for every symmetric table, whatever it was read from."""

from dataclasses import replace

import pandas as pd

from embodio.checks import Checks
from embodio.config.economy import Tolerances
from embodio.errors import InputError, listing
from embodio.ingest.balances import by_place
from embodio.iotable import IOTable
from embodio.matrices import absolute_row_sums
from embodio.reading.labels import Labels
from embodio.reading.tables import refuse_rows


def refuse_impossible_output(table: IOTable, file: str) -> None:
    if not table.sectors["output"].any():
        raise InputError(file, "its output is zero throughout", "Use another year, or another edition of this one")
    sectors = table.sectors.assign(place=table.sectors.get("place", file), code=table.codes)
    refuse_rows(sectors, sectors["output"] < 0, "the output is negative for '{code}'", "Correct it")


def with_import_shares(table: IOTable, clip: bool, tolerances: Tolerances, checks: Checks) -> IOTable:
    """m = imports ÷ domestic use."""
    imports, use = table.sectors["imports"].fillna(0.0), table.domestic_use
    share = (imports / use.mask(use == 0)).fillna((imports > 0).astype(float))
    if table.has_imports:
        clipped = share.clip(0, 1)
        beyond = (imports - clipped * use).abs() / (table.sectors["output"] + imports).sum()
        treatment = "The share is clipped to that range" if clip else "The share is taken as it is"
        mend = f"{treatment}; to accept more, raise `tolerances.clipped_imports`"
        what = "Imports lie between none and all of domestic use"
        checks.bounded("import shares", by_place(beyond, table.sectors["name"]), tolerances.clipped_imports, what, mend)
        share = clipped if clip else share
    return replace(table, sectors=table.sectors.assign(import_share=share))


def with_recipes(table: IOTable, proxies: dict[str, str], file: str, checks: Checks) -> IOTable:
    """Name the sector whose recipe stands for each wholly imported product, and report what has none."""
    codes, idle = Labels(table.codes, "sector", file), table.sectors["output"] == 0
    place = f"The configuration of '{checks.subject}', import_proxies"
    recipe = table.codes.to_series()
    for product, proxy in proxies.items():
        product, proxy = codes.match(product, place), codes.match(proxy, place)
        if not idle[product] or idle[proxy]:
            cause = f"'{proxy}' cannot stand in for '{product}'"
            raise InputError(place, cause, "Map a product with no output to a sector that has some")
        recipe[product] = proxy
    if idle.any():
        detail = f"{listing(table.codes[idle])}: no output, so no recipe and intensities of zero."
        checks.warn("sectors without output", detail, float(idle.sum()))
    sales = pd.Series(absolute_row_sums(table.flows), table.codes)
    uncovered = sales[idle & (recipe == table.codes)]
    if uncovered.any():
        detail = (
            f"This share of intermediate spend goes on {listing(uncovered.index[uncovered > 0])} and carries no "
            "burden on the global boundary. Name a stand-in under `import_proxies`."
        )
        checks.warn("spend left uncovered", detail, float(uncovered.sum() / sales.sum()))
    return replace(table, sectors=table.sectors.assign(recipe=recipe))
