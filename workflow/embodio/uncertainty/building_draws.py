"""The draws of one building's total, from its terms."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from embodio.config.uncertainty import Uncertainty
from embodio.iotable import Matrix
from embodio.store import Tables
from embodio.uncertainty.economy_draws import EconomyDraws
from embodio.uncertainty.fuels import Factors, FuelDraws
from embodio.uncertainty.stated import Stated, label
from embodio.uncertainty.streams import Streams
from embodio.uncertainty.terms import CASE
from embodio.units import HEADLINE_INDICATORS

TABLE = "IO coefficients"
_OF_SECTORS = ("total", "direct", "indirect")


@dataclass
class Drawn:
    """One case of one building. `groups` has, for each group of many inputs, what it alone does to the total."""

    case: dict[str, str]
    values: Matrix
    point: float = 0.0
    drawn_size: float = 0.0
    size: float = 0.0
    moments: int = 2
    inputs: Factors = field(default_factory=dict)
    groups: Factors = field(default_factory=dict)


class BuildingDraws:
    """Draws in which the table is not productive are left out."""

    def __init__(self, economy: Tables, stated: Stated, settings: Uncertainty, blocks: list[np.ndarray]) -> None:
        self._settings, self._stated, self._streams = settings, stated, Streams(settings)
        self.fuels = FuelDraws(economy, stated, self._streams)
        self._per_mj = economy["site_fuels"].set_index(["fuel", "indicator"])["per_mj"].to_dict()
        self.sectors = None
        self.kept = np.ones(settings.draws, bool)
        if len(economy["direct_burdens"]):
            self.sectors = EconomyDraws(economy, self.fuels, self._streams, blocks)
            self.kept = self.sectors.productive()
        self._distribution, self._fuel = cache(self._draw_distribution), cache(self._draw_fuel)
        self._all_productive = bool(self.kept.all())

    def of(self, terms: list[Any], period: float) -> list[Drawn]:
        """`terms` are the rows of one building, as named tuples in the order of their cases."""
        factor = cache(self._streams.factor)

        @cache
        def renewals(name: str, years: float) -> Matrix:
            lives = years * factor(self._settings.service_life_sigma, "service life", name)
            return np.asarray(np.maximum(np.ceil(period / lives - 1e-9) - 1, 0))

        def factors(term: Any) -> Iterator[tuple[str, Matrix]]:
            if term.unit_price:
                yield f"unit price: {term.unit_price}", factor(self._settings.price_sigma, "price", term.unit_price)
            if term.price:
                yield "prices of lines", factor(self._settings.price_sigma, "rate", term.price)
            if term.quantity:
                yield "quantities", factor(self._settings.quantity_sigma, "quantity", term.quantity)
            if term.life:
                yield "service lives", renewals(term.life, term.years)

        cases = groupby(terms, lambda term: tuple(getattr(term, key) for key in CASE))
        return [self._case(dict(zip(CASE, case, strict=True)), each, factors) for case, each in cases]

    def _case(
        self, case: dict[str, str], terms: Iterable[Any], factors: Callable[[Any], Iterator[tuple[str, Matrix]]]
    ) -> Drawn:
        drawn, fixed = Drawn(case, np.zeros(self._settings.draws)), 0.0
        explained = case["indicator"] in HEADLINE_INDICATORS
        for term in terms:
            source, others = self._source(term, drawn, explained), dict(factors(term))
            drawn.point += term.point
            # A gas that is drawn within co2e comes with a term that takes its stated figure out.
            part = abs(term.point) * (1 if term.of == case["indicator"] or term.source == "stated" else -1)
            drawn.size += part
            if source is None and not others:
                fixed += term.weight
                continue
            drawn.drawn_size += part
            value = term.weight if source is None else term.weight * source
            for name, each in others.items():
                value = value * each
                if name.startswith("unit price"):
                    drawn.inputs[name] = each
                elif explained:
                    typical = term.weight * (self._distribution(term.item)[3] if term.source == "stated" else 1.0)
                    size = term.point if term.life and name != "service lives" else typical
                    drawn.groups[name] = drawn.groups.get(name, 0.0) + size * each
            drawn.values += value
        drawn.values += fixed
        if not self._all_productive:
            drawn.values = drawn.values[self.kept]
        return drawn

    def _source(self, term: Any, drawn: Drawn, explained: bool) -> Matrix | None:
        """The factor on a term's weight that stands for its intensity. Notes in `drawn` what it depends on."""
        if term.source == "stated":
            name, values, moments, _ = self._distribution(term.item)
            drawn.inputs[name], drawn.moments = values, min(drawn.moments, moments)
            return values
        if term.source.endswith("fuel"):
            ratio, inputs = self._fuel(term.item, term.of, term.source == "bought fuel")
            self._note(drawn, inputs)
            return ratio if inputs else None
        if term.source not in _OF_SECTORS or self.sectors is None:
            return None
        inputs = self.sectors.inputs(term.boundary, term.of)
        by_table = self.sectors.has_drawn_tables and term.source != "direct"
        if not inputs and not by_table:
            return None
        self._note(drawn, inputs)
        key = term.boundary, term.source, term.item, term.of
        ratio = self.sectors.ratio(*key)
        if by_table and not self._all_productive:
            drawn.moments = 0  # near a table that is not productive, multipliers have no bound
        if by_table and explained:
            with np.errstate(all="ignore"):
                alone = ratio / self.sectors.ratio(*key, True) if inputs else ratio
            drawn.groups[TABLE] = drawn.groups.get(TABLE, 0.0) + term.point * alone
        return ratio

    def _note(self, drawn: Drawn, inputs: Factors) -> None:
        drawn.inputs |= inputs
        drawn.moments = min([drawn.moments, *(count for name, count in self.fuels.moments.items() if name in inputs)])

    def _draw_distribution(self, name: str) -> tuple[str, Matrix, int, float]:
        row = self._stated.rows.loc[name]
        values = self._streams.of(row["distribution"], row["key"], row["indicator"])
        return label(row), values, row["distribution"].finite_moments, float(np.median(values))

    def _draw_fuel(self, fuel: str, indicator: str, by_money: bool) -> tuple[Matrix, Factors]:
        inputs: Factors = {}
        values, stated = np.zeros(self._settings.draws), self._per_mj.get((fuel, indicator), 0.0)
        for of, weight, factors in self.fuels.shares(fuel, indicator, by_money) if stated else []:
            per_mj = self._per_mj.get((fuel, of), 0.0)
            values += weight * (per_mj if pd.notna(per_mj) else 0.0) / stated * np.prod(list(factors.values()), axis=0)
            inputs |= factors
        return values, inputs
