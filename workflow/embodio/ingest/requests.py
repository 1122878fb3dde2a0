"""What the configuration asks of an office's file, and the refusal of a file that says otherwise."""

from dataclasses import dataclass

from embodio.checks import Checks
from embodio.config.economy import IngestSettings
from embodio.config.readings import Reading, Source
from embodio.errors import InputError
from embodio.layouts.panels import Panel, Query
from embodio.layouts.statements import confirm, confirmed_unit
from embodio.units import MONEY_SCALES

MEND_YEAR = "Correct the economy's `year`, or name the right file"
MEND_SOURCE_YEAR = "Name the right file, or pair another year with the table on purpose by giving it a `year`"


@dataclass(frozen=True)
class Money:
    """None accepts whatever the file says."""

    currency: str | None = None
    unit: str | None = None
    price_basis: str | None = "current"

    def scale(self, panel: Panel) -> float:
        """Single currency units per figure."""
        stated = panel.stated
        confirm(stated, "currency", self.currency)
        if self.price_basis not in (None, basis := stated.price_basis or "current"):
            cause = f"its title says '{basis}' prices, but '{self.price_basis}' prices are wanted"
            raise InputError(stated.place, cause, "Name the table that is at those prices")
        return MONEY_SCALES[confirmed_unit(stated, panel.block, self.unit, panel.query.checks)]


def query_of(reading: Reading, settings: IngestSettings, checks: Checks) -> Query:
    year = reading.year if isinstance(reading, Source) and reading.year else settings.year
    return Query(checks, year, settings.country, reading.sheet, reading.select, reading.withheld == "zero")


def report_mixed_years(settings: IngestSettings, checks: Checks) -> None:
    sources = [settings.energy_balance, settings.physical_accounts, *settings.energy_details.values()]
    for source in [*sources, settings.margin_table, settings.unit_prices]:
        if source and source.year not in (None, settings.year):
            detail = (
                f"On request, {source.file} of {source.year} is paired with the table of {settings.year}. "
                "Its figures are not adjusted for the years between."
            )
            checks.warn("mixed years", detail, float(int(str(source.year)) - settings.year))
