"""The report's sections, as panels of tables."""

from collections.abc import Iterable

import pandas as pd

from embodio.config.study import Study
from embodio.report import analysis_tables as analysis
from embodio.report import building_grids, tables
from embodio.report.causes import sector_label
from embodio.report.comparison_sections import comparison_sections
from embodio.report.grids import Grid, Panel, Section, first_choice, not_asked
from embodio.report.intervals import interval_tables
from embodio.report.results import Results
from embodio.report.trends import featured_economies
from embodio.report.wording import indicator_name, joined, ranged
from embodio.units import HEADLINE_INDICATORS

_MOST_CHECKS = 20_000
_OF_ECONOMY = ["economy", "boundary", "indicator"]


def sections_of(results: Results, study: Study) -> list[Section]:
    return [_buildings(results, study), _economies(results), *comparison_sections(results, study), _checks(results)]


def _buildings(results: Results, study: Study) -> Section:
    cases = results.own_cases
    if cases.empty:
        line = "buildings: {NAME: {bill: raw/bill.xlsx, floor_area_m2: 1000, economies: [ECONOMY]}}"
        return Section("buildings", "Buildings", [], [not_asked("The study has no building of its own.", line)])
    own = set(results.per_m2_cases["building"])
    names = [name for name in results.first(building_grids.MOST_IN_DETAIL) if name in own]
    note = f"Only the first {len(names):,} of {len(own):,} can be chosen. All are in results/building_*.parquet."
    start = first_choice(results.indicators) | (results.per_m2_cases if own else cases).iloc[0].to_dict()
    pools = interval_tables(results)["pools"]
    shown = ["pool", "economy", "method", "boundary", "indicator", "unit", "buildings", "p05", "p50", "p90", "p95"]
    each = building_grids.details(results, study, names)
    panels = [
        Panel([building_grids.overview(results, cases)]),
        Panel([Grid("Buildings pooled", pools.loc[pools["indicator"].isin(results.indicators), [*shown, "mean"]])]),
        Panel(each, "Each building", building_grids.KEYS, start, "building", note * (len(names) < len(own))),
    ]
    return Section("buildings", "Buildings", panels)


def _economies(results: Results) -> Section:
    about = results.economies.assign(sectors=results.read("sectors")["economy"].value_counts()).reset_index()
    columns = ["economy", "year", "currency", "sectors", "energy_source", "valuation", "allocation", "scenario_of"]
    intensities = tables.sector_intensities(results)
    swapped = analysis.exchanges(results.select("material_exchanges", indicator=HEADLINE_INDICATORS))
    factors = analysis.across(results.read("emission_factors"), ["economy", "fuel", "unit"], "indicator", "factor")
    per_output, per_money = (
        "Per unit of output, at the table's year and prices.",
        "Energy for the money spent on a fuel.",
    )
    grids = [
        Grid("Sector intensities", intensities, _OF_ECONOMY, list(intensities.columns[-4:]), "total", per_output),
        Grid("Material intensities", tables.material_intensities(results), _OF_ECONOMY, note="By kind of intensity."),
        Grid("Paths exchanged for process data", swapped, _OF_ECONOMY),
        *_paths(results),
        Grid(
            "Shares of the nation, on the domestic boundary",
            analysis.national_shares(results),
            ["economy", "indicator"],
            ["value"],
            "value",
        ),
        Grid("Tariffs", results.read("tariffs"), ["economy"], ["tariff"], note=per_money, page=10),
        Grid("Emission factors", factors, ["economy"], page=10, headings={n: indicator_name(n) for n in factors}),
    ]
    start = first_choice(results.indicators) | {"economy": [*featured_economies(results), ""][0]}
    panels = [
        Panel([Grid("All economies", about[columns], page=20)]),
        Panel(grids, "Each economy", _OF_ECONOMY, start, "economy"),
    ]
    line = "economies: {NAME: {energy_balance: FILE}}"
    absent = [not_asked("No economy has energy data, so there are no intensities.", line)] if intensities.empty else []
    return Section("economies", "Economies", panels, absent)


def _paths(results: Results) -> list[Grid]:
    sectors, materials = (
        analysis.largest_paths(results, name, 10).drop(columns=["codes", "stage"])
        for name in ("paths", "material_paths")
    )
    named = sectors.merge(results.read("sectors")[["economy", "sector", "name"]], how="left")
    sectors["sector"] = pd.Series(list(map(sector_label, named["sector"], named["name"])), dtype="str")
    note = "A ← B is B's own burden in supplying A. Each one's rows add up to its total."
    line = "paths: {sectors: [CODE], materials: [NAME]}"
    absent = not_asked("No sector is traced in this case. Published intensities cannot be.", line)
    return [
        Grid("Supply-chain paths of sectors", sectors, _OF_ECONOMY, ["value"], "value", note, absent, 12),
        Grid("Supply-chain paths of materials", materials, _OF_ECONOMY, ["value"], "value", note, page=12),
    ]


def _checks(results: Results) -> Section:
    checks = results.read("checks")
    rows = tables.merged_checks(checks, _subjects)
    passes = checks[checks["status"] == "pass"].groupby("check", sort=False, as_index=False)
    passed = passes.agg(
        detail=("detail", "first"),
        times=("check", "size"),
        value=("value", "max"),
        tolerance=("tolerance", "min"),
        subject=("subject", _subjects),
    )
    warned = rows[rows["status"] != "pass"]
    note = f"Only the first {_MOST_CHECKS:,} are shown. All are in results/checks.parquet."
    note, warned = note if len(warned) > _MOST_CHECKS else "", warned.head(_MOST_CHECKS)
    assumed = warned["check"].str.startswith("assumption")
    topics = warned[assumed].assign(topic=warned["check"][assumed].str.removeprefix("assumption: "))
    grids = [
        Grid("Warnings", warned[~assumed].drop(columns="status"), note=note, page=50),
        Grid("Assumptions", topics[["topic", "detail", "subject"]], note=note, page=50),
        Grid("Checks that passed", passed, page=50, headings={"value": "largest gap", "detail": "for example"}),
    ]
    return Section("checks", "Checks and assumptions", [Panel(grids)])


def _subjects(names: Iterable[str]) -> str:
    return joined(ranged(dict.fromkeys(names)), 6)


def sources_grid(sources: pd.DataFrame) -> Grid:
    rows = sources.groupby(["data", "source"], sort=False, as_index=False).agg(economies=("economy", _subjects))
    return Grid("What the inputs credit", rows)
