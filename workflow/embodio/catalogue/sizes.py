"""The mass of one unit of a line, where its description gives a size that can mean only one thing."""

import math
import re
from functools import cache
from typing import Any

from embodio.catalogue.vocabulary import pattern, trait
from embodio.units import ratio

_METRES = {"mm": 0.001, "cm": 0.01, "cms": 0.01, "m": 1.0, "mtr": 1.0}
_NUMBER = r"(?<![\d.,/])(?:\d{1,4}(?:\.\d+|,\d\d?)?|0,\d+)(?![\d/]|[.,]\d)"
_UNIT = r"(?:mm|cms?|mtr|m)(?![a-wyz0-9])"
_SIDE = re.compile(rf"({_NUMBER}) ?({_UNIT})?")
_SIDES = re.compile(rf"{_NUMBER} ?(?:{_UNIT})?(?: ?[x×*] ?{_NUMBER} ?(?:{_UNIT})?)+")
_PER = {"m2": r"sq\.? ?m|m2|square met", "m": r"m(?![a-z0-9])|met|rm|running met", "piece": "bag|saco|sack|袋|포"}
# A size that gives this many times more or less than the product's usual mass is taken for that of something else.
_MOST_TIMES_USUAL = 4.5
_MOST_BOARD_METRES, _MOST_SLAB_METRES = 0.4, 1.5
_LEAST_SLAB_METRES, _LEAST_PIECE_METRES, _LEAST_LENGTH_METRES = 0.001, 0.1, 0.6
_WIDEST_RANGE = 4
_SHORT_TEXT = 100


def kg_per_unit(text: str, unit: str | None, product: str, figures: dict[str, Any]) -> tuple[float, str] | None:
    """With the words that it rests on. `text` is `plain`, and `figures` is the product's row."""
    shape = trait(product, "shape")
    base = next((base for base in _PER if unit and ratio(unit, base) is not None), None)
    if not shape or unit is None or base is None:
        return None
    # In a long specification, a rate is as likely that of a primer or a slurry.
    if shape in ("coat", "round") and len(text) < 2 * _SHORT_TEXT and (stated := _stated_mass(text, base)):
        kg, words = stated
    elif (volume := _volume(text, base, shape)) and figures["kg_per_m3"] > 0:
        if shape == "slab" and volume[0] < _LEAST_SLAB_METRES and math.isnan(figures["kg_per_m2"]):
            return None  # '0.15 thk' is in metres, or a slip
        kg, words = volume[0] * figures["kg_per_m3"], volume[1]
    else:
        return None
    usual = figures["kg_per_m2"] if base == "m2" else math.nan
    if kg <= 0 or kg > usual * _MOST_TIMES_USUAL or (shape != "layer" and kg < usual / _MOST_TIMES_USUAL):
        return None
    return kg * (ratio(unit, base) or 1.0), words


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _only(found: list[tuple[float, str]]) -> tuple[float, str] | None:
    return found[0] if len({round(value, 9) for value, _ in found}) == 1 else None


def _stated_mass(text: str, base: str) -> tuple[float, str] | None:
    stated = re.finditer(rf"({_NUMBER}) ?kgs?\.? ?(?:/|per |por |(?=bag|sack)) ?(?:{_PER[base]})", text)
    return _only([(_number(match[1]), match[0]) for match in stated])


def _volume(text: str, base: str, shape: str) -> tuple[float, str] | None:
    """Cubic metres in one m2, m or piece."""
    if base == "m2":
        return _thickness(text, shape) if shape in ("slab", "layer", "board") else None
    if base == "m" and shape == "round":
        found = _only(_lengths(text, "diameter"))
        return found and (math.pi / 4 * found[0] ** 2, found[1])
    sizes = [(sides, match[0].strip()) for match in _SIDES.finditer(text) if (sides := _sides(match[0]))]
    if base == "m" and shape == "section":
        return _only([(sides[0] * sides[1], words) for sides, words in sizes if _is_section(sides)])
    if base == "piece" and shape in ("board", "section", "block"):
        return _only(
            [(math.prod(sides), words) for sides, words in sizes if len(sides) == 3 and sides[2] >= _LEAST_PIECE_METRES]
        )
    return None


def _is_section(sides: list[float]) -> bool:
    """A third side must be a length, since '2 x 47 x 200 mm' is two of 47 x 200."""
    return sides[1] < 1 and (len(sides) == 2 or (len(sides) == 3 and sides[2] >= _LEAST_LENGTH_METRES))


def _sides(size: str) -> list[float]:
    """In metres, the smallest first. Nothing if they may be inches or centimetres."""
    sides = [(_number(number), unit) for number, unit in _SIDE.findall(size)]
    units = {unit for _, unit in sides if unit}
    if not units and (max(sides)[0] < 100 or min(sides)[0] < 9):
        return []
    shared = next(iter(units - {"m", "mtr"}), "m" if units and max(sides)[0] < 9 else "mm")
    return sorted(number * _METRES[unit or shared] for number, unit in sides)


@cache
def _length_patterns(what: str) -> list[re.Pattern[str]]:
    size = rf"({_NUMBER})(?: ?(?:mm)? ?(?:to|-|~) ?({_NUMBER}))? ?({_UNIT})?"
    after, before = pattern(f"{what}_after"), pattern(f"{what}_before")
    return [re.compile(rf"{size}\.? ?{after}(?![ :=]*\d)"), re.compile(rf"{before}[ :=]*{size}(?! ?[x×*\"'%]| ?inch)")]


def _lengths(text: str, what: str, not_before: str | None = None) -> list[tuple[float, str]]:
    found = []
    for expression in _length_patterns(what):
        for match in expression.finditer(text):
            low, high, unit = match.groups()
            if not_before and re.match(rf"(?: \w+){{0,2}} {not_before}", text[match.end() :]):
                continue
            is_grade = text[: match.start(1)][-1:] in ("m", "c")
            if high and (is_grade or not _number(low) <= _number(high) <= _WIDEST_RANGE * _number(low)):
                low = high  # as in 'M20 - 150 mm', where the first is a grade
            # Only drawings' shorthand, such as t=12 or D13, leaves the millimetres out.
            if unit or not re.search("[a-z]{4}", match[0]):
                found.append(((_number(low) + _number(high or low)) / 2 * _METRES[unit or "mm"], match[0].strip()))
    return found


def _thickness(text: str, shape: str) -> tuple[float, str] | None:
    found = _lengths(text, "thick", pattern("backing" if shape == "layer" else "bedding"))
    if not found and shape != "slab" and len(text) < _SHORT_TEXT:
        sheets = [(_sides(match[0]), match[0].strip()) for match in _SIDES.finditer(text)]
        found = [(sides[0], words) for sides, words in sheets if len(sides) == 3]
        rest = _SIDES.sub(" ", text)
        bare = rf"({_NUMBER}) ?mm\b(?! ?(?:wide|long|high|cent|c/c|{pattern('diameter_after')}|thick))"
        found += [(_number(match[1]) / 1000, match[0]) for match in re.finditer(bare, rest)]
    thickness = _only(found)
    most = _MOST_SLAB_METRES if shape == "slab" else _MOST_BOARD_METRES
    return thickness if thickness and thickness[0] <= most else None
