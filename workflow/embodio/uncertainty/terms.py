"""The rows of `building_lines` as a sum of terms, each a weight times the inputs that are drawn."""

import numpy as np
import pandas as pd

from embodio.checks import Checks
from embodio.config.uncertainty import Uncertainty
from embodio.uncertainty.stated import Stated
from embodio.units import STORED

CASE = ["method", "boundary", "indicator", "unit"]
# `source` says what stands for the intensity, and `item` and `of` whose and of which indicator. The others name
# the factors on the activity. Blank is not drawn.
TERM = ["source", "item", "of", "unit_price", "price", "quantity", "life", "years"]
LINE_COLUMNS = [
    *("building", *CASE, "total", "element", "description", "component", "material", "quantity", "amount"),
    *("valued_by_quantity", "part", "charged_to", "basis", "activity", "activity_unit", "domestic_share"),
    *("intensity", "repeats", "service_life_years", "renewed", "file", "sheet", "row", "exchanged", "process_share"),
]
_BY_MONEY = ["money", "money, net", "subsector"]


def terms_of(
    lines: pd.DataFrame,
    buildings: pd.DataFrame,
    sectors: dict[str, str],
    gases: dict[str, float],
    stated: Stated,
    settings: Uncertainty,
    checks: Checks,
) -> pd.DataFrame:
    """Rows of building, CASE, TERM, `weight`, and `point`: the term's part of the result as stated.

    `sectors` gives each material's sector. The order of the terms, and so their sum, ignores that of the lines.
    """
    lines = _with_process_parts(lines[lines["indicator"] != STORED])
    rows = lines[["building", *CASE, "total"]].assign(
        **_sources(lines, sectors),
        **_factors(lines, buildings, settings),
        **stated.replacing(lines, checks),
        charged=lines.groupby(["basis", "charged_to", "component", "material"], dropna=False, sort=False).ngroup(),
        of=lines["indicator"],
        point=lines["total"],
        intensity=lines["intensity"],
        amount=lines["activity"] * lines["domestic_share"] * lines["repeats"],
        life="",
        years=0.0,
    )
    if settings.service_life_sigma:
        rows = _with_drawn_renewals(rows, lines, buildings)
    terms = _with_distributions(rows.assign(weight=rows["amount"] * rows["intensity"]), gases)
    ordered = terms.sort_values(["weight", "point"])
    return ordered.groupby(["building", *CASE, *TERM], as_index=False)[["weight", "point"]].sum()


def _with_process_parts(lines: pd.DataFrame) -> pd.DataFrame:
    """Of a row with exchanged paths, the process data are fixed, and the rest is drawn like the table."""
    mixed = lines[lines["exchanged"].eq(True)]
    if mixed.empty:
        return lines
    parts = [
        mixed.assign(total=mixed["total"] * share, activity=mixed["activity"] * share, basis=basis)
        for share, basis in (
            (1 - mixed["process_share"], mixed["basis"].replace("hybrid", "io")),
            (mixed["process_share"], mixed["basis"].replace({"hybrid": "process", "money": "exchanged money"})),
        )
    ]
    return pd.concat([lines.drop(index=mixed.index), *parts], ignore_index=True)


def _sources(lines: pd.DataFrame, sectors: dict[str, str]) -> dict[str, pd.Series]:
    basis, part, item = lines["basis"], lines["part"], lines["charged_to"]
    of_material = item.map(sectors).astype("str").where(basis.isin(["io", "factory"]))
    net = basis == "money, net"
    kinds = {
        "direct": ((basis == "money") & (part == "direct")) | ((basis == "factory") & of_material.notna()),
        "indirect": net | ((basis == "money") & (part == "indirect")),
        "total": (basis == "money") | of_material.notna(),
        "metered fuel": (part == "fuel") & lines["quantity"].notna(),
        "bought fuel": part == "fuel",
    }
    source = pd.Series(np.select(list(kinds.values()), range(len(kinds)), -1), lines.index)
    source = source.map(dict(enumerate(kinds))).astype("str").fillna("")
    item = of_material.fillna(item.mask(net, item[net].str.replace(" without .*", "", regex=True)))
    return {"source": source, "item": item.where(source != "", "")}


