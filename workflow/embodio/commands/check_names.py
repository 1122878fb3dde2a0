"""`embodio check` on the names under `uncertainty`, `paths` and `compare`, which need the evaluated buildings."""

from collections import defaultdict
from functools import cache

import pandas as pd

from embodio.analysis.requests import compared_building, requested
from embodio.buildings.results import Results, as_frame
from embodio.checks import Checks
from embodio.config.study import Study
from embodio.config.uncertainty import Uncertainty
from embodio.errors import InputError
from embodio.planning.plan import drawn_economies, traced_economies
from embodio.report.unknown_names import unknown_buildings, unknown_distributions, untraced
from embodio.store import Tables
from embodio.uncertainty.stated import Stated

_NO_BUILDINGS = pd.DataFrame(columns=["building", "portfolio", "floor_area_m2"], dtype="str")


class NameCheck:
    """`study` is None where it has faults of its own, and nothing is then checked."""

    def __init__(self, study: Study | None) -> None:
        self._study, self._drawn = study, drawn_economies(study) if study else []
        self._uncertainty = (study and study.uncertainty) or Uncertainty()
        self._buildings: dict[str, pd.DataFrame] = defaultdict(lambda: _NO_BUILDINGS)
        self._stated = cache(lambda economy: Stated(self._uncertainty.distributions))

    def add(self, economy: str, buildings: pd.DataFrame, results: Results) -> None:
        self._buildings[economy] = pd.concat(
            [self._buildings[economy], buildings[["portfolio", "floor_area_m2"]].reset_index()]
        )
        if self._uncertainty.distributions and economy in self._drawn:
            lines = as_frame("building_lines", results["building_lines"])
            self._stated(economy).know(pd.concat([lines["material"], lines["component"]]))
            self._stated(economy).replacing(lines, Checks(""))

    def faults(self, economies: dict[str, Tables]) -> list[InputError]:
        if (study := self._study) is None:
            return []
        settings, everywhere = self._uncertainty, pd.concat([_NO_BUILDINGS, *self._buildings.values()])
        faults = unknown_buildings(settings.pooled, settings.paired, everywhere, set())
        if settings.distributions and self._drawn:
            rows = [self._outcomes(name, economies[name]) for name in self._drawn]
            faults += unknown_distributions(pd.concat(rows, ignore_index=True))
        if study.paths and (traced := traced_economies(study)):
            asked = [requested(study.paths, economies[name], self._buildings[name])[1] for name in traced]
            faults += untraced(pd.concat(asked, ignore_index=True), set())
        pairs = [(each, names) for each in study.compare for names in each.buildings]
        for economy, name in (side for each, names in pairs for side in zip((each.old, each.new), names, strict=True)):
            try:
                compared_building(name, self._buildings[economy], economy)
            except InputError as error:
                faults.append(error)
        return faults

    def _outcomes(self, name: str, economy: Tables) -> pd.DataFrame:
        stated = self._stated(name)
        stated.know(pd.concat([economy[table]["material"] for table in ("materials", "material_intensities")]))
        indicators = sorted(economy["purchases"]["indicator"].unique())
        return stated.outcomes(sorted(economy["fuels"]["fuel"]), indicators, Checks(""))
