"""One cell of a table as a number or a time."""

import math
import re
import unicodedata
from datetime import UTC, datetime

_GROUPED = re.compile(r"[-+]?[0-9]{1,3}(?:([ ,.'])[0-9]{3})(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_CLOCK = re.compile(r"([0-9]{1,3}):([0-9]{2})(?::([0-9]{2}))?([.,][0-9]+)? ?([AaPp][Mm])?")
_DATE = re.compile(r"([0-9]{1,4})([-/.])([0-9]{1,2})\2([0-9]{1,4})(?:[ T_,]+|$)")


def number(cell: str) -> float:
    """NaN for what is not one."""
    try:
        return float(cell) if "_" not in cell else math.nan
    except ValueError:
        text = unicodedata.normalize("NFKC", cell).replace("−", "-").strip(" \"'°")
    grouped = _GROUPED.fullmatch(text)
    # 1,234 alone is a decimal. It is thousands only where a second separator says so.
    if grouped and (grouped[1] in " '" or len(re.findall(r"[.,]", text)) > 1):
        text = text.replace(grouped[1], "")
    try:
        return float(text.replace(",", ".")) if text[-1:].isdigit() and "_" not in text else math.nan
    except ValueError:
        return math.nan


def seconds(cell: str, *, day_first: bool = True) -> float:
    """A date and time, or a time of day. One with no zone counts as UTC."""
    text = cell.strip(" \"'")
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        pass
    else:
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    start = 0.0
    if date := _DATE.match(text):
        first, middle, last = int(date[1]), int(date[3]), int(date[4])
        year, month, day = (
            (first, middle, last) if first > 31 else (last, middle, first) if day_first else (last, first, middle)
        )
        try:
            start = datetime(year + 2000 * (year < 100), month, day, tzinfo=UTC).timestamp()
        except ValueError:
            return math.nan
        text = text[date.end() :] or "0:00:00"
    if not (clock := _CLOCK.fullmatch(text)):
        return math.nan
    parts = [int(part) for part in clock.groups()[:3] if part]
    hours, minutes, whole = (0, *parts) if len(parts) == 2 and clock[4] else (*parts, 0)[:3]
    if clock[5]:
        hours = hours % 12 + 12 * (clock[5].lower() == "pm")
    return start + 3600 * hours + 60 * minutes + whole + float((clock[4] or "0").replace(",", "."))
