"""The numbers of a text, each with the words that stand before it."""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property

from quatviz.core.errors import RotationError
from quatviz.formats.pasted.tidying import tidied
from quatviz.formats.text_file import without_colour_codes
from quatviz.formats.typed_number import read_angle, read_number

_DIGITS = r"(?:[0-9]{1,400}(?:\.[0-9]{0,400})?|\.[0-9]{1,400})(?:[eE][-+]?[0-9]{1,4})?"
_INSIDE = r"\((?:[^(),;\n]|\([^(),;\n]{1,30}\)){1,60}+\)"
_NAMED = rf"(?:pi|PI|M_PI)\b|(?:sqrt|sin|cos){_INSIDE}|√(?:{_DIGITS}|{_INSIDE})"
_FIRST = rf"{_DIGITS}|{_NAMED}|{_INSIDE}(?=/)"
_TOKEN = re.compile(
    rf"(?P<number>(?:[-+]|(?<![\w.)] )- )?(?:{_FIRST})(?:{_NAMED}| ?[*/] ?-?(?:{_DIGITS}|{_NAMED}|{_INSIDE})){{0,8}}+)"
    r"(?:[fF]\b| ?(?P<unit>°|(?i:deg(?:rees?)?|rad(?:ians?)?)\b(?![ ]?[:=])))?"
    r"|(?P<bad>(?i:nan|inf(?:inity)?)\b)"
    r"|(?P<word>[^\W0-9][\w.]{0,60}+(?:\[[0-9]\]){0,2})"
)
_TIME = r"(?:time|stamp|timestamp|n?secs?|nanosec|seq|t|frame|id|index)"
_NOT_A_ROTATION = re.compile(r"transl|posit|locat|origin$|scale|veloc|accel|covar|linear|offset|\bpos\b")


@dataclass(frozen=True)
class Number:
    """`words` are those since the number before, in lower case. `gap` is all the text since then."""

    value: float
    half_digit: float
    radians: float | None
    """If its own text gives its unit: 90°, 1 rad, pi/2."""
    words: tuple[str, ...]
    gap: str

    @property
    def label(self) -> str:
        return self.words[-1] if self.words else ""


ZERO = Number(0, 0, None, (), "")


@dataclass(frozen=True)
class Run:
    """Numbers with no word between them."""

    numbers: list[Number]

    @property
    def context(self) -> str:
        return " ".join(self.numbers[0].words)

    @property
    def is_something_else(self) -> bool:
        return bool(_NOT_A_ROTATION.search(self.context) or re.search(r"\bxyz ?[=:]\W*$", self.numbers[0].gap))


@dataclass(frozen=True)
class Scanned:
    text: str
    numbers: list[Number]
    notes: list[str]
    degrees: bool | None

    def says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.text, re.I))

    @cached_property
    def runs(self) -> list[Run]:
        """Without those that are labelled as a position, a velocity and the like."""
        starts = [index for index, number in enumerate(self.numbers) if number.words or index == 0]
        runs = [Run(self.numbers[a:b]) for a, b in zip(starts, [*starts[1:], len(self.numbers)], strict=False)]
        return [run for run in runs if (len(run.numbers) > 3 and "cov" not in run.context) or not run.is_something_else]

    @property
    def left_handed_engine(self) -> str:
        if self.says(r"unity|m_LocalRotation|localRotation|Quaternion\.Euler|new Quaternion\("):
            return "Unity"
        unreal = r"X=\S{1,30}[ ,]Y=\S{1,30}[ ,]Z=\S{1,30}[ ,]W=|"
        unreal += r"P=\S{1,30} Y=\S{1,30} R=|\(Pitch=\S{1,30},Yaw=\S{1,30},Roll=|FQuat|Rotator|[Uu]nreal"
        return "Unreal" if re.search(unreal, self.text) else ""

    def angles(self, numbers: list[Number], *, usually_degrees: bool = True) -> tuple[list[float], float, list[str]]:
        """In radians, with how much they may have been rounded, and a note if their unit was assumed."""
        near = " ".join(word for number in numbers for word in number.words)
        named = [
            unit == "deg"
            for text in (near, self.text.lower())
            for unit in ("deg", "rad")
            if re.search(rf"(?<![a-z]){unit}(?:rees?|ians?)?(?![a-z])(?! ?= ?false)" + "|°" * (unit == "deg"), text)
        ]
        if not named and any(number.radians is not None for number in numbers):
            named = [False]
        degrees = named[0] if named else usually_degrees if self.degrees is None else self.degrees
        unit = math.radians(1) if degrees else 1.0
        values = [number.value * unit if number.radians is None else number.radians for number in numbers]
        notes = [] if named else [f"No unit was given, so angles were taken as {'degrees' if degrees else 'radians'}."]
        return values, half_digit(numbers) * unit, notes


