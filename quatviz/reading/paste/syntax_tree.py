"""Parsing the structure of a text: how brackets, tags, indentation and labels nest its numbers.

The parser takes any text. It knows no tool and no rotation, and a bracket left open or closed twice does no harm.
"""

from collections.abc import Iterator

from quatviz.reading.meaning import vocabulary
from quatviz.reading.paste.arithmetic import evaluate, unit_taken_by
from quatviz.reading.paste.tokens import END_OF_TEXT, Number, Token, tokenise

_MAX_DEPTH = 60


class Node:
    """A node of the syntax tree.

    `kind` is "list" (brackets), "call" (a name and brackets), "tag", "label" (a name and what follows it) or "word".
    """

    def __init__(self, kind: str, words: tuple[str, ...] = (), sign: str = "", indent: int = 0, line: int = 0) -> None:
        self.kind = kind
        self.words = words
        self.sign = sign
        """The : or = of a label, or the opening bracket of a list or a call."""
        self.children: list[Node | Number] = []
        self.indent, self.line = indent, line
        self.has_numbers = self.is_quoted = False
        self.unknown_operand = ""
        """A name within the node that takes part in arithmetic, as `offset` does in `[0, 0, 1] + offset`."""
        self.is_heading = False
        """Whether the node is a label that holds other labels, and no values of its own."""

    def descendants(self) -> Iterator["Node"]:
        """Yield all the nodes within this one, in the order of the text."""
        for child in self.children:
            if isinstance(child, Node):
                yield child
                yield from child.descendants()

    def all_words(self) -> list[str]:
        """Return the words of all the nodes within this one."""
        return [word for node in self.descendants() for word in node.words]

    def scale(self, factor: Number) -> None:
        """Multiply every number within the node by a factor, which may carry a unit."""
        for node in (self, *self.descendants()):
            node.children = [child if isinstance(child, Node) else child.times(factor) for child in node.children]


def _may_be_in_label(token: Token) -> bool:
    return token.kind in ("word", "comma", "quote") or token.text in ("°", "/")


