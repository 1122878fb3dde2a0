"""From configuration files to a validated study, with its presets filled in."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from embodio.config.analysis_faults import analysis_faults, with_scenarios_as_economies
from embodio.config.buildings import Building, Portfolio
from embodio.config.downloads import download_faults, with_addresses_as_paths
from embodio.config.economy import Economy, FactorSettings
from embodio.config.files import economy_files, example_register, of_year
from embodio.config.messages import place_of, validated
from embodio.config.overlays import merged
from embodio.config.presets import with_preset
from embodio.config.study import Study
from embodio.config.uncertainty import Uncertainty
from embodio.config.yaml_text import Document, read_yaml
from embodio.errors import InputError, each_or_first_error, listing, suggestion
from embodio.paths import PRESET_PREFIX, locate
from embodio.reading.pymrio_files import SavedSystem
from embodio.units import ratio_or_error

_IN_THE_BILLS_MONEY = ("exchange_rates", "site_work", "operation", "demolition")
_STUDY_WIDE = [*FactorSettings.model_fields, "tolerances"]
_UNIT_KEYS = [
    ("energy_balance", "unit", "MJ"),
    ("published_intensities", "energy_unit", "MJ"),
    ("published_intensities", "co2_unit", "kg"),
]
# These need no check, which keeps pint off the start-up path of most studies.
_USUAL_UNITS = {"MJ": {"MJ", "GJ", "TJ", "PJ", "ktoe"}, "kg": {"kg", "t"}}


def load_study(files: Sequence[str], overrides: Mapping[str, Any] | None = None) -> Study:
    """Later files override earlier ones key by key, and `overrides` overrides them all."""
    data, documents = read_keys(files, overrides)
    if isinstance(entries := data.get("economies"), dict):
        completed = each_or_first_error(lambda name: completed_economy(name, data, documents), entries)
        data["economies"] = dict(zip(entries, completed, strict=True))
    study = validated(Study, data, documents)
    downloaded = {str(download.path) for download in study.downloads}
    errors = download_faults(study.downloads)
    for name, building in study.evaluations.items():
        errors += building_faults(name, building, study.economies, downloaded, documents)
    for name, economy in study.economies.items():
        errors += economy_faults(name, economy, downloaded, documents)
    if study.uncertainty:
        errors += uncertainty_faults(study.uncertainty, study.economies, downloaded, documents)
    InputError.raise_first([*errors, *comparison_faults(study, downloaded, documents)])
    return study


def read_keys(
    files: Sequence[str], overrides: Mapping[str, Any] | None = None
) -> tuple[dict[str, Any], list[Document]]:
    documents = [read_yaml(file) for file in files] or [Document("The configuration", {}, None)]
    data: dict[str, Any] = {}
    for layer in [*(document.data for document in documents), overrides or {}]:
        data = merged(data, layer)
    for key, empty in {"buildings": dict, "portfolios": dict, "scenarios": dict, "compare": list}.items():
        data[key] = empty() if data.get(key) is None else data[key]
    if isinstance(buildings := data["buildings"], dict):
        data["buildings"] = {name: _with_base(name, buildings, documents) for name in buildings}
    return with_scenarios_as_economies(with_addresses_as_paths(data, documents), documents), documents


def _with_base(name: str, buildings: dict[str, Any], documents: list[Document]) -> Any:
    """A variant takes the keys of the building that it varies."""
    entry = buildings[name]
    if not isinstance(entry, dict) or not isinstance(base := entry.get("variant_of"), str):
        return entry
    if not isinstance(buildings.get(base), dict) or buildings[base].get("variant_of") is not None:
        place = place_of(("buildings", name, "variant_of"), documents)
        raise InputError(place, f"'{base}' is no building, or is a variant itself", "Name one that is not")
    # These belong to one bill, and would not fit another.
    own = {"description"} | ({"mapping", "sheet", "columns", "path_exchanges"} if "bill" in entry else set())
    if other_money := [
        key for key in ("currency", "price_year") if key in entry and entry[key] != buildings[base].get(key)
    ]:
        for key in (key for key in _IN_THE_BILLS_MONEY if _has_money(buildings[base].get(key)) and key not in entry):
            cause = f"it differs from that of '{base}', whose `{key}` it would take over"
            place = place_of(("buildings", name, other_money[0]), documents)
            raise InputError(place, cause, f"Give the variant its own `{key}`")
    return {key: value for key, value in buildings[base].items() if key not in own} | entry


def _has_money(given: object) -> bool:
    is_burdens = isinstance(given, dict) and given.keys() <= {"energy_mj_per_m2", "co2_kg_per_m2"}
    return bool(given) and not is_burdens


def completed_economy(name: str, data: dict[str, Any], documents: list[Document]) -> Any:
    # Validated here, so that a fault in one of these is not laid at each economy's door.
    validated(FactorSettings, {key: data[key] for key in FactorSettings.model_fields if key in data}, documents)
    shared = {key: data[key] for key in _STUDY_WIDE if key in data}
    return with_preset(data["economies"][name], shared, place_of(("economies", name, "preset"), documents))


def economy_faults(name: str, economy: Economy, downloaded: set[str], documents: list[Document]) -> list[InputError]:
    errors = list(_missing_files(economy_files(economy), downloaded, place_of(("economies", name), documents)))
    if economy.pymrio and locate(folder := of_year(economy.pymrio.file, economy.year)).is_dir():
        try:
            SavedSystem(folder).files_read(economy.pymrio.extensions)
        except InputError as error:
            errors.append(error)
    for group, key, target in _UNIT_KEYS:
        unit = getattr(getattr(economy, group), key, None)
        if unit is not None and unit not in _USUAL_UNITS[target]:
            try:
                ratio_or_error(unit, target, place_of(("economies", name, group, key), documents))
            except InputError as error:
                errors.insert(0, error)
    return errors


def building_faults(
    name: str,
    building: Building | Portfolio,
    economies: Mapping[str, Economy | None],
    downloaded: set[str],
    documents: list[Document],
) -> list[InputError]:
    """An economy that is None has faults of its own."""
    misfits = _misfits(building, economies)
    section = "buildings" if isinstance(building, Building) else "portfolios"
    errors = [InputError(place_of((section, name, key), documents), cause, mend) for key, cause, mend in misfits]
    return [*errors, *_missing_files(building.files, downloaded, place_of((section, name), documents))]


def uncertainty_faults(
    settings: Uncertainty, economies: Mapping[str, Economy | None], downloaded: set[str], documents: list[Document]
) -> list[InputError]:
    files = [settings.distributions] if settings.distributions else []
    errors = list(_missing_files(files, downloaded, place_of(("uncertainty", "distributions"), documents)))
    for chosen in (chosen for chosen in settings.economies or [] if chosen not in economies):
        cause = f"there is no economy '{chosen}'{suggestion(chosen, economies)}"
        place = place_of(("uncertainty", "economies"), documents)
        errors.append(InputError(place, cause, f"Choose from {listing(economies)}"))
    return errors


def comparison_faults(study: Study, downloaded: set[str], documents: list[Document]) -> list[InputError]:
    """Of `paths`, `compare` and `scenarios`."""
    files = [pair.concordance for pair in study.compare if pair.concordance]
    cause, mend = "is in pymrio's format, which has no fuels to change", "Change it in pymrio, and compare the two"
    errors = analysis_faults(study, documents) + [
        InputError(place_of(("scenarios", name, "of"), documents), f"'{scenario.of}' {cause}", mend)
        for name, scenario in study.scenarios.items()
        if study.economies[scenario.of].pymrio
    ]
    return [*errors, *_missing_files(files, downloaded, place_of(("compare",), documents))]


def _misfits(building: Building | Portfolio, economies: Mapping[str, Economy | None]) -> Iterator[tuple[str, str, str]]:
    """The key, the cause and the mend of each thing in which a building does not fit its economies."""
    for chosen in building.economies:
        if chosen not in economies:
            cause = f"there is no economy '{chosen}'{suggestion(chosen, economies)}"
            yield "economies", cause, f"Choose from {listing(economies)}"
    used = {chosen: economy for chosen in building.economies if (economy := economies.get(chosen))}
    for chosen in (chosen for chosen, economy in used.items() if economy.table_only):
        yield "economies", f"'{chosen}' is `table_only`, and has no intensities", "Give it energy data"
    if building.region and len(used) == len(building.economies) and not any(each.pymrio for each in used.values()):
        yield "region", "none of its economies has regions", "Remove it, or name a multi-regional economy"
    if not building.has_money:
        return
    if building.price_year is None and len({economy.year for economy in used.values()}) > 1:
        yield "price_year", "its economies are of different years", "Give the year of the bill's prices"
    if building.currency is None:
        if building.exchange_rates or len({economy.currency for economy in used.values()}) > 1:
            yield "currency", "the bill's currency is not stated", "Add it, with `exchange_rates`"
    elif building.exchange_rates.get(building.currency, 1.0) != 1.0:
        cause = f"{building.currency} is the bill's own currency"
        yield "exchange_rates", cause, "Give the rates under the economies' currencies"
    for chosen, economy in used.items():
        if building.currency not in (None, economy.currency) and economy.currency not in building.exchange_rates:
            cause = f"the bill is in {building.currency} and '{chosen}' is in {economy.currency}"
            mend = f"Add `exchange_rates: {{{economy.currency}: RATE}}`, in {economy.currency} per {building.currency}"
            yield "exchange_rates", cause, mend
        if building.price_year not in (None, economy.year) and economy.price_index is None:
            cause = f"the bill's prices are of {building.price_year} and '{chosen}' is of {economy.year}"
            yield "price_year", cause, "Give that economy a `price_index`"


def _missing_files(files: list[str], downloaded: set[str], place: str) -> Iterator[InputError]:
    if braced := [file for file in files if "{" in file or "}" in file]:
        cause = f"the path {listing(braced)} has braces, which Snakemake reads as a pattern"
        yield InputError(place, cause, "Rename the file")
    elif missing := [
        f for f in files if not locate(f).is_file() and f not in example_register() and f not in downloaded
    ]:
        mend = "Put it there or correct the path, which starts from the study's folder"
        if missing[0].startswith(PRESET_PREFIX):
            mend = "The preset has none for this year: name a file of your own under the same key"
        yield InputError(place, f"there is no file {listing(missing)}", mend)