def _factors(lines: pd.DataFrame, buildings: pd.DataFrame, settings: Uncertainty) -> dict[str, pd.Series | str]:
    factors: dict[str, pd.Series | str] = dict.fromkeys(["unit_price", "price", "quantity"], "")
    if not settings.price_sigma and not settings.quantity_sigma:
        return factors
    line = _line_names(lines, buildings)
    if settings.quantity_sigma:
        factors["quantity"] = line
    if settings.price_sigma:
        by_money = lines["basis"].isin(_BY_MONEY) | ((lines["part"] == "fuel") & lines["quantity"].isna())
        listed = by_money & lines["valued_by_quantity"].eq(True) & lines["material"].notna()
        own = lines["charged_to"].where(lines["basis"].isin(["io", "factory"]))
        factors |= {"unit_price": own.fillna(lines["material"].where(listed)).fillna("")}
        factors |= {"price": line.where(by_money & ~listed, "")}
    return factors


def _line_names(lines: pd.DataFrame, buildings: pd.DataFrame) -> pd.Series:
    """By wording, not by row: a variant shares the errors of the lines that it shares with its base."""
    place = ["building", "file", "sheet", "row", "element", "description"]
    number = lines.groupby(place, dropna=False, sort=False).ngroup()
    distinct = lines[~number.duplicated()].set_axis(number[~number.duplicated()])
    distinct = distinct[distinct["row"].notna()].sort_values(["quantity", "amount", "material"], kind="stable")
    family = distinct["building"].map(buildings["variant_of"].dropna().to_dict()).astype("str")
    words = distinct["element"].fillna("") + "\n" + distinct["description"].fillna("")
    repeat = distinct.groupby([distinct["building"], words]).cumcount().astype("str")
    names = family.fillna(distinct["building"]) + "\n" + words + "\n" + repeat
    return number.map(names.to_dict()).astype("str").fillna("")


def _with_drawn_renewals(rows: pd.DataFrame, lines: pd.DataFrame, buildings: pd.DataFrame) -> pd.DataFrame:
    """One renewal of everything that has a service life, even if the stated life outlasts the study period."""
    period, life = lines["building"].map(buildings["study_period_years"].to_dict()), lines["service_life_years"]
    ages = np.isfinite(life.astype(float)) & period.notna()
    name = lines["component"].fillna(lines["material"]).fillna(lines["description"]).fillna("") + "\n"
    once = lines["activity"] * lines["domestic_share"]
    renewals = rows.assign(life=name, years=life)
    stated = renewals[lines["renewed"]].assign(amount=0.0)
    return pd.concat(
        [rows[~lines["renewed"]], stated, renewals.assign(amount=once, point=0.0)[ages & ~lines["renewed"]]],
        ignore_index=True,
    )


def _with_distributions(rows: pd.DataFrame, gases: dict[str, float]) -> pd.DataFrame:
    """A gas's draw moves co2e by its difference from the figure that it replaces, unless co2e is drawn itself."""
    replaced = rows[rows["stated"] != ""]
    if replaced.empty:
        return rows
    drawn = replaced.assign(
        source="stated", item=replaced["stated"], weight=replaced["amount"] * replaced["scale"], unit_price=""
    )
    charged = replaced["charged"]
    moves = replaced["indicator"].isin(gases) & ~charged.isin(charged[replaced["indicator"] == "co2e"])
    case = ["building", "method", "boundary"]
    with_co2e = pd.MultiIndex.from_frame(rows.loc[rows["indicator"] == "co2e", case].drop_duplicates())
    moves &= pd.MultiIndex.from_frame(replaced[case]).isin(with_co2e)
    weight = replaced["indicator"][moves].map(gases).astype(float)
    moved = [
        part[moves].assign(
            indicator="co2e", weight=part["weight"][moves] * weight * sign, point=part["point"][moves] * weight * sign
        )
        for part, sign in ((drawn, 1), (replaced, -1))
    ]
    return pd.concat([rows[rows["stated"] == ""], drawn, *moved], ignore_index=True)
