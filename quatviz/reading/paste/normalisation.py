"""Rewriting pasted text into one notation, and removing what only looks like data.

Every repeat in these patterns is bounded or cannot overlap the next, which keeps the time linear in the text's length.
"""

import re
import unicodedata
from collections.abc import Sequence

from quatviz.core.errors import RotationError

_CHARACTERS = str.maketrans(
    {**dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("\ufeff\u200b$`", ""), "\r": "\n", "⁄": "/", "·": "*"}
    | {"π": "pi", "φ": "phi", "ϕ": "phi", "Φ": "Phi", "θ": "theta", "ψ": "psi"}
    | {**dict.fromkeys("“”", '"'), **dict.fromkeys("‘’", "'"), **dict.fromkeys("⎡⎢⎣⎤⎥⎦│", "|")}
)

_Rewrite = tuple[str, str, str]
"""A hint, a pattern and its replacement. The pattern is tried only if the lower-cased text holds the hint, because
compiling every pattern would take longer than all the rest of a command. The hint "" is in every text."""

_LATEX: list[_Rewrite] = [
    ("\\begin", r"\\begin\{array\}\{[^{}]{0,20}\}|\\begin\{[A-Za-z*]{1,20}\}", "["),
    ("\\end", r"\\end\{[A-Za-z*]{1,20}\}", "]"),
    ("\\\\", r"\\\\(?:\[[^\]]{0,10}\])?", "\n"),
    ("", r"\^\{?\\circ\}?|\\degree", "°"),
    ("", r"\\(?:left|right|[,;:! ]|q?quad)|\\phantom\{.{0,3}\}", " "),
    ("{", r"\\(?:math[a-z]{2,4}|hat|vec|boldsymbol|text)\{([^{}]{0,30})\}", r"\1"),
    ("sqrt", r"\\sqrt\{([^{}]{1,30})\}", r"sqrt(\1)"),
    ("sqrt", r"\\sqrt ?([0-9])", r"sqrt(\1)"),
    ("frac", r"\\[dt]?frac\{([^{}]{1,40})\}\{([^{}]{1,40})\}", r"(\1)/(\2)"),
    ("frac", r"\\[dt]?frac ?([0-9])([0-9])", r"\1/\2"),
    ("", r"\\(pi|sin|cos|theta)", r"\1"),
    ("{,}", r"\{,\}", ","),
    ("&", r"&", " | "),
]
_STRING_ESCAPES: list[_Rewrite] = [("", r"\\r|\\(?=[\"\n])", ""), ("", r"\\n", "\n"), ("", r"\\t", "\t")]
_NOT_DATA: list[_Rewrite] = [
    ("import ", r"(?m)^[ \t]{0,40}(?:from [\w.]{1,60} )?import [^;\n]{0,200}", " "),
    (
        "=",
        r"\b(?:dtype|device|grad_fn|requires_grad)\s{0,3}=\s{0,3}"
        r"(?:'[^']{0,30}'|\"[^\"]{0,30}\"|<[^>]{0,40}>|[\w.:]{1,30})",
        " ",
    ),
    # These give the shape or the type of an array.
    (
        "(",
        r"\b(?:shape|size)\s{0,3}=\s{0,3}\([0-9, ]{0,20}\)|\([0-9]{1,6},\)|\.(?:reshape|view)\([-0-9(), ]{1,20}\)",
        " ",
    ),
    ("", r"(?<![\w.])[0-9]{1,2} ?[x×] ?[0-9]{1,2}(?![\w.])|\b[0-9]{1,2}-element\b", " "),
    ("{", r"\{[A-Za-z][\w, ]{0,30}[A-Za-z][0-9]{2}\}", " "),
    ("<<", r"\([0-9], ?[0-9]\)(?= ?<<)", " "),
    (") ", r"\([0-9]{1,2}\)(?= [\[{])", " "),
    # Consoles print these prompts and indices.
    ("[", r"(?m)\b(?:In|Out) ?\[[0-9]{1,6}\]:?|^\[[0-9]\](?= )|\[[0-9],\]|\[,[0-9]\]", " "),
    ("column", r"\bColumns? [0-9]{1,2}(?: through [0-9]{1,2})?", " "),
    ("...", r"(?m)^ {0,8}\.\.\.(?= )|\.\.\.$", " "),
    # Logs hold dates, times and addresses.
    ("://", r"\b\w{1,30}://\S{1,200}", " "),
    ("", r"\b[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}(?:T| )?", " "),
    (":", r"(?<![0-9])[0-9]{1,2}:[0-9]{2}:[0-9]{2}(?:[.,][0-9]{1,9})?Z?", " "),
    ("[", r"\[(?: {0,8}[0-9]{1,12}\.[0-9]{1,9},?){1,2}\](?=:| ?\[[A-Za-z])", " "),
    ("vn", r"\b(VN[A-Z]{3}),([^*\n]{1,200})(?:\*[0-9A-Fa-fX]{2,4}\b)?", r"\1: \2"),  # a sentence's checksum
    ("0x", r"\b0x[0-9A-Fa-f]{4,16}\b", " "),
]
# A tolerance is removed, but it leaves its unit to a number that has none: 30 ± 0.5° becomes 30°.
_TOLERANCES: list[_Rewrite] = [
    ("±", r"(°|(?:deg|rad)\w{0,4}) ?± ?[0-9.]{1,20}(?: ?(?:°|(?:deg|rad)\w{0,4}))?", r"\1"),
    ("±", r"(?<=[0-9]) ?± ?[0-9.]{1,20}", ""),
]
_GLM_CALL = r"(?<![\w.:])(?:glm[:.]{1,2})?(rotate|translate)\(\s{0,20}"
_CODE_SYNTAX: list[_Rewrite] = [
    (".", r"\b(?:np|numpy|jnp|math|Math|Mathf|MathF|torch|Float|Double|CGFloat)\.(?=[A-Za-z])", ""),
    ("::", r"\b(?:std::)?f(?:32|64)::consts::|\bstd::(?=sqrt|sin|cos)", ""),
    (".pi", r"(?<![\w)])\.(?=pi\b)", ""),
    ("(", r"\((?:float|double)\) ?", ""),
    ("<", r"(?<=\w)(?:::)?<[A-Za-z][\w:, ]{0,30}>(?=[({]|::| \w{1,40} ?[({=])", ""),  # a template's arguments
    ("{", r"(?<=\w)\[[0-9]{1,2}\](?:\[[0-9]\])?(?= ?=? ?\{)", ""),  # the size in a declaration
    ("d", r"(?<=[0-9])(\.[0-9]{0,40})[dD]([-+]?[0-9]{1,3})(?![\w.])", r"\1e\2"),  # Fortran's exponent
    ("", r"(?<![\w.])([0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})([eE][-+]?[0-9]{1,4})?(?:_?f32|_?f64|[fFd])\b", r"\1\2"),
    ("(", r"\b(?:c_)?(?:float|double|Float|Double)(?:16|32|64)?\(([^(),]{1,40})\)", r"\1"),
    # glm turns its first argument further. The identity, mat4(1) or quat(1, 0, 0, 0), changes nothing and is removed.
    ("mat4", rf"{_GLM_CALL}(?:glm[:.]{{1,2}})?d?mat4(?:x4)?[({{]1\.?0{{0,9}}[)}}],\s{{0,20}}", r"glm::\1("),
    ("quat", rf"{_GLM_CALL}glm[:.]{{1,2}}d?quat\(1\.?0{{0,9}}(?:, ?0\.?0{{0,9}}){{3}}\),\s{{0,20}}", r"glm::\1("),
]
_CONSTANTS_AND_UNITS: list[_Rewrite] = [
    ("_pi", r"([/^] ?)(?:M|FRAC|XM)_PI(?:_|DIV)([2-8])\b", r"\1(pi/\2)"),
    ("_pi", r"\b(?:M|FRAC|XM)_PI(?:_|DIV)([2-8])\b", r"pi/\1"),
    ("tau", r"\bTAU\b", "tau"),
    ("pi", r"\b(?:(?:[A-Z]{1,8}_)?PI(?:_F)?|k?Pi)\b|\b(?:glm::)?pi\(\)", "pi"),
    ("*", r" ?\* ?(?:\w{1,20}\.){0,2}(?i:deg(?:rees?)?|deg_?(?:2|to)_?rad|d2r)\b(?!\()", "°"),
    ("to_radians", r"\.to_radians\(\)", "°"),
    ("minus", r"\bminus (?=[0-9xyz])", "-"),
    ("negative", r"\bnegative (?=[0-9xyz])", "-"),
    ("°", r"\b(sin|cos) ?([0-9.]{1,12}°)", r"\1(\2)"),
    ("m", r"(?<=[0-9])([ijk])m\b", r"\1"),  # Julia prints the units as im, jm and km.
    ("turn", r"(?<=[0-9]) ?turns?\b", "*360°"),
    ("rev", r"(?<=[0-9]) ?rev(?:olution)?s?\b(?!/)", "*360°"),
    ("gon", r"(?<=[0-9]) ?gons?\b(?!/)", "*0.9°"),
    ("grad", r"(?<=[0-9]) ?gradians?\b(?!/)", "*0.9°"),
    ("deg", r"(?<=[0-9]) ?(?:cdeg|centidegrees?)\b(?!/)", "/100°"),
    ("rad", r"(?<=[0-9]) ?[uμ]rad\b(?!/)", "/1000000 rad"),
    ("mrad", r"(?<=[0-9]) ?mrad\b(?!/)", "/1000 rad"),
    ("arc", r"(?<=[0-9]) ?arc ?min(?:ute)?s?\b(?!/)", "/60°"),
    ("arc", r"(?<=[0-9]) ?arc ?sec(?:ond)?s?\b(?!/)", "/3600°"),
    ("*", r" ?\* ?(?:\w{1,20}\.){0,2}(?i:rad_?(?:2|to)_?deg|r2d)\b(?!\()", "*180/pi"),
]
_LABELS: list[_Rewrite] = [
    ("", r"\b([A-Za-z]\w{0,20})[(\[]([0-4])(?:, ?([0-4]))?[)\]](?= ?[=:])", r"\1_\2\3"),  # R(0, 1) = …
    ("name=", r"\bname=\"(\w{1,40})\"\s{1,40}(?:value|default)=", r"\1="),
    ("--", r"['\"](--[a-z-]{1,20})['\"],", r"\1"),  # a command's flags, as a list of strings
    ("(", r"\((?:arg|var|env|find) ([\w-]{1,60})\)", r"\1"),  # a launch file's placeholders
]
_DEGREES_AND_MINUTES = (
    r"\b([0-9]{1,3})° ?([0-9]{1,2}(?:\.[0-9]{1,9})?)['′](?: ?([0-9]{1,2}(?:\.[0-9]{1,9})?)(?:\"|''|′′))?"
)
_NUMBERED_AXES = r"(?<![\w.-])([123])-(?!\1)([123])-(?!\2)([123])(?![\w.-])"
_ONLY_NUMBERS = r"\s*+[\[(]?(?:[-+]?[0-9.]++°?(?:[, \t]++|(?![-+])))++(?:about [xyz])?[\])]?\s*+"
_YAML_LIST = r"(?m)(?:^[ \t]{0,40}(?:- ){1,3}['\"]?[-+]?[0-9.][0-9.eE+-]{0,40}['\"]?[ \t]{0,9}(?:\n|\Z)){3,}"
_MAY_HAVE_NAMES_LAST = (
    r"(?im)[0-9°]\D{0,12}(?:yaw|pitch|roll|\b[wxyz])\W{0,3}$|(?:yaw|pitch|roll|\b[wxyz]), ?[-+]?[0-9]"
)
_NUMBER_THEN_NAME = (
    r"([-+]?[0-9.]{1,20} ?(?:°|deg(?:rees?)?|rad(?:ians?)?)?)(?: of)?(?: |(?=yaw|pitch|roll))([a-z]{1,12})\b"
)


