"""The units that a system in pymrio's format states in words, such as `M.EUR` or `kg CO2 eq.`."""

import re
import unicodedata

from embodio.errors import InputError, listing
from embodio.units import MONEY_SCALES, ratio

_SCALES = {
    "one": "",
    "thousand": "k|th|ths|thousands?|1,?000|'?000",
    "ten-thousand": "10,?000",
    "million": "m|mn|mil|mill|mio|mln|millions?",
    "hundred-million": "100 ?millions?",
    "billion": "b|bn|bill|billions?",
}
_CURRENCY_WORDS = {"€": "eur", "euros": "eur", "euro": "eur", "us$": "usd", "us dollars": "usd", "£": "gbp"}
_CURRENCY_WORDS |= {"yen": "jpy", "rmb": "cny", "yuan": "cny"}
_OF_GAS = re.compile(r"(?P<mass>.+?)[ _]*(?P<gas>co2|ch4|n2o)[ _-]*(?P<equivalent>e|eq|equiv|equivalents?)?\.?", re.I)


def money_scale(units: set[str], currency: str, given: str | None, place: str) -> float:
    """`given` is the configuration's `unit`, which serves where the file's is absent or not understood."""
    if len(units) > 1:
        cause = f"its rows are in different units ({listing(sorted(units))}), so a bill's money cannot buy from them"
        raise InputError(place, cause, "Use a table that is in money throughout")
    text = next(iter(units), "")
    scale, stated = _money(text)
    if stated and stated != currency:
        raise InputError(place, f"it is in {stated}, but the configuration says {currency}", "Correct `currency`")
    if scale and given and scale != given:
        raise InputError(place, f"it is in '{text}', but the configuration says '{given}'", "Correct or remove `unit`")
    if not (scale := scale or given):
        cause = f"its unit '{text}' is not known as one of money" if text else "it states no unit"
        raise InputError(place, cause, "Give `unit` under `pymrio`: one, thousand, million or billion")
    return MONEY_SCALES[scale]


def _money(text: str) -> tuple[str | None, str | None]:
    """The scale and the currency."""
    plain = text.casefold().replace("current", "").strip()
    for word, code in _CURRENCY_WORDS.items():
        plain = plain.replace(word, code)
    for scale in (scale for scale, words in _SCALES.items() if plain and re.fullmatch(words, plain)):
        return scale, None
    for scale, words in _SCALES.items():
        for pattern in (rf"(?:{words})[ ._]*([a-z]{{3}})", rf"([a-z]{{3}})[ ,(]+(?:{words})\.?\)?"):
            found = re.fullmatch(pattern, plain)
            if found and not any(re.fullmatch(others, found[1]) for others in _SCALES.values()):
                return scale, found[1].upper()
    return None, None


def stressor_ratio(unit: str, indicator: str, target: str) -> float | None:
    """A mass of CO2 equivalents converts only to `co2e`, and a mass of a named gas only to that gas."""
    if unit != target and (named := _OF_GAS.fullmatch(unicodedata.normalize("NFKC", unit))):
        gas = named["gas"].lower() + ("e" if named["equivalent"] else "")
        fits = indicator.partition("_")[0] == gas or (gas, indicator) == ("co2", "co2e")
        return ratio(named["mass"], target) if fits else None
    return ratio(unit, target)
