"""Logs in which each line starts with a tag that says what it holds: pose graphs, VectorNav's and ArduPilot's."""

import re
from functools import reduce
from operator import xor

from quatviz.core.errors import RotationError
from quatviz.reading.files.input_file import InputFile
from quatviz.reading.tables.lines import GAP
from quatviz.reading.tables.text_source import TextSource
from quatviz.reading.tables.text_table import TextTable

_VERTICES = {"VERTEX_SE3:QUAT": "kind id x y z qx qy qz qw", "VERTEX3": "kind id x y z roll[rad] pitch[rad] yaw[rad]"}
_VECTORNAV_SENTENCES = {
    r"\$VN(?:QMR|QTN|QTM|QTA|QTR|QMA|QAR)": "kind qx qy qz qw",
    r"\$VN(?:YMR|YPR|YBA|YIA)": "kind yaw[deg] pitch[deg] roll[deg]",
}
_CHECKED_SENTENCE = r"(?m)^\$?(?P<content>[^*\n]*)\*(?P<checksum>[0-9A-Fa-f]{2})$"
_ARDUPILOT_ATTITUDES = ("ATT", "AHR2", "XKQ", "NKQ", "XKQ1", "NKQ1", "XKQ2", "NKQ2")


def _tagged(tag: str) -> str:
    """Return a pattern for the lines whose first cell is the tag."""
    return f'(?i)[ "]*{tag}{GAP}'


def read_pose_graph(file: InputFile) -> list[TextTable]:
    """Read the vertices of a g2o or TORO graph. An edge is only a step between two poses."""
    for tag, titles in _VERTICES.items():
        if tables := TextTable.of_records(file.text, _tagged(tag), titles.split()):
            return tables
    raise RotationError("this pose graph has no VERTEX_SE3:QUAT lines, so it holds no orientations in space")


def read_vectornav(file: InputFile) -> list[TextTable]:
    """Read sentences such as `$VNYMR,yaw,pitch,roll,…*69`."""
    for tag, titles in _VECTORNAV_SENTENCES.items():
        if sentences := list(filter(re.compile(_tagged(tag)).match, file.text.start[:50])):
            without_checksums = _without_garbled_values(file.text, sentences).substituted(r"\*.*", "")
            return TextTable.of_records(without_checksums, _tagged(tag), titles.split(), north_east_down=True)
    return []


def _without_garbled_values(text: TextSource, first_sentences: list[str]) -> TextSource:
    """Empty each sentence whose checksum is wrong, so that it is counted among the skipped rows.

    If most of the first sentences have no valid checksum, the file was made or edited by another program, and is kept.
    """
    checked = filter(None, (re.match(_CHECKED_SENTENCE, line) for line in first_sentences))
    if sum(map(_is_intact, checked)) <= len(first_sentences) / 2:
        return text
    empty_sentence = first_sentences[0].partition(",")[0] + ",nan"
    return text.substituted(_CHECKED_SENTENCE, lambda sentence: sentence[0] if _is_intact(sentence) else empty_sentence)


def _is_intact(sentence: re.Match[str]) -> bool:
    return reduce(xor, sentence["content"].encode(), 0) == int(sentence["checksum"], 16)


def read_ardupilot(file: InputFile) -> list[TextTable]:
    """Read a text log, in which each FMT line names the fields of one kind of message."""
    is_format = re.compile(_tagged("FMT")).match
    formats = (re.split(GAP, line.strip(' "')) for line in filter(is_format, file.lines()))
    titles = {cells[3].upper(): ["kind", *cells[5:]] for cells in formats if len(cells) > 5}
    tables = []
    for tag in _ARDUPILOT_ATTITUDES:
        if tag in titles:
            tables += TextTable.of_records(file.text, _tagged(tag), titles[tag], name=tag, north_east_down=True)
    return tables
