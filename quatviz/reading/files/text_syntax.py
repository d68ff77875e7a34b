"""Telling from the start of a text whether it is JSON, YAML, protobuf text, labelled numbers or a table."""

import re

_SAMPLE_LINES = 60
NUMBER = r"[-+]?\.?[0-9][-+0-9.eE]*"
_JSON_START = rf"""(?:\[\s*)*\{{\s*(?:["'}}]|//|\w+\s*:)|(?:\[\s*)+"?(?:{NUMBER}|\w+")"?\s*,[^\]]*\]\s*(?:[,\]\[]|\Z)"""
_OBJECT_LINE = r"""[^{"]{0,80}\{\s*["']?[^"':{}]+["']?\s*:.*\}\W*$"""
YAML_LINE = r"""\s*(?:-(?:\s|$)|---|(?:[\w./][\w./ ()\[\]-]{0,80}|"[^"]*"|'[^']*') ?:(?:\s|$))"""
_BRACE_LINE = r"\s*(?:\w+:? ?\{|\}\s*$)"
_PAIR = rf"[A-Za-z]\w{{0,40}} ?[:=] *{NUMBER}(?![0-9a-fA-F]?[:)])"  # but not a part of an address such as e1:4a:20
_QUATERNION_LINE = rf"(?i)\w*quat\w*: *{NUMBER}(?:, *{NUMBER}){{3}}\s*$"
_TABLE_ROW = rf'"?{NUMBER}"?(?:[\s,;|]+"?{NUMBER}"?){{2}}'
_ANY_PAIR = rf"(?<![\w.])[^\W\d][\w.]{{0,30}} ?[:=]\s{{0,9}}{NUMBER}(?![\w.:])"


def has_labelled_numbers(first_lines: list[str]) -> bool:
    """Return whether most lines hold pairs such as `qw: 0.99`, perhaps after a prefix such as a console's."""
    lines = [line for line in first_lines[:_SAMPLE_LINES] if line.strip() and not line.startswith(("#", "//", "%"))]
    return 2 * sum(len(re.findall(_ANY_PAIR, line[:1000])) >= 3 for line in lines) >= max(len(lines), 1)


def syntax_of(text: str, suffix: str) -> str:
    """Return the language that a file is written in, such as "json" or "yaml", or else "table"."""
    lines = [line[:4000] for line in text.splitlines() if line.strip() and not line.lstrip().startswith(("#", "//"))]
    # A table may have any preamble, so the end of the sample says more than its start.
    sample = lines[-_SAMPLE_LINES:]
    rows = [line for line in sample[-3:] if re.match(_TABLE_ROW, line)]
    in_brackets = all(line.rstrip().endswith((",", "]")) for line in rows) and "[" in text
    if not sample or (len(rows) >= min(2, len(sample)) and not (in_brackets and re.search(r'[":] ?\[', text))):
        return "table"
    if lines[0].startswith("rosbag2_bagfile_information:"):
        return "bag metadata"
    if "- Rotation: in Quaternion" in text:
        return "tf_echo"
    if re.search(r"(?m)^---\s*$", text) and re.search(r"(?m)(?:^|[\s{])w: ", text):
        return "yaml"
    body = "\n".join(line for line in lines[:_SAMPLE_LINES] if not line.startswith("```")).lstrip()
    if not body.startswith("[") or re.match(r"\[[^{\n]+\]", body):
        whole_lines = [line for line in sample if not line.startswith((" ", "\t", "-"))]
        if _count(_OBJECT_LINE, whole_lines) > max(1, len(sample) / 2) and re.search(r"""\{\s*["']""", text):
            return "json lines"
    if re.match(_JSON_START, body) or (suffix in (".json", ".jsonl", ".ndjson") and re.search(r"(?m)^[\[{]", body)):
        return "json"
    if re.match(r'(?:[^\n{]*\n){1,10}[\[{][\s\[{]*"[^"]+" ?:', body):  # under a title
        return "json"
    if _count(_BRACE_LINE, sample) > len(sample) / 8 and re.search(r"(?m)^\s*(?:\w+ ?\{|\w+: \{\s*$)", text):
        return "protobuf"
    paired = sum(len(re.findall(_PAIR, line)) >= 3 and not re.search(r"[{\[]", line) for line in sample)
    if paired > len(sample) / 2 or _count(_QUATERNION_LINE, sample) > 1:
        return "labelled"
    if _count(_TABLE_ROW, sample[-1:]):
        return "table"
    unindented = [line for line in lines[:_SAMPLE_LINES] if not line.startswith(" ") or re.match(YAML_LINE, line)]
    mostly_yaml = any(_count(YAML_LINE, part) > len(part) * 0.6 for part in (sample, unindented))
    may_be_yaml = ":" in text or body.startswith(("- -", "- ["))
    return "yaml" if may_be_yaml and (mostly_yaml or suffix in (".yaml", ".yml")) else "table"


def _count(pattern: str, lines: list[str]) -> int:
    return sum(bool(re.match(pattern, line)) for line in lines)
