"""Why a figure differs between two economies: the one account that a sentence and a figure both give."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from embodio.report.results import Results, first_boundary, where
from embodio.report.wording import EFFECTS, case_name, joined, moved, number, signed, unit_of

_NEGLIGIBLE = 1e-9
_MOST_PAIRS = 2
INFLATION = "There is no deflator, so inflation is inside these figures."


@dataclass(frozen=True)
class Account:
    """One indicator. The effects add up to new − old. `real_ratio` is new ÷ old at constant prices, if prices moved."""

    indicator: str
    unit: str
    old: float
    new: float
    effects: pd.Series
    real_ratio: float | None = None

    @property
    def causes(self) -> pd.Series:
        """Those that are more than rounding, by their names."""
        return self.effects[self.effects.abs() > _NEGLIGIBLE * (abs(self.old) + abs(self.new))].rename(EFFECTS)


@dataclass(frozen=True)
class Change:
    """`buildings` is empty for a sector, whose code is `key`."""

    old: str
    new: str
    key: str
    subject: str
    case: str
    buildings: tuple[str, ...]
    accounts: list[Account]
    caveat: str

    def sentence(self) -> str:
        last = self.accounts[-1]
        causes = last.causes.sort_values(key=abs, ascending=False, kind="stable")
        text = (
            f"From {self.old} to {self.new}, {self.subject} {moved(last.old, last.new)}, from {number(last.old)} to "
            f"{number(last.new)} {unit_of(last.indicator, last.unit)} ({self.case})"
        )
        text += f": {joined(f'{name} {signed(value)}' for name, value in causes.items())}." if len(causes) else "."
        if last.real_ratio is not None and min(last.old, last.real_ratio) > 0:
            text += f" At constant prices it {moved(1.0, last.real_ratio)}."
        return f"{text} {self.caveat}".strip()


def changes_of(results: Results) -> list[Change]:
    """For each comparison, its first buildings and then construction."""
    pairs = results.read("sector_pairs")
    compared = [results.select(table, ["from_economy", "to_economy"]) for table in ("sector_pairs", "building_gaps")]
    found: list[Change] = []
    for old, new in pd.concat(compared).drop_duplicates().to_numpy():
        groups = where(pairs, from_economy=old, to_economy=new)
        caveat = INFLATION if results.holds_inflation(old, new) else ""
        found += [*_of_buildings(results, old, new, caveat), *_of_construction(results, old, new, groups, caveat)]
    return found


def is_of_papers(results: Results, change: Change) -> bool:
    return bool(set(change.buildings) & set(results.paper_buildings))


def is_scenario(results: Results, change: Change) -> bool:
    return bool({change.old, change.new} & set(results.scenarios))


def _of_buildings(results: Results, old: str, new: str, caveat: str) -> Iterator[Change]:
    gaps = results.select("building_gaps", from_economy=old, to_economy=new, indicator=results.indicators)
    ends = gaps[["from_building", "to_building"]].drop_duplicates()
    ends = ends.sort_values("to_building", key=lambda names: pd.Series(results.buildings.index.get_indexer(names)))
    for first, second in ends.head(_MOST_PAIRS).to_numpy():
        rows = first_boundary(where(gaps, from_building=first, to_building=second))
        methods = list(rows["method"]), list(where(results.lead_cases, building=second)["method"])
        case = {"method": next(m for m in [*methods[1], *methods[0]] if m in methods[0])}
        case["boundary"] = rows["boundary"].iloc[0]
        keys = {"to_building": second, "from_building": first, "from_economy": old, "to_economy": new} | case
        effects, accounts = results.select("building_changes", None, None, None, **keys), []
        for indicator in results.indicators:
            for _, gap in where(rows, **case, indicator=indicator).iterrows():
                split = where(effects, indicator=indicator).set_index("effect")["value"]
                split = split if len(split) else gap[["design", "efficiency", "unmatched"]].astype(float)
                accounts.append(Account(indicator, gap["unit"], gap["old"], gap["new"], split))
        subject = results.called(second)
        if first != second:
            subject = f"the result per m², with {subject} in place of {results.called(first)},"
        # One bill is carried to both years by an index, or the run would have stopped.
        note = caveat if first != second else caveat and "There is no deflator, so inflation is inside the effects."
        if accounts:
            yield Change(old, new, second, subject, case_name(**case), (first, second), accounts, note)


def _of_construction(results: Results, old: str, new: str, groups: pd.DataFrame, caveat: str) -> Iterator[Change]:
    """The group that holds the new economy's largest construction sector."""
    sectors = where(results.read("sectors"), economy=new, kind="construction")
    members = groups.explode("new_sectors").merge(sectors, left_on="new_sectors", right_on="sector", suffixes=("", "_"))
    for group in members.sort_values("output", ascending=False, kind="stable").head(1).itertuples():
        keys = {"from_economy": old, "to_economy": new}
        effects = first_boundary(results.select("changes", None, None, None, sector=group.sector, **keys))
        ends = results.select("ratios", None, None, None, subject="sector", item=group.sector, **keys)
        accounts = []
        for indicator in results.indicators:
            split = where(effects, indicator=indicator)
            for end in ends.merge(split[["boundary", "indicator"]].head(1)).itertuples():
                real = end.ratio_at_constant_prices if pd.notna(group.price_ratio) and group.price_ratio != 1 else None
                accounts.append(
                    Account(indicator, end.unit, end.old, end.new, split.set_index("effect")["value"], real)
                )
        if accounts:
            subject = f"the intensity of {sector_label(group.sector, group.name)}"
            yield Change(
                old, new, group.sector, subject, f"{effects['boundary'].iloc[0]} boundary", (), accounts, caveat
            )


def sector_label(code: str, name: object) -> str:
    return f"{name} ({code})" if isinstance(name, str) and name != code else code


def headline_change(results: Results) -> str:
    """Of real economies before scenarios. Empty if nothing of the study's own is compared."""
    own = [change for change in changes_of(results) if not is_of_papers(results, change)]
    return min(own, key=lambda change: is_scenario(results, change)).sentence() if own else ""
