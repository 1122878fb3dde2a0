"""What an IFC element is made of, and in what shares."""

from dataclasses import dataclass, replace
from itertools import cycle
from math import isclose, nan
from typing import Any

from embodio.bills.ifc_quantities import layer_widths, vocabulary
from embodio.bills.ifc_units import factor_of
from embodio.reading.cells import text_of
from embodio.reading.labels import folded

_CREDIBLE_DENSITIES = (5.0, 23_000.0)


@dataclass(frozen=True)
class Part:
    """`share` is of the element's volume, and NaN if the model does not tell it. Lengths are in metres."""

    name: str
    share: float = nan
    kg_per_m3: float = nan
    thickness: float = nan
    is_air: bool = False


def type_of(element: Any) -> Any:
    relations = [*getattr(element, "IsTypedBy", ()), *(element.IsDefinedBy or ())]
    return next((relation.RelatingType for relation in relations if relation.is_a("IfcRelDefinesByType")), None)


def _associated(product: Any) -> Any:
    relations = product.HasAssociations or () if product else ()
    return next((each.RelatingMaterial for each in relations if each.is_a("IfcRelAssociatesMaterial")), None)


class Materials:
    def __init__(self, model: Any, units: dict[str, float]) -> None:
        self._units = units
        self._densities: dict[int, float] = {}
        self.doubtful_densities: list[str] = []
        for properties in model.by_type("IfcMaterialProperties"):
            density = self._density(properties)
            if _CREDIBLE_DENSITIES[0] <= density <= _CREDIBLE_DENSITIES[1]:
                self._densities[properties.Material.id()] = density
            elif density > 0 and not self._part(properties.Material).is_air:
                self.doubtful_densities.append(f"{properties.Material.Name} ({density:g})")

    def _density(self, properties: Any) -> float:
        value, unit = getattr(properties, "MassDensity", None), None  # IFC2X3 has it as an attribute
        for each in getattr(properties, "Properties", None) or getattr(properties, "ExtendedProperties", None) or ():
            if each.Name == "MassDensity" and getattr(each, "NominalValue", None):
                value, unit = each.NominalValue.wrappedValue, each.Unit
        if not isinstance(value, int | float):
            return nan
        return value * (factor_of(unit) if unit else self._units["MASSDENSITYUNIT"])

    def parts_of(self, element: Any) -> list[Part]:
        """Its own materials, or else its type's; none if it has neither."""
        given = _associated(element) or _associated(type_of(element))
        given = getattr(given, "ForLayerSet", None) or getattr(given, "ForProfileSet", None) or given
        if given is None:
            return []
        if given.is_a("IfcMaterialLayerSet") or given.is_a("IfcMaterialLayer"):
            parts = self._layers(getattr(given, "MaterialLayers", [given]) or ())
        elif given.is_a("IfcMaterialConstituentSet"):
            parts = self._constituents(element, given.MaterialConstituents or ())
        else:
            members = getattr(given, "MaterialProfiles", None) or getattr(given, "Materials", None) or [given]
            parts = [self._part(getattr(member, "Material", member)) for member in members]
        if len({part.name for part in parts}) == 1 and not parts[0].thickness >= 0:
            parts = [replace(parts[0], share=1.0)]
        return parts

    def _part(self, material: Any, other_name: str | None = None) -> Part:
        name = text_of(getattr(material, "Name", None) or other_name or "")
        name = "" if folded(name) in vocabulary()["no_name"] else name
        density = self._densities.get(material.id(), nan) if material else nan
        return Part(name, kg_per_m3=density, is_air=folded(name) in map(folded, vocabulary()["air"]))

    def _layers(self, layers: Any) -> list[Part]:
        parts = [self._part(layer.Material, getattr(layer, "Name", None)) for layer in layers]
        if len(parts) > 1 and any(part.name for part in parts):
            for i, layer in enumerate(layers):
                # By the standard, a layer with no material is a gap.
                if layer.IsVentilated is True or not (parts[i].name or layer.Material):
                    parts[i] = replace(parts[i], is_air=True)
        widths = [layer.LayerThickness or 0.0 for layer in layers]
        return _by_thickness(parts, widths, self._units["LENGTHUNIT"]) if sum(widths) else parts

    def _constituents(self, element: Any, constituents: Any) -> list[Part]:
        parts = [self._part(each.Material, each.Name) for each in constituents]
        stated = {name: cycle(widths) for name, widths in layer_widths(element, self._units).items()}
        widths = [next(stated[each.Name]) if each.Name in stated else nan for each in constituents]
        if sum(widths) > 0:
            return _by_thickness(parts, widths, 1.0)
        fractions = [nan if each.Fraction is None else each.Fraction for each in constituents]
        if isclose(sum(fractions), 1, abs_tol=0.02):
            return [replace(part, share=share / sum(fractions)) for part, share in zip(parts, fractions, strict=True)]
        return parts


def _by_thickness(parts: list[Part], widths: list[float], metres: float) -> list[Part]:
    pairs = zip(parts, widths, strict=True)
    return [replace(part, share=width / sum(widths), thickness=width * metres) for part, width in pairs]