def half_digit(numbers: list[Number]) -> float:
    """The finest one's, since tools drop trailing zeros. Whole numbers and expressions count as exact."""
    return min((number.half_digit for number in numbers if number.half_digit), default=0.0)


def _number(match: re.Match[str], words: list[str], gap: str) -> Number:
    if bad := match["bad"]:
        return Number(math.nan if bad.lower() == "nan" else math.inf, 0, None, tuple(words), gap)
    text = match["number"].replace("M_PI", "pi").replace("PI", "pi").replace("- ", "-")
    plain = re.fullmatch(r"[-+]?[0-9]*(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]+))?", text)
    value = float(text) if plain else read_number(text)
    if match["unit"]:
        radians: float | None = value if match["unit"].lower().startswith("rad") else math.radians(value)
    else:
        radians = value if not plain and read_angle(text, degrees=True).implied_radians else None
    place = min(int(plain[2] or 0), 300) - len(plain[1]) if plain and plain[1] else None
    return Number(value, 0.0 if place is None else 0.5 * 10.0**place, radians, tuple(words), gap)


def _under_a_header(numbers: list[Number]) -> list[Number]:
    """A row of names over a row of as many numbers labels them, as in cells copied from a sheet."""
    if len(numbers) < 3 or any(number.words for number in numbers[1:]):
        return numbers
    header, _, rest = numbers[0].gap.rstrip(" \t[(").rstrip("\n").rpartition("\n")[2], "", numbers[0].gap
    names = [
        name.strip().lower()
        for name in re.split(r"[,;\t|]" if re.search(r"[,;\t|]", header) else " +", header.strip("#% "))
    ]
    if "\n" not in rest or len(names) != len(numbers):
        return numbers
    return [
        replace(number, words=(re.sub(r" ?[\[(]?(?:deg|rad|°)\w*[\])]?$", "", name),))
        for number, name in zip(numbers, names, strict=True)
    ]


def _scaled(numbers: list[Number]) -> list[Number]:
    """A factor before a list, or a divisor after one, belongs to every number in it."""

    def times(factor: float, some: list[Number]) -> list[Number]:
        return [replace(each, value=each.value * factor, half_digit=each.half_digit * abs(factor)) for each in some]

    if len(numbers) > 3 and re.fullmatch(r"[\])]{1,4} ?/ ?", numbers[-1].gap) and numbers[-1].value:
        start = max((at for at, each in enumerate(numbers[:-1]) if each.words), default=0)
        return numbers[:start] + times(1 / numbers[-1].value, numbers[start:-1])
    if len(numbers) > 3 and (
        re.match(r" ?\* ?\D*[\[(\n]", numbers[1].gap)
        or (len(numbers) == 10 and re.match(r"\s*[\n\[(]", numbers[1].gap))
    ):
        first, *rest = times(numbers[0].value, numbers[1:])
        return [replace(first, words=numbers[0].words + first.words), *rest]
    return numbers


def scan(text: str, degrees: bool | None) -> Scanned:
    text, notes = tidied(without_colour_codes(text))
    numbers: list[Number] = []
    words: list[str] = []
    end = 0
    for match in _TOKEN.finditer(text):
        if match["word"]:
            words.append(match["word"].lower().rstrip("."))
            continue
        try:
            numbers.append(_number(match, words, text[end : match.start()]))
        except RotationError as error:
            raise RotationError(f"in “{match[0][:40]}”: {error}") from None
        words, end = [], match.end()
    numbers = _under_a_header(_scaled(numbers))
    kept = [number for number in numbers if not re.fullmatch(_TIME, number.label) or _starts_a_list(number)]
    return Scanned(text, kept, notes, degrees)


def _starts_a_list(number: Number) -> bool:
    """T = [[…]] is a pose, where t = 12.5 is a time."""
    return number.gap.rstrip().endswith(("[", "(")) or ("\n" in number.gap.rpartition("=")[2] and "=" in number.gap)