class Parser:
    """The builder of a syntax tree. Its stack holds the nodes that are still open, the root first."""

    def __init__(self, tokens: list[Token]) -> None:
        self._tokens, self._position = tokens, 0
        self._stack = [Node("list")]
        self._factors: dict[Node, Number] = {}
        self._pending_factor: Number | None = None
        self._indent = self._line = self._skipped_depth = 0

    def parse(self) -> Node:
        """Return the root of the tree."""
        while self._position < len(self._tokens):
            token = self._peek()
            if token.kind == "word":
                self._parse_phrase()
                continue
            self._position += 1
            if token.kind == "number":
                self._add_number(token)
            elif token.kind == "open":
                self._push(Node("list", sign=token.text))
            elif token.kind == "tag":
                self._close_labels()
                self._push(Node("tag", (token.text[1:],)))
            elif token.kind in ("close", "end_tag"):
                self._close(("tag",) if token.kind == "end_tag" else ("list", "call"))
            elif token.kind == "line":
                self._indent, self._line = len(token.text) - 1, self._line + 1
            elif token.text == ">" and any(node.kind == "tag" for node in self._stack):
                self._close_labels()
            elif token.text == "-" and self._negates(token):
                self._pending_factor = Number(-1.0)
            elif token.kind == "operator":
                self._note_unknown_operand(token)
        return self._stack[0]

    def _note_unknown_operand(self, operator: Token) -> None:
        """Mark arithmetic that could not be worked out. A product of calls is spared, since they may be rotations."""
        before, after = self._peek(-2), self._peek()
        is_product_of_calls = operator.text in "*@" and before.kind != "word" and self._peek(1).kind == "open"
        has_operands = before.kind in ("word", "number", "close") and after.kind in ("word", "number", "open")
        is_factor = before.kind == "number" and after.kind == "open" and operator.text == "*"
        if has_operands and not (is_product_of_calls or is_factor or operator.text == "°"):
            name = next((token.text for token in (before, after) if token.kind == "word"), operator.text)
            for node in self._stack:
                node.unknown_operand = node.unknown_operand or name

    def _negates(self, minus: Token) -> bool:
        """Return whether a minus negates what follows, as in `-(a, b)` and `-up`, but not in `--flag` or `a-b`."""
        before, after = self._peek(-2), self._peek()
        starts_a_value = before.kind in ("open", "comma", "assign", "quote") or before.end != minus.start
        return starts_a_value and after.start == minus.end and after.kind in ("open", "word")

    def _peek(self, ahead: int = 0) -> Token:
        return self._tokens[self._position + ahead] if 0 <= self._position + ahead < len(self._tokens) else END_OF_TEXT

    def _push(self, node: Node) -> None:
        if len(self._stack) >= _MAX_DEPTH:
            if node.kind != "label":
                self._skipped_depth += 1
            return
        self._stack[-1].children.append(node)
        self._stack.append(node)
        if self._pending_factor is not None and node.kind in ("list", "call"):
            self._factors[node] = self._pending_factor
        self._pending_factor = None

    def _close_labels(self) -> None:
        while self._stack[-1].kind == "label":
            self._stack.pop()

    def _close(self, kinds: tuple[str, ...]) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
            return
        depth = next((index for index in range(len(self._stack) - 1, 0, -1) if self._stack[index].kind in kinds), 0)
        if not depth:
            return
        node = self._stack[depth]
        del self._stack[depth:]
        if node in self._factors:
            node.scale(self._factors[node])
        if node.kind == "call" and (unit := unit_taken_by(node.words[-1])):
            node.scale(Number(1.0).in_unit(unit))
            if len(node.children) == 1:
                node.kind, node.words = "list", ()
        if self._peek().text == "°":
            node.scale(Number(1.0).in_unit("deg"))
        operator, factor = self._peek().text, self._peek(1)
        if operator in ("*", "/") and factor.kind == "number" and node.kind != "tag":
            # A divisor is read behind `1/`, since `/ 180 * pi` means π/180.
            node.scale(factor.number if operator == "*" else evaluate(tokenise(f"1/{factor.text}")))
            self._position += 2

    def _add_number(self, token: Token) -> None:
        """Add a number to the open node, unless it is a factor of the list or the call that follows it."""
        following, number = self._peek(), token.number
        list_follows_next = self._peek(1).kind == "open" or (self._peek(1).kind, self._peek(2).kind) == ("word", "open")
        is_plain_fraction = "/" in token.text and not number.unit and number.radians is None
        if (following.text == "*" and list_follows_next) or (following.kind == "open" and is_plain_fraction):
            self._pending_factor = number
            return
        if name := self._unknown_name_beside(token):
            number = number._replace(problem=f"the value of “{name[:40]}” is not known: put a number in its place")
        self._stack[-1].children.append(number)
        for node in self._stack:
            node.has_numbers = True

    def _unknown_name_beside(self, number: Token) -> str:
        """Return a name that arithmetic joins to the last number, or ""."""
        before = self._peek(-2)
        is_signed_term = number.text[0] in "+-" and before.end == number.start  # as in `yaw = heading-90`
        if is_signed_term and before.kind == "word" and self._peek(-3).text == "=":
            return before.text
        for operator, operand in ((before, self._peek(-3)), (self._peek(), self._peek(1))):
            if operand.kind == "word" and self._is_arithmetic(number, operator, operand):
                return operand.text
        return ""

    def _is_arithmetic(self, number: Token, operator: Token, name: Token) -> bool:
        """Return whether an operator joins a number and a name. It must be spaced alike on both sides."""
        # A dash may also stand between a name and its number, or between two entries.
        is_minus = operator.text == "-" and self._is_whole_difference(name)
        if not (is_minus or operator.text in ("*", "/", "^", "**", "+")):
            return False
        gaps = {max(operator.start - side.end, side.start - operator.end) for side in (number, name)}
        return len(gaps) == 1

    def _is_whole_difference(self, name: Token) -> bool:
        """Return whether the last number and a name make up one value, as in `= name - 1` and `[1 - name, …]`."""
        if name is self._peek(-3):
            is_alone_in_brackets = (self._peek(-4).kind, self._peek().kind) == ("open", "close")
            return self._peek(-4).text == "=" or is_alone_in_brackets
        starts_a_value = self._peek(-2).kind in ("assign", "open", "comma")
        is_called = self._peek(2).text == "(" and self._peek(2).start == name.end
        return starts_a_value and (is_called or self._peek(2).kind in ("line", "comma", "close", "operator"))

    def _take_words(self) -> list[str]:
        """Consume a run of words, with any brackets that hold only words, as in `roll (deg)` and `q [x, y, z, w]`."""
        words = []
        while True:
            if self._peek().kind == "word":
                words.append(self._peek().text)
                self._position += 1
            elif self._peek().kind == "open":
                length = 1
                while length < 40 and _may_be_in_label(self._peek(length)):
                    length += 1
                if self._peek(length).kind != "close":
                    return words
                inside = [self._peek(index) for index in range(1, length)]
                words += [each.text.replace("°", "deg") for each in inside if each.kind == "word" or each.text == "°"]
                self._position += length + 1
            else:
                return words

    def _parse_phrase(self) -> None:
        """Consume a run of words, and add it as a call, a label or a plain word."""
        is_value = self._peek(-1).kind == "assign" or (self._peek(-1).kind, self._peek(-2).kind) == ("quote", "assign")
        words = self._take_words()
        if self._peek().kind == "quote" and self._peek(1).kind == "assign":
            self._position += 1
        following = self._peek()
        if following.kind == "open" and following.start == self._peek(-1).end:
            if not unit_taken_by(words[-1]) and self._stack[-1].has_numbers and not self._stack[-1].is_heading:
                self._close_labels_ended_by("")
            self._position += 1
            self._push(Node("call", tuple(words), following.text))
            return
        is_negated = self._pending_factor is not None and self._pending_factor.value == -1
        self._pending_factor = None
        in_brackets = self._stack[-1].kind in ("list", "call") and len(self._stack) > 1
        if following.kind == "quote" and self._peek(1).kind == "number" and not is_value:
            following = self._peek(1)  # The value or the name is in quotes, as in `--yaw '1.2'` and `"rotateX" 25`.
        introduces_a_value = following.kind in ("assign", "number", "open") or following.text in ("-", "+")
        if introduces_a_value or (following.kind == "line" and not (is_value or in_brackets)):
            self._open_label(words, following.text if following.kind == "assign" else "")
            return
        if not is_value:
            self._close_labels_ended_by("")
        word = Node("word", ("-", *words) if is_negated else tuple(words))
        word.is_quoted = following.kind == "quote"
        self._stack[-1].children.append(word)
        if is_value and self._stack[-1].kind == "label":
            self._stack.pop()

    def _open_label(self, words: list[str], sign: str) -> None:
        """Open a label. In `Position x: 1 y: 2`, the first word becomes a heading over both x and y."""
        last = max((index for index, word in enumerate(words) if not vocabulary.is_unit(word)), default=0)
        stem, part = vocabulary.component(words[last])
        if last and part and stem in ("", "q", "r") and not part.isdigit():
            self._push_label(words[:last], "", heading=True)
            words = words[last:]
        after_sign = self._peek(1) if sign else self._peek()
        self._push_label(words, sign, heading=after_sign.kind in ("word", "line"))

    def _push_label(self, words: list[str], sign: str, *, heading: bool) -> None:
        self._close_labels_ended_by(words[0], heading=heading)
        if self._stack[-1].kind == "label":
            self._stack[-1].is_heading = True
        self._push(Node("label", tuple(words), sign, self._indent, self._line))

    def _close_labels_ended_by(self, name: str, *, heading: bool = False) -> None:
        while (node := self._stack[-1]).kind == "label" and self._ends_label(node, name, heading):
            self._stack.pop()

    def _ends_label(self, node: Node, name: str, heading: bool) -> bool:
        """Return whether a new name ends a label. Forums lose indentation, so it counts only where there is some."""
        if node.has_numbers and not node.is_heading:
            return True
        if self._line > node.line and self._indent != node.indent:
            return self._indent < node.indent and (node.has_numbers or bool(node.children) or heading)
        first = node.children[0] if node.children else None
        if isinstance(first, Node) and first.indent > node.indent:
            return True
        if heading:
            return node.has_numbers or (self._line > node.line and not node.sign)
        last_labels = [
            child.words[-1].lower() for child in node.children[-3:] if isinstance(child, Node) and child.words
        ]
        is_vector = vocabulary.role_of(node.words) in vocabulary.NOT_ROTATION
        return is_vector and last_labels == ["x", "y", "z"] and bool(name)
