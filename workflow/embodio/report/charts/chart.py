"""A figure that is still to be drawn, and what the forms of figure share."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from embodio.paths import slug
from embodio.plots import Lettering
from embodio.report.results import where
from embodio.report.wording import axis_label

WIDTH = 7.0
_MANY_BUILDINGS = 20
OTHERS = "all others"
Panels = dict[str, pd.DataFrame]
"""By the label of the axis of values."""


@dataclass(frozen=True)
class Chart:
    """`codes` has a code for each label that may be in a script for which there is no font."""

    name: str
    section: str
    title: str
    caption: str
    draw: Callable[[Lettering], Figure]
    subject: str = ""
    codes: Mapping[str, str] = field(default_factory=dict)


def drawn_singly(cases: pd.DataFrame) -> pd.DataFrame:
    """The buildings that may have figures of their own. Among many, the first is only an example."""
    return cases.head(1) if len(cases) > _MANY_BUILDINGS else cases


def file_name(kind: str, *subjects: str) -> str:
    return ".".join([kind, *map(slug, subjects)])


def by_indicator(rows: pd.DataFrame, indicators: list[str], per: str = "") -> dict[str, pd.DataFrame]:
    """Each indicator's rows, by the label of its axis."""
    found = {name: where(rows, indicator=name).groupby("unit", sort=False) for name in indicators}
    return {axis_label(name, unit + per): own for name, by_unit in found.items() for unit, own in by_unit}


def crossed(rows: pd.DataFrame, down: str, across: str, value: str) -> pd.DataFrame:
    """In order of appearance. What has no row has no part."""
    table = rows.groupby([down, across], sort=False)[value].sum().unstack(fill_value=0.0)
    return table.loc[rows[down].unique(), rows[across].unique()]


def folded(panels: Panels, most: int) -> Panels:
    """The rows that are largest in the last panel, in that order, and the rest as one."""
    sizes = [table.abs().sum(axis=1).sort_values(ascending=False, kind="stable") for table in reversed(panels.values())]
    order = pd.concat(sizes).index.unique()
    kept = order if len(order) <= most + 1 else order[:most].drop(OTHERS, errors="ignore")

    def fold(table: pd.DataFrame) -> pd.DataFrame:
        rest = table.drop(kept, errors="ignore")
        return pd.concat([table.reindex(kept), *([rest.sum().to_frame(OTHERS).T] if len(kept) < len(order) else [])])

    return {label: fold(table) for label, table in panels.items()}


def turned(panels: Panels) -> Panels:
    return {label: table.T for label, table in panels.items()}


def new_figure(height: float, down: int, across: int, share_rows: bool = False) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    return figure, list(figure.subplots(down, across, squeeze=False, sharey=share_rows).flat)


def label_rows(axes: Axes, labels: Iterable[object], lettering: Lettering, width: int = 42, lines: int = 2) -> None:
    texts = [lettering(label, width, lines) for label in labels]
    axes.set_yticks(range(len(texts)), texts, linespacing=0.95)
    axes.set_ylim(len(texts) - 0.4, -0.6)


def value_axis(axes: Axes, label: str) -> None:
    axes.set_xlabel(label)
    axes.locator_params(axis="x", nbins=4)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x")


def add_legend(figure: Figure, entries: Mapping[str, Artist], lettering: Lettering) -> None:
    """Above the panels. The figure grows by its height."""
    labels = [lettering(label, 50) for label in entries]
    fits = sum(len(label) + 8 for label in labels) < 112
    across = len(labels) if fits else max(1, 112 // (max(map(len, labels)) + 8))
    down = math.ceil(len(labels) / across)
    figure.set_figheight(figure.get_figheight() + 0.17 * down + 0.1)
    figure.legend(list(entries.values()), labels, loc="outside upper center", ncols=math.ceil(len(labels) / down))
