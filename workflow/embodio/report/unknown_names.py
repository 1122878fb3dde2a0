"""Names that only the whole study can show to be wrong, since one economy need not know them all."""

from collections.abc import Iterable

import pandas as pd

from embodio.errors import InputError, suggestion
from embodio.uncertainty.stated import NO_MATERIAL


def unknown_buildings(
    pooled: Iterable[str], paired: Iterable[str], buildings: pd.DataFrame, left_out: set[str]
) -> list[InputError]:
    singly = {*buildings["building"], *left_out}
    wanted = {"pools": (pooled, singly | set(buildings["portfolio"].dropna())), "pairs": (paired, singly)}
    return [
        InputError(
            f"The configuration, uncertainty.{key}",
            f"there is no building '{name}'{suggestion(name, known)}",
            "Correct the name",
        )
        for key, (names, known) in wanted.items()
        for name in names
        if name not in known
    ]


def unknown_distributions(stated: pd.DataFrame, some_left_out: bool = False) -> list[InputError]:
    """`stated` has each row's `fault` in each economy. A material may be that of a building that is left out."""
    if some_left_out:
        stated = stated[~stated["fault"].str.startswith(NO_MATERIAL, na=False)]
    unknown = stated[stated["fault"].notna().groupby(stated["place"]).transform("all")].drop_duplicates("place")
    return [InputError(row.place, row.fault, "Correct it, or remove the row") for row in unknown.itertuples()]


def untraced(asked: pd.DataFrame, left_out: set[str]) -> list[InputError]:
    """`asked` says whether each name under `paths` was `found` in each economy."""
    asked = asked[(asked["key"] != "buildings") | ~asked["name"].isin(left_out)]
    unknown = asked[~asked.groupby(["key", "name"])["found"].transform("any")].drop_duplicates(["key", "name"])
    return [
        InputError(
            f"The configuration, paths.{row.key}",
            f"no economy that is traced has '{row.name}'{row.hint}",
            "Correct the name" + (", or give the material a price" if row.key == "materials" else ""),
        )
        for row in unknown.itertuples()
    ]
