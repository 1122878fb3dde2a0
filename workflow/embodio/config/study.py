"""The top level of the configuration."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from embodio.config.analysis import Comparison, Paths, Scenario
from embodio.config.base import Text
from embodio.config.buildings import Building, Portfolio
from embodio.config.economy import Economy, FactorSettings, Tolerances
from embodio.config.readings import Download
from embodio.config.sources import Terms
from embodio.config.uncertainty import Uncertainty


class Study(FactorSettings):
    """The top level of `config.yaml`. Its options serve every economy that does not set its own."""

    tolerances: Tolerances = Tolerances()
    """How far the sources may be out of balance."""
    economies: Annotated[dict[Text, Economy], Field(min_length=1)]
    """The economies, by name."""
    buildings: dict[Text, Building] = Field({})
    """The buildings, by name."""
    portfolios: dict[Text, Portfolio] = Field({})
    """The portfolios, by name."""
    uncertainty: Uncertainty | None = None
    """What is drawn at random. None draws nothing."""
    paths: Paths | None = None
    """What is traced through the supply chain. None traces nothing."""
    compare: list[Comparison] = Field([])
    """Pairs of economies, whose change is explained."""
    scenarios: dict[Text, Scenario] = Field({})
    """The scenarios, by name. Each can be named wherever an economy can."""
    blas_threads: Annotated[int, Field(ge=1, le=256)] = 1
    """The threads that each job solves with, whatever the cores. Another count may change the last digits."""
    batches: Annotated[int, Field(ge=1)] | None = None
    """How many batches the buildings and small portfolios are dealt into. None is 16, or one for every 200 or fewer."""
    skip_faulty_buildings: bool = False
    """Whether a building with a fault is left out, and named in `checks`, so that the others finish."""
    sources: dict[Text, Terms] = Field({})
    """The source and terms of input files, by a file's path, its folder, or a pattern such as `raw/jp/*.xlsx`."""
    downloads: list[Download] = Field([])
    """Files to fetch, each with its `path`. Those given in place of a path are added here."""

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        if shared := set(self.buildings) & set(self.portfolios):
            raise ValueError(f"rename the building or the portfolio '{min(shared)}'")
        return self

    @property
    def evaluations(self) -> dict[str, Building | Portfolio]:
        return {**self.buildings, **self.portfolios}
