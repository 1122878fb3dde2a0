"""Which sectors are goods, construction or services. A bill line's labour and module follow from it."""

import pandas as pd

from embodio.config.economy import IngestSettings
from embodio.ingest.sector_codes import SectorCodes
from embodio.ingest.supply_use import TAX

_FLAGS = [("is_civil_works", "civil_works_sectors", "civil"), ("sells_energy", "energy_sectors", "energy-suppliers")]


def classify(
    names: pd.Series,
    settings: IngestSettings,
    codes: SectorCodes,
    margins: pd.DataFrame,
    goods: set[str],
    economy: str,
) -> pd.DataFrame:
    """`goods` are the sectors known to sell materials or fuels."""

    def expand(key: str, patterns: list[str]) -> list[str]:
        place = f"The configuration of '{economy}', {key}"
        return [code for pattern in patterns for code in codes.expand(pattern, place)]

    table = pd.DataFrame({"name": names, "kind": "goods", "kind_is_guessed": False}).rename_axis("sector")
    if settings.service_sectors is not None:
        table.loc[expand("service_sectors", settings.service_sectors), "kind"] = "service"
    else:
        # In national accounts only goods bear margins. Without margins nothing marks a service.
        traded = margins[margins["to"] != TAX]
        unknown = ~table.index.isin(goods | set(traded["product"]))
        table.loc[unknown, "kind"] = "service" if len(traded) else "goods"
        table["kind_is_guessed"] = unknown & ~table.index.isin(traded["to"])
    table.loc[expand("construction_sectors", settings.construction_sectors), ["kind", "kind_is_guessed"]] = (
        "construction",
        False,
    )
    for column, key, group in _FLAGS:
        given = getattr(settings, key)
        table[column] = table.index.isin(codes.groups.get(group, []) if given is None else expand(key, given))
    return table.reset_index().assign(region=None, product=None, is_unused=False)


def classify_industries(products: pd.DataFrame, names: pd.Series, make: pd.DataFrame) -> pd.DataFrame:
    """An industry is of the kind of its largest product."""
    main = products.set_index("sector").loc[make.idxmax(axis=0)]
    return main.assign(sector=make.columns, name=names[make.columns].to_numpy()).reset_index(drop=True)