def normalise(text: str) -> str:
    """Return the text in the one notation that the tokeniser understands."""
    text = text.replace("\r\n", "\n").replace("º", "°").replace("˚", "°")
    # NFKC would turn 22½ into 221/2.
    text = re.sub(r"\b([0-9]{1,9}) ?([¼-¾⅐-⅞])", lambda mixed: str(int(mixed[1]) + unicodedata.numeric(mixed[2])), text)
    text = unicodedata.normalize("NFKC", text).translate(_CHARACTERS)
    if damaged := re.search(r"[?\ufffd](?:\.?[0-9]|/)[^\s,]{0,10}", text):
        raise RotationError(
            f"“{damaged[0]}” has lost a character, perhaps a minus sign or π, as in a Windows pipe: write - and pi"
        )
    text = re.sub(r"(?<=\S) {3,}", "  ", text)
    if re.fullmatch(_ONLY_NUMBERS, text):
        return text
    if "\\" in text:
        text = _rewrite(text, _LATEX + _STRING_ESCAPES)
    text = _rewrite(text.replace("+/-", "±"), _NOT_DATA + _TOLERANCES + _CODE_SYNTAX + _CONSTANTS_AND_UNITS + _LABELS)
    if "-" in text:
        text = re.sub(_NUMBERED_AXES, _in_axis_letters, text)
    if "°" in text:
        text = re.sub(_DEGREES_AND_MINUTES, _in_decimal_degrees, text)
    if "- " in text:  # The dashes of a YAML list are no minus signs.
        text = re.sub(_YAML_LIST, lambda items: items[0].replace("- ", "  "), text)
    if re.search(_MAY_HAVE_NAMES_LAST, text):
        as_one_phrase = _with_names_first(text)
        text = as_one_phrase if as_one_phrase != text else "\n".join(map(_with_names_first, text.split("\n")))
    return text


