"""A building's lines as items that can be set beside another building's."""

import pandas as pd

from embodio.analysis.pairing import Pairing, Side
from embodio.analysis.purchases import with_purchases
from embodio.buildings.parts import MONEY

_ITEM = ["kind", "item", "own", "upstream", "per"]
SECTOR = "sector"


def per_m2_of(side: Side, lines: pd.DataFrame) -> pd.DataFrame:
    rows = with_purchases(lines, side.tables)
    amount = rows["activity"] * rows["repeats"]
    return rows.assign(amount=amount / rows["floor_area_m2"], money=rows["money"] / rows["floor_area_m2"])


def items_of(
    pairing: Pairing, side: Side, rows: pd.DataFrame, by_sector: pd.Series, code: str, spread: pd.DataFrame
) -> pd.DataFrame:
    """Amounts and burdens by item. Rows that go `by_sector` are `spread` over the groups, at the old prices."""
    rows = rows.assign(counted=rows["amount"] * rows["domestic_share"])
    figures = rows[["amount", "counted", "per_m2"]].set_axis(["amount", "counted", "burden"], axis=1)
    figures = figures.join(rows[["own", "upstream"]])
    in_money = rows["activity_unit"] == side.about["currency"]
    per = rows["activity_unit"].mask(in_money, MONEY)
    used = spread[spread.index.isin(rows[code])].stack()
    shares = used[used != 0].rename_axis(["code", "item"]).rename("share")
    bought = figures.assign(code=rows[code], kind=SECTOR, per=per)[by_sector].merge(shares.reset_index())
    bought[["amount", "counted", "burden"]] = bought[["amount", "counted", "burden"]].mul(bought["share"], axis=0)
    bought[["amount", "counted"]] = bought[["amount", "counted"]].mul(
        side.to_old_money[bought["item"]].to_numpy(), axis=0
    )
    bought["per"] = bought["per"].where(bought["per"] == MONEY, "material")

    others = figures.assign(kind=rows["basis"], item=rows["charged_to"], per=per)[~by_sector]
    if pairing.complete:
        scale = rows["sector"].map(side.groups_of_codes @ side.to_old_money).astype(float)
        others["amount"] *= scale.where(in_money, 1.0)
    else:  # one code may mean different things in the two
        others["item"] = others["item"].mask(in_money, side.name + ": " + others["item"])
    return pd.concat([bought, others]).groupby(_ITEM)[["amount", "counted", "burden"]].sum()


def aligned(items: list[pd.DataFrame]) -> tuple[pd.DataFrame, pd.DataFrame]:
    old, new = items[0].align(items[1], fill_value=0.0)
    return old, new
