"""A text after parsing: nested groups of numbers, each with the names that stand over it."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise

from quatviz.formats.text_file import without_colour_codes
from quatviz.reading.fields import Field
from quatviz.reading.meaning import tools, vocabulary
from quatviz.reading.paste import normalisation
from quatviz.reading.paste.arithmetic import join_expressions
from quatviz.reading.paste.syntax_tree import Node, Parser
from quatviz.reading.paste.tokens import Number, tokenise

_MAX_NAMES = 12
_MAX_WORDS_BESIDE = 40
_MAX_WORDS_IN_LABEL = 5
_OWN_MARK, _OTHER_MARK = "\x01", "\x02"


class NumberGroup:
    """The numbers under one node of the syntax tree.

    Nodes that only wrap one another count as one group, so `q = Quaternion(array([…]))` is one group of four `nodes`.
    """

    def __init__(self, node: Node, parent: "NumberGroup | None") -> None:
        self.nodes = [node]
        contents = _children_with_numbers(node)
        while len(contents) == 1 and isinstance(contents[0], Node):
            self.nodes.append(contents[0])
            contents = _children_with_numbers(contents[0])
        self.parent = parent
        self.names = [word for node in self.nodes for word in node.words]
        self.own_role = vocabulary.role_of(self.names)
        self.role: str = self.own_role or (parent.role if parent else "")
        self.items = [NumberGroup(item, self) if isinstance(item, Node) else item for item in contents]
        self.subgroups: list[NumberGroup] = [item for item in self.items if isinstance(item, NumberGroup)]
        self.numbers: list[Number] = []
        for item in self.items:
            self.numbers += item.numbers if isinstance(item, NumberGroup) else [item]
        self.is_labelled = any(node.kind in ("label", "tag") for node in self.nodes)
        self.has_header = False
        """Whether a row of names labels these numbers one by one."""

    @property
    def shape(self) -> tuple[int, ...]:
        """The count of numbers in each item. For `(0.8, [0, 0, 0.6])` it is (1, 3)."""
        return tuple(len(item.numbers) if isinstance(item, NumberGroup) else 1 for item in self.items)

    @property
    def own_numbers(self) -> list[Number]:
        """The numbers that are in none of the subgroups."""
        return [item for item in self.items if not isinstance(item, NumberGroup)]

    @property
    def function_calls(self) -> list[Node]:
        """The calls with round brackets that wrap the group."""
        return [node for node in self.nodes if node.kind == "call" and node.sign == "("]

    @cached_property
    def label(self) -> str:
        """The innermost name that is not a call, if there is one. For `x: tensor(0.5)` it is x."""
        named = [node for node in self.nodes if node.words]
        labels = [node for node in named if node.kind != "call"] or named
        return " ".join(labels[-1].words) if labels else ""

    @property
    def is_list(self) -> bool:
        """Whether only their places tell the numbers apart. Rows may still share a name, as `row0` and `row1` do."""
        if self.has_header or any(part.own_role in vocabulary.NOT_ROTATION for part in self.subgroups):
            return False
        stems = {part.label.strip("0123456789[] ") for part in self.subgroups}
        rows_share_a_name = len(self.subgroups) == len(self.items) > 1 and len(stems) == 1
        has_distinct_labels = not rows_share_a_name and any(part.is_labelled for part in self.subgroups)
        return not has_distinct_labels and all(part.is_list for part in self.subgroups)

    def path(self) -> list[str]:
        """Return the names over the group, the outermost first."""
        return [*(self.parent.path() if self.parent else []), *self.names[-_MAX_NAMES:]]

    def walk(self) -> Iterator["NumberGroup"]:
        """Yield the group and all the groups within it, in the order of the text."""
        yield self
        for group in self.subgroups:
            yield from group.walk()


def _children_with_numbers(node: Node) -> list[Node | Number]:
    return [child for child in node.children if not isinstance(child, Node) or child.has_numbers]


def _make_field(name: str, path: list[str], within: NumberGroup, number: Number) -> Field:
    """Return a number's labels. Numbers share a scope only if they have the same brackets and names around them."""
    enclosing = within
    while enclosing.parent and all(node.kind == "label" for node in enclosing.nodes):
        enclosing = enclosing.parent
    brackets = [node.sign for node in within.nodes if node.kind in ("list", "call") and node.sign]
    unit = "other" if number.unit == "other" else ""
    return Field(name, (*brackets[-1:], *path[-_MAX_NAMES:]), unit, scope=(enclosing, *within.path()[-_MAX_NAMES:]))


