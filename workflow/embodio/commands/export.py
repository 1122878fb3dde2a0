"""`embodio export`: one result of a finished study as an LCAx file. The library is an extra, imported only here."""

import json
from collections.abc import Mapping
from importlib import import_module
from math import isclose
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow.parquet as pq

from embodio.atomic import write_text
from embodio.commands.lcax_project import Json, Result, lcax_project
from embodio.errors import InputError, listing, suggestion
from embodio.paths import RESULTS, slug, table_file
from embodio.report.manifest import read_manifest, refuse_unlisted

_CHOICES = ["economy", "method", "boundary"]


def export_building(building: str, wanted: Mapping[str, str | None], output: str | None) -> str:
    """Write the file, and return what to tell the user. `wanted` may name an economy, a method and a boundary."""
    library = _library()
    result = _result(building, wanted)
    project = lcax_project(result)
    if not project["results"]:
        cause = f"LCAx has no category for its indicators ({listing(result.modules['indicator'].unique())})"
        mend = "Choose an economy and a method that give `co2e`, or `energy` with `energy_renewable`"
        raise InputError(f"The building '{building}'", cause, mend)
    text = json.dumps(project, ensure_ascii=False, indent=1, allow_nan=False) + "\n"
    _refuse_other_totals(library, text, project["results"])
    path = Path(output) if output else RESULTS / "lcax" / f"{'.'.join(map(slug, result.case.values()))}.json"
    _refuse_to_replace(path)
    write_text(path, text)
    return _account(path, project)


def _library() -> Any:
    try:
        return import_module("lcax")
    except ImportError:
        cause = "it needs the library lcax, which is not installed"
        raise InputError("The export", cause, "Install it with: pip install 'embodio[lcax]'") from None


def _rows(table: str, where: Mapping[str, str]) -> pd.DataFrame:
    if not table_file(RESULTS, table).exists():
        mend = "Go to the study's folder, and finish a run with: embodio run"
        raise InputError(table_file(RESULTS, table).as_posix(), "there are no such results to export", mend)
    refuse_unlisted(table_file(RESULTS, table), read_manifest(RESULTS)["results"], "Delete it, and run the study again")
    wanted = [(column, "==", value) for column, value in where.items()]
    return pq.read_table(table_file(RESULTS, table), filters=wanted or None).to_pandas()


def _result(building: str, wanted: Mapping[str, str | None]) -> Result:
    buildings = _rows("buildings", {}).set_index("building")
    if building not in buildings.index:
        cause = f"there is no building '{building}'{suggestion(building, buildings.index)}"
        mend = f"Choose from {listing(buildings.index)}" if len(buildings) else "Add it to config.yaml, and run again"
        raise InputError(RESULTS, cause, mend)
    case = {"building": building} | _chosen(building, _rows("building_life_cycle", {"building": building}), wanted)
    economy = _rows("economies", {"economy": case["economy"]})
    tables = (_rows(table, case) for table in ("building_lines", "building_life_cycle", "building_coverage"))
    return Result(case, buildings.loc[building].to_dict(), next(iter(economy.to_dict("records")), {}), *tables)


def _chosen(building: str, cases: pd.DataFrame, wanted: Mapping[str, str | None]) -> dict[str, str]:
    place = f"The building '{building}'"
    if cases.empty:
        raise InputError(place, "none of its lines was assessed, so it has no result", "Give it lines, and run again")
    for key in _CHOICES:
        if (value := wanted.get(key)) is not None:
            if value not in (known := list(cases[key].unique())):
                cause = f"it has no result with the {key} '{value}'{suggestion(value, known)}"
                raise InputError(place, cause, f"Choose from {listing(known, len(known))}")
            cases = cases[cases[key] == value]
    found = {key: list(cases[key].unique()) for key in _CHOICES}
    if options := [f"--{key} ({listing(names, len(names))})" for key, names in found.items() if len(names) > 1]:
        raise InputError(place, "it has several results, and a file holds one", f"Choose with {' and '.join(options)}")
    return {key: names[0] for key, names in found.items()}


def _refuse_other_totals(library: Any, text: str, ours: Json) -> None:
    """The library must load the file, and get the building's totals from its products alone."""
    try:
        theirs = json.loads(library.calculate_project(library.Project.loads(text)).dumps())["results"]
    except (TypeError, ValueError) as error:
        cause = f"the installed lcax does not accept the project ({error})"
        raise InputError("The export", cause, "Install the version that it is written for: lcax 3.8") from None
    for category, modules in ours.items():
        for module, total in modules.items():
            if not isclose(found := theirs[category][module], total, rel_tol=1e-8, abs_tol=1e-6):
                cause = f"the lines give {found:,.9g} for {category} in {module}, but the building has {total:,.9g}"
                raise InputError(RESULTS, cause, "Its tables may be of different runs: delete it and run again")


def _refuse_to_replace(path: Path) -> None:
    """Only an earlier export is replaced: a slip in --output must not cost the user a bill or a project."""
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return
    try:
        earlier = path.is_file() and json.loads(path.read_bytes())["softwareInfo"]["lcaSoftware"] == "embodio"
    except (ValueError, LookupError, TypeError):
        earlier = False
    if not earlier:
        raise InputError(path, "it exists, and is not an earlier export", "Give --output the name of a new file")


def _account(path: Path, project: Json) -> str:
    about, products = project["metaData"], sum(len(assembly["products"]) for assembly in project["assemblies"])
    said = [
        f"Wrote {path.as_posix()}. Assemblies: {len(project['assemblies'])}. Products: {products}.",
        f"Categories: {', '.join(project['impactCategories'])}. Modules: {', '.join(project['lifeCycleModules'])}.",
    ]
    if about["not_assessed"]:
        said.append(f"Not assessed, and absent: {', '.join(about['not_assessed'])}.")
    if about["other_indicators"]:
        said.append(f"In the metadata only: {', '.join(about['other_indicators'])}.")
    if "c1" in project["lifeCycleModules"]:
        said.append("c1 holds all of C1-C4.")
    if about.get("unassessed"):
        said.append(
            f"{about['unassessed']:.1%} of the {about['share_of']} could not be assessed: the totals are short."
        )
    return "\n".join(said)
