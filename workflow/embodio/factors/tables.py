"""The factors stage's results, laid out as tidy tables."""

import pandas as pd

from embodio.factors.accounts import SECTORS
from embodio.factors.tariffs import ASSUMED
from embodio.units import INDICATOR_UNITS, MJ_PER_GJ


def tidy(wide: pd.DataFrame, units: dict[str, str], value: str = "value") -> pd.DataFrame:
    """From labels × indicators to rows with `indicator` and `unit`, without the NaNs."""
    long = wide.rename_axis(columns="indicator").stack().dropna().rename(value).reset_index()
    return long.assign(unit=long["indicator"].map(units))


def emission_factor_table(factors: pd.DataFrame) -> pd.DataFrame:
    return tidy(factors, dict.fromkeys(INDICATOR_UNITS, "kg/GJ"), "factor")


def own_burden_per_mj(factors: pd.DataFrame, renewable: pd.Series, indicators: pd.Index) -> pd.DataFrame:
    """Fuels × indicators: the burden of using one MJ. NaN where the fuel has no factor."""
    known = (factors / MJ_PER_GJ).assign(energy=1.0, energy_renewable=renewable, energy_feedstock=0.0, co2_process=0.0)
    # A gas that only some flow's own factors bring is absent from this fuel.
    return known.assign(co2_biogenic=known.get("co2_biogenic", 0.0)).reindex(columns=indicators)


def primary_factor_table(own: pd.DataFrame, upstream: pd.DataFrame, units: dict[str, str]) -> pd.DataFrame:
    """Energy per MJ and all else per GJ, as such factors are usually printed."""
    per_mj = {indicator for indicator, unit in units.items() if unit == "MJ"}
    scale = pd.Series({indicator: 1.0 if indicator in per_mj else MJ_PER_GJ for indicator in upstream.columns})
    labels = {indicator: f"{unit}/{'MJ' if indicator in per_mj else 'GJ'}" for indicator, unit in units.items()}
    shown = upstream.columns.difference(["energy_feedstock"])
    table = tidy((own.reindex(upstream.index) * scale)[shown], labels, "own").merge(
        tidy(upstream * scale, labels, "upstream")
    )
    return table.assign(factor=table["own"] + table["upstream"])


def site_fuel_table(per_mj: pd.DataFrame, fuels: pd.DataFrame, national: pd.DataFrame) -> pd.DataFrame:
    tariffs = national.set_index("fuel").reindex(fuels.index)
    about = fuels[["product", "sellers", "unit", "mj_per_unit"]].assign(
        tariff=tariffs["tariff"], tariff_is_assumed=tariffs["basis"] == ASSUMED
    )
    return tidy(per_mj, {}, "per_mj").drop(columns="unit").join(about, on="fuel")


def burden_tables(
    entries: pd.DataFrame,
    burdens: pd.DataFrame,
    accounts: pd.DataFrame,
    shares: pd.DataFrame,
    units: dict[str, str],
) -> dict[str, pd.DataFrame]:
    """`shares` are the market shares that carry products' burdens to industries; empty for no change."""
    sectors = accounts[accounts.index.get_level_values("account") == SECTORS].droplevel("account")
    direct = tidy(sectors.where(sectors != 0), units)
    if len(shares):
        direct = direct.merge(shares[shares["share"] != 0], left_on="sector", right_on="product")
        direct = direct.assign(sector=direct["industry"], value=direct["value"] * direct["share"])
        direct = direct.groupby(["sector", "use", "fuel", "indicator", "unit"], as_index=False)["value"].sum()
    by_cell = burdens.set_axis(pd.MultiIndex.from_frame(entries[["flow", "role", "fuel"]]))
    if by_cell.index.has_duplicates:  # a scenario sets some users apart
        by_cell = by_cell.groupby(["flow", "role", "fuel"], sort=False).sum()
    return {
        "direct_burdens": direct,
        "national_totals": tidy(accounts.groupby(["account", "use"]).sum(), units),
        "energy_flows": tidy(by_cell.where(by_cell != 0), units),
    }