class ParsedText:
    """A text with its numbers, words and groups. `degrees` is the caller's unit for angles that name none."""

    def __init__(self, raw: str, degrees: bool | None = None, *, decimal_commas: bool = True) -> None:
        self._raw = without_colour_codes(raw)
        self.text = normalisation.normalise(self._raw)
        self.has_decimal_commas = decimal_commas and normalisation.has_decimal_commas(self.text)
        self.notes = []
        if self.has_decimal_commas:
            self.text = normalisation.with_decimal_points(self.text)
            self.notes.append("Commas between digits were read as decimal commas.")
        self.degrees = degrees
        tokens = join_expressions(tokenise(self.text))
        self.words = [token.text for token in tokens if token.kind == "word"]
        self._word_starts = [token.start for token in tokens if token.kind == "word"]
        self.root = NumberGroup(Parser(tokens).parse(), None)
        self.numbers = self.root.numbers
        self._number_starts = [number.start for number in self.numbers]
        self.groups = list(self.root.walk())
        pairs = (pair for group in self.groups for pair in self._labelled_numbers_in(group))
        self.labelled = sorted(pairs, key=lambda pair: pair[1].start)
        """Each number that has a name of its own, with its labels."""

    @cached_property
    def keywords(self) -> set[str]:
        """Every word of the original text in lower case, with "0f" for a float suffix and "=" for an attribute."""
        keywords = tools.keywords_in(self._raw, (field.name for field, _ in self.labelled))
        if re.search(r"[0-9.][fF]\b", self._raw):
            keywords.add("0f")
        if '="' in self.text or "='" in self.text:
            keywords.add("=")
        return keywords

    @cached_property
    def detected(self) -> tools.DetectedTools:
        """The tools that the text shows signs of, and the rules that may apply to it."""
        return tools.detect(self.keywords, len(self.numbers), self.text)

    @cached_property
    def stated_unusual_size(self) -> float | None:
        """The size in radians of a unit such as mrad, if the text says that all its angles are in that unit."""
        return vocabulary.stated_angle_size(self.text) if any(map(vocabulary.is_unusual_unit, self.words)) else None

    def numbers_without_times(self) -> list[Number]:
        """Return all the numbers but those that are labelled as a time stamp or an index."""
        times = {number.start for field, number in self.labelled if field.name.lower() in vocabulary.TIMES}
        return [number for number in self.numbers if number.start not in times]

    def _end_of_previous(self, number: Number) -> int:
        index = bisect_left(self._number_starts, number.start)
        return self.numbers[index - 1].end if index else 0

    def _end_of_line(self, number: Number) -> int:
        newline = self.text.find("\n", number.end)
        return newline if newline >= 0 else len(self.text)

    def text_before(self, number: Number) -> str:
        """Return the text between this number and the previous one."""
        return self.text[self._end_of_previous(number) : number.start]

    def words_between(self, start: int, stop: int) -> list[str]:
        """Return the words that start between two offsets of the text."""
        return self.words[bisect_left(self._word_starts, start) : bisect_left(self._word_starts, stop)]

    def words_before(self, number: Number) -> list[str]:
        """Return the words between this number and the previous one."""
        return self.words_between(self._end_of_previous(number), number.start)

    def words_after(self, number: Number) -> list[str]:
        """Return the words on the rest of a number's line, unless another number follows on that line."""
        index = bisect_left(self._number_starts, number.start) + 1
        line_end = self._end_of_line(number)
        if index < len(self.numbers) and self.numbers[index].start < line_end:
            return []
        return self.words_between(number.end, line_end)

    def words_beside(self, numbers: Sequence[Number]) -> list[str]:
        """Return the words that lead up to some numbers, and those that end their line."""
        if not numbers[0].is_in_text:
            return []
        start, stop = self._end_of_previous(numbers[0]), numbers[0].start
        if start and (line_end := self.text.find("\n", start, stop)) >= 0:
            start = line_end  # The rest of that line belongs to the previous number.
        return self.words_between(start, stop)[-_MAX_WORDS_BESIDE:] + self.words_after(numbers[-1])[:_MAX_WORDS_BESIDE]

    def lines_around(self, numbers: Sequence[Number]) -> list[str]:
        """Return the lines of some numbers, and the two lines on each side as far as they hold no other numbers.

        The other numbers on their own lines are left out, each with the word that labels it.
        """
        pieces, end, starts = [], 0, {number.start for number in numbers}
        for number in self.numbers:
            before = self.text[end : number.start]
            if number.start in starts:
                pieces += [before, _OWN_MARK, self.text[number.start : number.end]]
            else:
                pieces += [before[:-40], re.sub(r"[^\W\d]+[ :=(\[]*$", "", before[-40:]), _OTHER_MARK]
            end = number.end
        lines = "".join([*pieces, self.text[end:]]).split("\n")
        own = {index for index, line in enumerate(lines) if _OWN_MARK in line}
        nearby = set(own)
        for _ in range(2):
            neighbours = {index + step for index in nearby for step in (-1, 1)} & set(range(len(lines)))
            nearby |= {index for index in neighbours if _OTHER_MARK not in lines[index]}
        return [lines[index].replace(_OWN_MARK, "").replace(_OTHER_MARK, "0,") for index in sorted(nearby)]

    def axes_of(self, numbers: Sequence[Number]) -> str:
        """Return the axis that the text names for each of three numbers, such as "zyx", or "" if it names none."""
        if not all(number.is_in_text for number in numbers):
            return ""
        ends = [*(number.start for number in numbers[1:]), self._end_of_line(numbers[-1])]
        before = [self.words_before(number)[-_MAX_WORDS_IN_LABEL:] for number in numbers]
        after = [
            self.words_between(number.end, end)[:_MAX_WORDS_IN_LABEL] for number, end in zip(numbers, ends, strict=True)
        ]
        for labels in (before, after):
            axes = [vocabulary.axis_in(words) for words in labels]
            if sorted(axes) == ["x", "y", "z"]:
                return "".join(axes)
        return vocabulary.axes_in_name(before[0][-1]) if before[0] else ""

    def is_commented_out(self, number: Number) -> bool:
        """Return whether the number stands within `/* … */`, or on a line that starts as a comment of code does."""
        if self.text.rfind("/*", 0, number.start) > self.text.rfind("*/", 0, number.start):
            return True
        line_start = self.text.rfind("\n", 0, number.start) + 1
        return self.text[line_start : number.start].lstrip().startswith(("//", "#", "%"))

    def rows(self, numbers: list[Number], breaks: str = "\n;])}") -> list[list[Number]]:
        """Split numbers into rows, wherever one of the characters in `breaks` stands between two of them."""
        rows = [numbers[:1]]
        break_characters = set(breaks)
        for previous, number in pairwise(numbers):
            if not break_characters.isdisjoint(self.text[previous.end : number.start]):
                rows.append([])
            rows[-1].append(number)
        return rows

    def _labelled_numbers_in(self, group: NumberGroup) -> list[tuple[Field, Number]]:
        """Return a group's single labelled number, or its row of numbers if a header names them."""
        if len(group.numbers) == 1 and group.label:
            signs = [node.sign for node in group.nodes if node.kind == "label"]
            outer_names = group.names[: -len(group.label.split())]
            path = [*(group.parent.path() if group.parent else []), *outer_names]
            field = _make_field(group.label, path, group.parent or group, group.numbers[0])
            return [(field._replace(sign=signs[-1] if signs else ""), group.numbers[0])]
        if len(group.numbers) < 3 or group.subgroups or not self.words:
            return []
        for numbers in (self.rows(group.numbers, "\n")[0], group.numbers):
            for header in self._possible_headers(numbers):
                length_fits = len(numbers) - len(header) in (0, 1)  # A table may have an index column with no name.
                if length_fits and len(set(filter(vocabulary.part_of, header))) >= 3:
                    group.has_header = True
                    named = zip(header, numbers[-len(header) :], strict=True)
                    return [(_make_field(name, [], group, number), number) for name, number in named]
        return []

    def _possible_headers(self, numbers: list[Number]) -> Iterator[list[str]]:
        """Yield lists of names for a row of numbers: from the line above it, from before it, and from after it."""
        lines_above = [line for line in self.text_before(numbers[0]).split("\n")[:-1] if re.search(r"[A-Za-z]", line)]
        if lines_above:
            line = re.sub(r" ?\((deg|rad)\w*\)| ?\[(deg|rad)\w*\]", r"_\1\2", lines_above[-1].strip("#%/| \t"))
            yield re.split(r" ?[,;\t|] ?" if re.search(r"[,;\t|]", line) else " +", line)
        runs_before = _runs_of_component_names(self.words_before(numbers[0]))
        runs_after = _runs_of_component_names(self.words_after(numbers[-1]))
        for run in runs_before[-1:] + runs_after[:1]:
            if len(run) >= len(numbers):
                yield run[-len(numbers) :]


def _runs_of_component_names(words: list[str]) -> list[list[str]]:
    """Return each run of neighbouring words that name components, such as x, y and z. Units do not break a run."""
    names = [word for word in words if not vocabulary.is_unit(word)]
    return [
        list(run) for is_component, run in groupby(names, lambda name: bool(vocabulary.part_of(name))) if is_component
    ]
