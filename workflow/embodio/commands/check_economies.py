"""`embodio check` on an economy, whose files are read apart if they do not work together."""

from embodio.commands.findings import Findings
from embodio.commands.in_memory import changed_tables, economy_tables
from embodio.config.economy import Economy, IngestSettings
from embodio.config.files import dated, economy_files, example_register
from embodio.config.study import Study
from embodio.errors import InputError
from embodio.ingest import economy as ingest
from embodio.ingest.corrections import correcting
from embodio.ingest.energy_data import energy_tables, readers_of_energy
from embodio.ingest.energy_users import read_energy_users
from embodio.ingest.example_files import packaged_copy
from embodio.paths import locate, standing_in
from embodio.reading.labels import Labels
from embodio.reading.tables import read_records
from embodio.store import Tables

_RECORD_FILES = [
    *("classification", "sector_map", "corrections", "fuels", "energy_users", "flow_factors", "margins"),
    *("price_index", "materials", "material_intensities", "process_emissions", "path_exchanges"),
]


class _Anything(Labels):
    """Stands for the labels of a file that could not be read, so that a file that uses them still can be."""

    def __init__(self) -> None:
        super().__init__([], "", "")

    def find(self, label: str) -> str:
        return label


def check_economy(name: str, economy: Economy, to_fetch: set[str], findings: Findings) -> Tables | Labels | None:
    """All of its tables; or if that fails, its codes if those can be had."""
    checks, absent = findings.checks.about(name), [f for f in economy_files(economy) if not locate(f).is_file()]
    copies = {f: findings.attempt(packaged_copy, f) for f in absent if f in example_register() and f not in to_fetch}
    with standing_in({file: path for file, path in copies.items() if path}):
        missing = {file for file in absent if not copies.get(file)}
        if not missing and (tables := findings.attempt(economy_tables, name, economy, checks)) is not None:
            return tables
        waiting = "until its files are fetched" if missing and missing <= to_fetch else "past its problems"
        findings.unchecked.append(f"{name}: its intensities, {waiting}")
        apart = Findings(checks=checks)
        codes = _check_files_apart(dated(economy), apart)
    # A missing file has been named already, or is no fault.
    findings.problems |= {
        m: None for m in apart.problems if not m.startswith(tuple(f"{f}: it cannot be read" for f in missing))
    }
    return codes


def check_scenarios(study: Study, tables: dict[str, Tables | Labels | None], findings: Findings) -> None:
    for name, scenario in study.scenarios.items():
        economy = study.economies[name]
        if isinstance(base := tables.get(scenario.of), dict) and economy.has_matrix and not economy.pymrio:
            tables[name] = findings.attempt(changed_tables, name, economy, scenario, base, findings.checks.about(name))


def _check_files_apart(settings: IngestSettings, findings: Findings) -> Labels | None:
    checks = findings.checks
    for key in _RECORD_FILES:
        named = getattr(settings, key)
        for file in named if isinstance(named, list) else [named] if isinstance(named, str) else []:
            findings.attempt(read_records, file, key)
    try:
        with correcting(settings.corrections, economy_files(settings), checks):
            for reader in readers_of_energy(settings, checks):
                findings.attempt(reader)
            if (sectors := findings.attempt(ingest.read_sectors, settings, checks)) is None:
                return None
            findings.attempt(ingest.read_margins, settings, sectors, checks)
            findings.attempt(energy_tables, settings, sectors.codes, sectors.frame["output"], checks)
            if not any(source and source.layout for source in (settings.energy_balance, settings.physical_accounts)):
                users, output = settings.energy_users, sectors.frame["output"]
                findings.attempt(read_energy_users, users, None, _Anything(), sectors.codes, output, checks)
            if (levels := findings.attempt(ingest.read_price_levels, settings, sectors, checks)) is not None:
                findings.attempt(ingest.material_tables, settings, sectors, levels, checks)
    except InputError as error:
        findings.add([error])
        return None
    industries = sectors.symmetric.industries if sectors.symmetric else None
    return Labels([*sectors.codes.known, *(industries.codes if industries else [])], "sector", "")
