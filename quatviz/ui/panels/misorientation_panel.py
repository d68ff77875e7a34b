"""The panel that shows how far Q is from P."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from quatviz.model import animation, edits
from quatviz.model.notation import Notation
from quatviz.model.orientation import Orientation
from quatviz.model.shared_parameters import SYMMETRY
from quatviz.model.state import OrientationName, State
from quatviz.scene.spelling import ORIENTATIONS, worded
from quatviz.topics.explore.difference_readout import DifferenceReadout, difference_formulas, difference_readout
from quatviz.topics.explore.orientation_view import small_picture
from quatviz.ui.context import Context
from quatviz.ui.controls.parameter_widgets import equivalent_turns_dropdown
from quatviz.ui.widgets.basic_widgets import (
    STRETCH,
    Readout,
    as_widget,
    heading,
    label,
    paragraph,
    row,
    set_name_and_tooltip,
)
from quatviz.ui.widgets.body_picture import BodyPicture
from quatviz.ui.widgets.buttons import Button, Dropdown, Toggle
from quatviz.ui.widgets.density_chart import DensityChart
from quatviz.ui.widgets.formula_widgets import FormulaLine
from quatviz.ui.widgets.linked_highlight import LinkedHighlight
from quatviz.ui.widgets.panel import Panel
from quatviz.ui.widgets.theme import set_scaled

if TYPE_CHECKING:
    from quatviz.analysis.disagreement import Explanation

_EXPLAIN_AFTER_MS = 300
_NAME_WIDTH = 80
_SIDES = {"p": Qt.AlignmentFlag.AlignLeft, "q": Qt.AlignmentFlag.AlignRight}


def _title_of_no_symmetry(state: State) -> str:
    """A crystal on screen plainly has a symmetry, so the choice must not say that it has none."""
    return "ignore symmetry" if state.display.body == "crystal" and not state.mesh else SYMMETRY.options["1"]


class MisorientationPanel(Panel):
    """Shows the angle and axis from P to Q, any mix-up of conventions, and how the angle compares with chance."""

    stretches = can_be_plain = True

    def __init__(self, context: Context, *, plain: bool = False) -> None:
        """Build the panel. `plain` leaves out the choice of symmetry."""
        super().__init__(context, "Misorientation")
        set_scaled(self.column.setSpacing, 2)
        set_scaled(self.column.setContentsMargins, 14, 6, 14, 6)
        self.swap = self.worded(
            Button("Swap", self.edit_callback(edits.swap), kind="chip"), meaning="Exchange P and Q."
        )
        self.copy = Button("", self.edit_callback(edits.copy_p_to_q), kind="chip")
        self.worded(self.copy, text="Copy P to Q", name="Copy P to Q", meaning="Make Q the same as P.")
        self._heading = heading("Misorientation")
        self.column.addLayout(row(self._heading, STRETCH, self.swap, self.copy, spacing=3))

        self.angle = Readout(ink="delta", size=24, face="bold", centred=True)
        self.worded(self.angle, name="Misorientation angle", meaning="The smallest single turn that carries P to Q.")
        apart = Readout("", "muted", 13, centred=True)
        self.watch_notation(lambda notation: apart.set_text(worded("between P and Q", notation)))
        self.compare = Toggle(
            "Compare", self._compare, "Show both orientations in the view, with the turn between them.", "chip"
        )
        self.play = Button("", self._play, kind="chip")
        self.worded(self.play, name="P → Q", meaning="Play the turn from P to Q.")
        set_scaled(self.play.setFixedWidth, 26)
        middle = QVBoxLayout()
        middle.setSpacing(0)
        middle.addStretch()
        middle.addWidget(self.angle)
        middle.addWidget(apart)
        middle.addStretch()
        middle.addLayout(row(STRETCH, self.compare, self.play, STRETCH, spacing=3))
        middle.addStretch()
        self.column.addLayout(row(self._picture_of("p"), middle, self._picture_of("q"), spacing=0))
        self.watch(lambda _: "pause" if context.player.playing == "difference" else "play", self.play.set_glyph)
        self.watch(lambda state: state.display.layout != "single", self.compare.setChecked)
        LinkedHighlight(self, "delta", [self.angle, apart], "delta")
        self.focus_target = self.compare

        self.world_axis, self.body_axis, self.delta, self.dot, self.arccos = (
            FormulaLine(size=15, height=20) for _ in range(5)
        )
        self._delta_name, self._dot_name, self._density_name = (FormulaLine(size=15, height=20) for _ in range(3))
        table = QGridLayout()
        set_scaled(table.setSpacing, 1)
        set_scaled(table.setColumnMinimumWidth, 0, _NAME_WIDTH)
        set_scaled(self.dot.setFixedWidth, 66)
        table.setColumnStretch(2, 1)
        world, body = label("axis, world", "muted", 14), label("axis, body", "muted", 14)
        for index, (title, line, name, meaning) in enumerate(
            (
                (
                    world,
                    self.world_axis,
                    "Axis in world coordinates",
                    "These are the components of Δ's axis along x, y and z.",
                ),
                (
                    body,
                    self.body_axis,
                    "Axis in body coordinates",
                    "These are the components of Δ's axis along P's x′, y′, z′.",
                ),
                (self._delta_name, self.delta, "Delta", "Δ is the turn that carries P to Q, so that ΔP = Q."),
                (
                    self._dot_name,
                    self.dot,
                    "P dot Q",
                    "The dot product of the two quaternions equals the scalar part of Δ.",
                ),
            )
        ):
            self.worded(line, name=name, meaning=f"{name}. {meaning}")
            table.addWidget(title, index, 0)
            table.addWidget(line, index, 1, 1, 1 if line is self.dot else 2)
        set_name_and_tooltip(self.arccos, "The angle from the dot product")
        table.addWidget(self.arccos, 3, 2)
        self.remark = paragraph(lines=2)
        self.column.addLayout(table)
        self._table, self._body_row, self._is_plain = table, (body, self.body_axis), plain
        self._crystal_rows: QWidget | None = None
        self.watch(lambda state: state.group.order > 1, self._show_as_crystal)
        self.column.addWidget(self.remark)
        self._add_explanation()

        self.chart = DensityChart()
        meaning = (
            "The curve is the probability density of the angle between two random orientations. "
            "The shaded area is the share of pairs that are closer together than P and Q."
        )
        self.worded(self.chart, name="Distribution of the angle", meaning=meaning)
        self.share = Readout(ink="muted", size=13)
        self.column.addWidget(self._density_name)
        self.column.addWidget(self.share)
        # The button lies over the chart's empty corner, so that it takes no height and nothing jumps when it appears.
        corner = QVBoxLayout(self.chart)
        set_scaled(corner.setContentsMargins, 0, 3, 0, 0)
        corner.addWidget(self._ask, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        self.column.addWidget(self.chart, 1)
        self.watch(lambda state: (state.display.notation, state.symmetry), self._show_formulas)
        self.watch(difference_readout, self._show)
        if not plain:
            self._add_symmetry()
        self.column.addStretch()

    def _show_as_crystal(self, has_symmetry: bool) -> None:
        """With a symmetry, put the axis as crystal indices in place of the axis in body coordinates."""
        self._heading.setText("Disorientation" if has_symmetry else "Misorientation")
        for widget in self._body_row:
            widget.setVisible(not has_symmetry)
        if has_symmetry and self._crystal_rows is None:
            from quatviz.ui.controls.crystal_rows import CrystalRows  # only now, since the start has no symmetry

            self._crystal_rows = CrystalRows(self, _NAME_WIDTH, plain=self._is_plain)
            self._table.addWidget(self._crystal_rows, 1, 0, 1, 3)

    def _picture_of(self, name: OrientationName) -> BodyPicture:
        picture = BodyPicture(lambda canvas: small_picture(name, self.context.state, canvas), self._compare)
        symbol = name.upper()
        self.worded(picture, name=f"Picture of {symbol}", meaning=f"{symbol}. Click to compare the two in the view.")
        set_scaled(picture.setFixedSize, 86, 86)
        letter = self.worded(label("", name, face="bold"), text=symbol)
        corner = QVBoxLayout(picture)
        corner.setContentsMargins(0, 0, 0, 0)
        corner.addWidget(letter, 0, Qt.AlignmentFlag.AlignTop | _SIDES[name])
        self.watch(
            lambda state: (
                state.shown(name).quaternion,
                state.camera,
                state.display.body,
                state.display.notation,
                state.symmetry,
                state.mesh,
            ),
            picture.changed,
        )
        return picture

    def _compare(self) -> None:
        self.send(edits.display(layout="side-by-side" if self.context.state.display.layout == "single" else "single"))

    def _add_explanation(self) -> None:
        self.explanation = paragraph(ink="ink", size=14)
        self._fix = Button("", self._apply_fix, kind="primary")
        self.worded(self._fix, text="Fix Q", name="Fix Q", meaning="Undo the mistake in Q.")
        self._next = Button(
            "", self._show_next_cause, "Show the next possible cause. The likeliest comes first.", "chip"
        )
        self._next.setAccessibleName("Next cause")
        buttons = QVBoxLayout()
        set_scaled(buttons.setSpacing, 3)
        buttons.addWidget(self._fix)
        buttons.addWidget(self._next)
        self._explained = as_widget(row(self.explanation, buttons))
        self._explained.layout().setStretch(0, 1)  # type: ignore[union-attr]
        self._explained.hide()
        self.column.addWidget(self._explained)
        meaning = "Show which mix-up of conventions could have turned P into Q, if they were meant to be equal."
        self._ask = self.worded(Button("A mix-up?", lambda: self._set_explained(True), kind="chip"), meaning=meaning)
        self._ask.hide()
        self._pasted_pair: tuple[Orientation, Orientation] | None = None
        self.context.messages.paste_applied.connect(self._note_the_paste)
        self._causes: list[Explanation] = []
        self._cause_index = 0
        # The search takes longer than a frame, so it waits until P and Q stand still.
        self._stillness = QTimer(self, singleShot=True, interval=_EXPLAIN_AFTER_MS)
        self._stillness.timeout.connect(self._explain)
        self.watch(lambda state: (state.p, state.q, state.symmetry, state.moving, not state.step), self._changed)
        self.watch_notation(lambda _: self._set_explained(not self._explained.isHidden()))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        # Restart the wait, so that the search does not delay the first frame.
        self._stillness.start()

    def _changed(self, _orientations: object) -> None:
        self._causes = []
        self._set_explained(False)
        self._stillness.start()

    def _note_the_paste(self) -> None:
        self._pasted_pair = self.context.state.p, self.context.state.q
        self._stillness.start()

    def _explain(self) -> None:
        """Look for causes. Only a single, certain cause of a pasted difference is shown without being asked for."""
        state = self.context.state
        # A lesson explains its own P and Q, and this explanation could give away its answers.
        of_the_lesson = state.step and (state.p == state.step.state.p or state.q == state.step.state.q)
        if not self.isVisible() or state.moving or of_the_lesson or self.context.player.playing:
            return
        from quatviz.analysis.disagreement import agree, explanations

        found = explanations(state.p.reading, state.q.reading, state.symmetry)
        is_clear = len(found) == 1 and found[0].fixed is not None
        is_identical = not is_clear and agree(state.p.reading, state.q.reading)
        self._causes = [] if is_identical else found
        was_pasted = self._pasted_pair == (state.p, state.q)
        self._set_explained((is_clear and was_pasted) or not self._explained.isHidden())

    def _set_explained(self, is_wanted: bool) -> None:
        """Show the causes, or else the button that offers them. Neither is shown if no cause fits."""
        found = self._causes if is_wanted else []
        if found:
            self._show_cause(0)
            sentences = worded(" ".join(each.sentence for each in found), self.context.notation, ORIENTATIONS)
            set_name_and_tooltip(self.explanation, "Why they differ", sentences)
            self._next.setVisible(len(found) > 1)
        if bool(found) == self._explained.isHidden():
            self._explained.setVisible(bool(found))
            # The explanation takes the place of these widgets.
            for widget in (self._density_name, self.share):
                widget.setVisible(not found)
        if found and self._ask.hasFocus():
            self.compare.setFocus()  # Qt would otherwise pass the keyboard to whatever comes next.
        self._ask.setVisible(bool(self._causes) and not found)

    def _show_cause(self, index: int) -> None:
        self._cause_index = index
        self.explanation.setText(worded(self._causes[index].sentence, self.context.notation, ORIENTATIONS))
        self._fix.setVisible(self._causes[index].fixed is not None)
        self._next.setText(f"{index + 1} of {len(self._causes)} ›")

    def _show_next_cause(self) -> None:
        self._show_cause((self._cause_index + 1) % len(self._causes))

    def _apply_fix(self) -> None:
        if self._causes and (fixed := self._causes[self._cause_index].fixed) is not None:
            self.send(
                edits.orientation(lambda old: replace(old.with_quaternion(fixed), uncertainty=old.uncertainty), "q")
            )

    def _add_symmetry(self) -> None:
        meaning = (
            "A crystal looks the same after some turns, so several turns make P look like Q. "
            "The smallest of them, the disorientation, is shown."
        )
        symmetry = Dropdown("Symmetry", SYMMETRY.options, lambda name: self.send(edits.set_symmetry(name)))
        self.worded(symmetry, meaning=meaning)
        self.column.addLayout(row(symmetry, equivalent_turns_dropdown(self)))
        self.watch(lambda state: state.symmetry, symmetry.set_value)
        self.watch(_title_of_no_symmetry, lambda title: symmetry.set_titles({"1": title}))

    def _play(self) -> None:
        self.context.player.toggle(animation.play(self.context.state, "difference"))

    def _show_formulas(self, notation_and_symmetry: tuple[Notation, str]) -> None:
        formulas = difference_formulas(*notation_and_symmetry)
        self._delta_name.set_source(formulas.delta)
        self._dot_name.set_source(formulas.dot)
        self._density_name.set_source(formulas.density)
        self.arccos.set_source(formulas.arccos)

    def _show(self, readout: DifferenceReadout) -> None:
        self.angle.set_text(readout.angle)
        self.world_axis.set_source(readout.world_axis)
        self.body_axis.set_source(readout.body_axis)
        self.delta.set_source(readout.delta)
        self.dot.set_source(readout.dot)
        self.remark.setText(readout.remark)
        self.share.set_text(readout.share)
        state = self.context.state
        self.chart.mark(state.difference.angle, state.group, degrees=state.display.degrees)
