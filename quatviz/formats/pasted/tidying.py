"""Taking out of pasted text what only looks like data, and putting its notation into one spelling."""

import re
import unicodedata

from quatviz.core.errors import RotationError

_LOOKALIKES = str.maketrans(
    {**dict.fromkeys("−–—‐‑", "-"), **dict.fromkeys("º˚", "°"), **dict.fromkeys("\ufeff\u200b$", ""), "\r": "\n"}
    | {"π": "pi", "⁄": "/", "·": "*", "φ": "phi", "ϕ": "phi", "Φ": "Phi", "θ": "theta"}
)
# Every repeat below is bounded or cannot overlap the next, which keeps the time linear.
_LATEX = [
    (r"\\begin\{array\}\{[^{}]{0,20}\}|\\(?:begin|end)\{[A-Za-z*]{1,20}\}", "\n"),
    (r"\\\\(?:\[[^\]]{0,10}\])?", "\n"),
    (r"\^\{?\\circ\}?|\\degree", "°"),
    (r"\\(?:left|right|[,;:! ]|q?quad)|\\phantom\{.{0,3}\}", " "),
    (r"\\(?:math[a-z]{2,4}|hat|vec|boldsymbol|text)\{([^{}]{0,30})\}", r"\1"),
    (r"\\sqrt\{([^{}]{1,30})\}", r"sqrt(\1)"),
    (r"\\sqrt ?([0-9])", r"sqrt(\1)"),
    (r"\\[dt]?frac\{([^{}]{1,40})\}\{([^{}]{1,40})\}", r"(\1)/(\2)"),
    (r"\\[dt]?frac ?([0-9])([0-9])", r"\1/\2"),
    (r"\\(pi|sin|cos|theta)", r"\1"),
    (r"\{,\}", ","),
    (r"&", " | "),
]
_NOT_DATA = [
    r"^[ \t]{0,40}(?:from [\w.]{1,60} )?import .{0,200}$",
    r"\b(?:dtype|device|grad_fn|requires_grad)\s{0,3}=\s{0,3}(?:'[^']{0,30}'|\"[^\"]{0,30}\"|<[^>]{0,40}>|[\w.:]{1,30})",
    r"\b(?:shape|size)\s{0,3}=\s{0,3}\([0-9, ]{0,20}\)",
    r"(?<![\w.])[0-9]{1,2} ?[x×] ?[0-9]{1,2}(?![\w.])|\b[0-9]{1,2}-element\b|\{[A-Za-z][\w, ]{0,30}[0-9]\}",
    r"\b(?:In|Out) ?\[[0-9]{1,6}\]:?|\bColumns? [0-9]{1,2}(?: through [0-9]{1,2})?|^\[[0-9]\](?= )",
    r"\b[0-9]{4}-[0-9]{2}-[0-9]{2}(?:T| )?|(?<![0-9])[0-9]{1,2}:[0-9]{2}:[0-9]{2}(?:[.,][0-9]{1,9})?Z?",
    r"\[(?: {0,8}[0-9]{1,12}\.[0-9]{1,9},?){1,2}\](?=:| ?\[[A-Za-z])",
    r"\([0-9]{1,2}\)(?= \[)",
    r"\b(?:np|numpy|math|Math|Mathf|torch)\.",
]
_SPELLINGS = [
    (r"\b(?:radians|deg2rad|degToRad|to_radians)(?=\()", " degrees "),  # what they are given is in degrees
    (r"\b(?:minus|negative) (?=[0-9xyz])", "-"),
    (r"\b(sin|cos) ?([0-9.]{1,12}°)", r"\1(\2)"),
    (r"(?<=[0-9]) turns?\b", "*360°"),
]
_NAMED_AFTER = r"([-+]?[0-9.]{1,20} ?(?:°|deg(?:rees?)?|rad(?:ians?)?)?) ?(?:of )?(yaw|pitch|roll)\b"
_WRAPPED_NUMBER = r"\b(?:float|double)(?:16|32|64)?\(([^(),]{1,40})\)"


def tidied(text: str) -> tuple[str, list[str]]:
    """With notes on what was assumed."""
    text = unicodedata.normalize("NFKC", text.replace("\r\n", "\n").replace("º", "°").replace("˚", "°")).translate(
        _LOOKALIKES
    )
    if damaged := re.search(r"[?\ufffd](?:\.?[0-9]|/)[^\s,]{0,10}", text):
        raise RotationError(
            f"“{damaged[0]}” has lost a character, perhaps a minus sign or π, as in a Windows pipe: write - and pi"
        )
    if "\\" in text:
        for pattern, replacement in _LATEX:
            text = re.sub(pattern, replacement, text)
    text = re.sub(_WRAPPED_NUMBER, r"\1", re.sub("|".join(_NOT_DATA), " ", text, flags=re.M))
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text)
    text = re.sub(r"[^\S\n]{2,}", "  ", text)
    if re.fullmatch(rf"(?i)\s*(?:{_NAMED_AFTER}(?:[,;.\s]|and){{0,8}}){{1,3}}", text):
        text = re.sub(rf"(?i){_NAMED_AFTER}", r"\2 \1 ", text)
    # A comma is a decimal one only if something else separates the numbers: not in 1,0,0 or beside a point.
    if re.search(r"[0-9],[0-9]", text) and not re.search(r"[0-9]\.|\.[0-9]|,-?[0-9]{1,30},-?[0-9]", text):
        return re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text), ["Commas between digits were read as decimal commas."]
    return text, []
