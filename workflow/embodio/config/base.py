"""What the models of the configuration share. docs/configuration.md is made from those models."""

import os
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints

Year = Annotated[int, Field(ge=1800, le=2200)]
Positive = Annotated[float, Field(gt=0)]
Tolerance = Annotated[float, Field(ge=0)]
Currency = Annotated[str, StringConstraints(pattern=r"^[A-Z]{3}$")]
Text = Annotated[str, StringConstraints(min_length=1)]
MoneyScale = Literal["one", "thousand", "ten-thousand", "million", "hundred-million", "billion"]
OneOrMore = Annotated[list[Text], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
Boundary = Literal["domestic", "global"]


class Model(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
        defer_build=True,
        # Reading them parses the source, which every job would pay for.
        use_attribute_docstrings="EMBODIO_DESCRIBE_KEYS" in os.environ,
    )