def has_decimal_commas(text: str) -> bool:
    """Return whether commas between digits may be decimal commas. They are not in `1,0,0`, or beside a point."""
    return bool(re.search(r"[0-9],[0-9]", text)) and not re.search(r"[0-9]\.|\.[0-9]|,-?[0-9]{1,30},-?[0-9]", text)


def with_decimal_points(text: str) -> str:
    """Return the text with a point in place of each comma between two digits."""
    return re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text)


def _rewrite(text: str, rewrites: Sequence[_Rewrite]) -> str:
    lowered = text.lower()
    for hint, pattern, replacement in rewrites:
        if hint in lowered:
            text = re.sub(pattern, replacement, text)
    return text


def _in_decimal_degrees(angle: re.Match[str]) -> str:
    degrees, minutes, seconds = (float(part or 0) for part in angle.groups())
    return f"{degrees + minutes / 60 + seconds / 3600:.9f}°"


def _in_axis_letters(sequence: re.Match[str]) -> str:
    """Rewrite an order of turns such as 3-1-3, whose digits are no data, as `intrinsic ZXZ`."""
    letters = "".join("XYZ"[int(digit) - 1] for digit in sequence.groups())
    return letters if "trinsic" in sequence.string.lower() else f"intrinsic {letters}"


def _with_names_first(line: str) -> str:
    """Rewrite a line such as `10 roll, 30° yaw` so that each name stands before its number."""
    pairs_text = re.sub(r"^[^0-9:]{0,40}:", "", line)
    if not re.fullmatch(rf"(?i)\s*+(?:{_NUMBER_THEN_NAME}(?:[,;.](?![0-9])|\s|and){{0,8}}+){{1,8}}", pairs_text):
        return line
    names = [name.lower() for _, name in re.findall(rf"(?i){_NUMBER_THEN_NAME}", pairs_text)]
    angle_names = [name for name in names if name in ("roll", "pitch", "yaw")]
    component_names = [name for name in names if name in ("w", "x", "y", "z")]
    # If any name is unknown, only commas between the pairs can show that each name follows its number.
    pairs_are_clear = len(angle_names + component_names) == len(names) or pairs_text.count(",") >= len(names) - 1
    if pairs_are_clear and (angle_names or len(component_names) >= 3):
        return line.removesuffix(pairs_text) + re.sub(rf"(?i){_NUMBER_THEN_NAME}", r"\2 \1 ", pairs_text)
    return line
