"""`embodio check` on a building or a portfolio."""

import pandas as pd

from embodio.buildings.evaluate import building_results
from embodio.buildings.inputs import read_inputs
from embodio.buildings.sectors import CONSTRUCTION, OVERHEADS
from embodio.commands.check_names import NameCheck
from embodio.commands.findings import Findings
from embodio.config.buildings import Building, Portfolio
from embodio.reading.labels import Labels
from embodio.store import Tables

_LINES_AT_ONCE = 25_000


def _bill_codes(codes: pd.DataFrame) -> pd.Series:
    return codes["product"].fillna(codes["sector"])


def check_building(
    name: str,
    building: Building | Portfolio,
    economies: dict[str, Tables | Labels | None],
    fits: bool,
    names: NameCheck,
    findings: Findings,
) -> None:
    inputs = findings.attempt(read_inputs, name, building, findings.checks.about(name))
    for chosen in building.economies:
        economy = economies.get(chosen)
        if isinstance(economy, dict) and inputs is not None and fits:
            checks, sizes = findings.checks.about(f"{name} in {chosen}"), inputs.buildings["lines"]
            for _, some in sizes.groupby(sizes.cumsum() // _LINES_AT_ONCE):
                part = inputs if len(some) == len(sizes) else inputs.only(list(some.index))
                if (results := findings.attempt(building_results, part, economy, chosen, checks)) is not None:
                    findings.attempt(names.add, chosen, part.buildings, results)
            continue
        findings.unchecked.append(f"{name}: its result in {chosen}")
        if economy is not None and inputs is not None:
            codes = _bill_codes(economy["codes"]) if isinstance(economy, dict) else economy.known
            known = Labels([*codes, CONSTRUCTION, OVERHEADS], "sector", f"the sectors of '{chosen}'")
            findings.attempt(known.match_all, inputs.lines["sector"], inputs.lines["place"])
