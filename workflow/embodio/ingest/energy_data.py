"""An economy's fuels, its energy data from whichever files, and their concordance."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from embodio.checks import Checks
from embodio.config.economy import IngestSettings
from embodio.config.readings import Source
from embodio.errors import InputError, listing
from embodio.ingest.energy import ALL_FUELS, balance_figures, read_balance, read_physical_accounts
from embodio.ingest.energy_parts import with_parts_fitted
from embodio.ingest.energy_users import read_energy_users, refuse_unmapped_flows, report_stand_ins
from embodio.ingest.fuels import read_flow_factors, read_fuels, with_implied_factors
from embodio.ingest.official_energy import read_official_energy
from embodio.ingest.requests import query_of
from embodio.reading.labels import Labels
from embodio.reading.tables import read_records, refuse_repeated_rows, refuse_rows
from embodio.store import Tables


def energy_tables(settings: IngestSettings, codes: Labels, output: pd.Series, checks: Checks) -> Tables:
    fuels = read_fuels(settings.fuels, codes, output, settings.calorific_basis, checks)
    fuel_names = Labels(fuels["fuel"], "fuel", settings.fuels or "a `fuels` file")
    source = settings.energy_balance or settings.physical_accounts
    if source is None:
        users = read_energy_users(settings.energy_users, None, fuel_names, codes, output, checks)
        refuse_rows(users, users["part_of"].notna(), "`part_of` needs a balance or accounts", "Clear the cell")
        flows = Labels(users["flow"], "flow", settings.energy_users or "an `energy_users` file")
        factors = read_flow_factors(settings.flow_factors, flows, fuel_names, checks)
        return {"fuels": fuels, "energy_users": users, "flow_factors": factors}

    energy = _all_cells(source, settings, fuels, checks)
    if settings.fuels is None:
        fuel_names = Labels(energy["fuel"], "fuel", source.file)
    flows = Labels(energy["flow"], "flow", source.file)
    users = read_energy_users(settings.energy_users, flows, fuel_names, codes, output, checks)
    refuse_unmapped_flows(energy, users, str(settings.energy_users))
    report_stand_ins(energy, users, checks)
    return {
        "fuels": with_implied_factors(fuels, energy, users),
        "energy": with_parts_fitted(energy, users, checks),
        "energy_users": users,
        "flow_factors": read_flow_factors(settings.flow_factors, flows, fuel_names, checks),
    }


def readers_of_energy(settings: IngestSettings, checks: Checks) -> list[Callable[[], object]]:
    """One for each file of energy data, which reads it without regard to any other file."""
    readers: list[Callable[[], object]] = []
    for source in [settings.energy_balance, settings.physical_accounts, *settings.energy_details.values()]:
        if source and source.layout:
            query, tolerance = query_of(source, settings, checks), settings.tolerances.energy_balance
            readers.append(partial(read_official_energy, source, query, settings.calorific_basis, tolerance))
        elif source and source is settings.physical_accounts:
            readers.append(partial(read_records, source.file, "physical_accounts", source.sheet))
        elif source:
            readers.append(partial(balance_figures, source))
    return readers


def _all_cells(source: Source, settings: IngestSettings, fuels: pd.DataFrame, checks: Checks) -> pd.DataFrame:
    if source.layout:
        cells = _official(source, settings, fuels, checks)
    elif settings.energy_balance:
        cells = read_balance(source, fuels, str(settings.fuels))
    else:
        cells = read_physical_accounts(source, fuels, settings.fuels)
    parts = [cells.assign(step=cells.get("step", 0.0))]
    for name, detail in settings.energy_details.items():
        if detail:
            more = _official(detail, settings, fuels, checks)
            if set(more["indicator"]) != set(cells["indicator"]):
                cause = f"it gives {listing(more['indicator'].unique())}, but {source.file} gives other indicators"
                raise InputError(detail.file, cause, "Join only files that measure the same things")
            parts.append(more.assign(flow=f"{name}: " + more["flow"]))
    return pd.concat(parts).sort_values(["flow", "fuel", "indicator"], ignore_index=True)


def _official(source: Source, settings: IngestSettings, fuels: pd.DataFrame, checks: Checks) -> pd.DataFrame:
    query = query_of(source, settings, checks)
    cells = read_official_energy(source, query, settings.calorific_basis, settings.tolerances.energy_balance)
    if settings.fuels:
        names = dict(zip(fuels["fuel"], fuels["fuel"], strict=True)) | {ALL_FUELS: ALL_FUELS}
        names |= dict(zip(fuels["label"], fuels["fuel"], strict=True))
        known, headings = Labels(names, "fuel", settings.fuels), cells.drop_duplicates("fuel")
        matched = known.match_all(headings["fuel"], headings["fuel_place"])
        cells["fuel"] = cells["fuel"].map(dict(zip(headings["fuel"], (names[str(m)] for m in matched), strict=True)))
    if cells.duplicated(["flow", "fuel", "indicator"]).any():
        refuse_repeated_rows(cells, ["flow", "fuel", "indicator"])
    return cells
