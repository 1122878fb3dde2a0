"""Headings as the element of each line, and a parent's words in the description of its sub-items."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from embodio.bills.kinds import is_under, item_path
from embodio.bills.rows import Row
from embodio.bills.vocabulary import width

_LONGEST_HEADING = 60
_MARKER = re.compile(r"\(?([a-zA-Z]|[ivx]{1,4})\)|[a-z]\. ")
_SIZE = re.compile(r"(?<![\d.,])(\d+(?:[.,]\d+)? ?[mc]m)\b(?: (\w+))?")
_FIRST_CASE = re.compile(r"\(?\b[aA]\).*|\(i\).*")
_NUMBER = re.compile(r"\d+(?:[.-]\d+)*(?=[.) ])|0\d(?:\d\d)*")


@dataclass
class _Heading:
    row: Row
    style: str
    has_lines: bool = False


@dataclass
class _Outline:
    headings: list[_Heading] = field(default_factory=list)
    parents: list[Row] = field(default_factory=list)
    element: str = ""


def outlined(rows: list[Row]) -> Iterator[tuple[Row, list[str], str]]:
    """Each line with its headings and its full description."""
    state, last = _Outline(), None
    rows = _unwrapped([row for row in rows if row.kind != "text" or row.label])
    elements = [row.carried.get("element") for row in rows if row.kind == "line"]
    on_every_line = any(one and one == other for one, other in pairwise(elements))  # else a merged cell, to fill down
    for i, row in enumerate(rows):
        state.element = str(row.carried.get("element", "" if on_every_line else state.element))
        if row.kind in ("text", "group") and row.label:
            _note_text(state, row, rows[i - 1] if i else None, rows[i + 1 : i + 4])
        elif row.kind == "line":
            description = _described(state, row, last)
            state.headings = [h for h in state.headings if not _has_left(h, row)]
            for heading in state.headings[-1:]:
                heading.has_lines = True
            names = [state.element, *(_title(heading.row) for heading in state.headings)]
            yield row, list(dict.fromkeys(filter(None, names))), description
            last = last if row.says("ditto") or _is_sub_item(row, last) else row


def _unwrapped(rows: list[Row]) -> list[Row]:
    """A description that goes on in lower case under its figures."""
    kept: list[Row] = []
    for row, after in zip(rows, [*rows[1:], None], strict=False):
        goes_on = row.kind == "text" and not row.item and row.name[:1].islower() and not _MARKER.match(row.name)
        leads_on = after is not None and after.kind == "line" and _is_fragment(after)
        if goes_on and not leads_on and kept and kept[-1].kind == "line" and kept[-1].name[:1].isupper():
            kept[-1] = replace(kept[-1], name=f"{kept[-1].name} {row.name}")
        else:
            kept.append(row)
    return kept


def _title(row: Row) -> str:
    return row.label.strip(" :-")


def _style(row: Row) -> str:
    number = row.item or (found[0] if (found := _NUMBER.match(row.label)) else "")
    if row.says("division"):
        return "division"
    if number:
        return f"{'number' if number[0].isdigit() else 'letter'} {len(item_path(number))}"
    return "capitals" if row.label.isupper() else "plain"


def _has_left(heading: _Heading, line: Row) -> bool:
    """Line 3.1 is not under heading 2."""
    number, path = heading.row.item, item_path(line.item)
    comparable = number[:1].isdigit() and line.item[:1].isdigit() and len(path) > 1
    return comparable and not is_under(line.item, number) and path != item_path(number)


def _note_text(state: _Outline, row: Row, before: Row | None, after: list[Row]) -> None:
    following = after[0] if after else None
    if row.kind == "text" and state.parents and state.parents[-1] is before and before.item and not row.item:
        before.detail = f"{before.detail} {row.label}".strip()  # one description over several rows
        row.item, row.name, row.detail = before.item, before.name, before.detail
        state.parents[-1] = row
        return
    has_children = following is not None and (is_under(following.item, row.item) or _is_sub_item(following, row))
    state.parents = [parent for parent in state.parents if is_under(row.item, parent.item)]
    is_prose = width(row.label) > _LONGEST_HEADING * (2 if row.label.isupper() else 1)
    leads_on = following is not None and following.kind == "line" and _is_fragment(following)
    if row.kind == "text" and (is_prose or (leads_on and not row.label.isupper() and (has_children or not row.detail))):
        state.parents.append(row)
        if is_prose or row.item:
            return
    if row.kind == "text" and not has_children and (row.unit or row.detail or row.amount is not None):
        return  # an item that was left unpriced
    style, styles = _style(row), [heading.style for heading in state.headings]
    if style == "plain" and styles[-1:] == ["capitals"] and state.headings[-1].has_lines:
        return  # likewise, in the midst of a section
    run = 1 + next((n for n, r in enumerate(after) if r.kind != "text" or _style(r) != style), 0)
    continues = before is not None and bool(state.headings) and state.headings[-1].row is before and not row.item
    if style in styles and not continues:
        same = [n for n, known in enumerate(styles) if known == style]
        del state.headings[same[max(len(same) - run, 0)] :]
    state.headings.append(_Heading(row, style))


def _is_fragment(row: Row) -> bool:
    """'(a) 15 mm', '35mm thick' or 'in walls': words that go on from others."""
    return not row.name or bool(_MARKER.match(row.name)) or row.name[0].isdigit() or row.name[0].islower()


def _is_sub_item(row: Row, parent: Row | None) -> bool:
    if parent is None or not parent.item[:1].isdigit():
        return False
    return not row.item[:1].isdigit() and (
        parent.kind == "text" or bool(_MARKER.match(row.item or row.name)) or not row.name
    )


def _whole(row: Row) -> str:
    return ", ".join(filter(None, (row.name, row.detail)))


def _resized(parent: str, ditto: str) -> str:
    """'Ditto 250 mm' under 'Slab 100 mm thick' is a slab 250 mm thick."""
    old, new = (list(_SIZE.finditer(text)) for text in (parent, ditto))
    if len(old) != 1 or len(new) != 1 or (new[0][2] or old[0][2] or "").lower() != (old[0][2] or "").lower():
        return parent
    return parent[: old[0].start(1)] + new[0][1] + parent[old[0].end(1) :]


def _described(state: _Outline, row: Row, last: Row | None) -> str:
    def covers(parent: Row) -> bool:
        if parent.item:
            return is_under(row.item, parent.item) or _is_sub_item(row, parent) or (_is_fragment(row) and not row.item)
        return _is_fragment(row) or row.item[:1].isalpha()

    state.parents = [parent for parent in state.parents if covers(parent)]
    above = [_whole(parent) or parent.label for parent in state.parents]
    if last and (row.says("ditto") or (not above and _is_sub_item(row, last))):
        # A priced parent ends with its own case, '(A) in slabs', which is not that of '(B)'.
        above.append(_resized(_FIRST_CASE.sub("", last.name), row.name))
    return ": ".join(filter(None, (*(text.rstrip(" :.-") for text in above), _whole(row)))) or row.label
