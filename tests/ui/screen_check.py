"""Reads what the window shows, and holds it against what SciPy makes of the state."""

import math
import re
from collections import defaultdict

import numpy as np
from numpy.testing import assert_allclose
from PySide6.QtWidgets import QLabel
from scipy.spatial.transform import Rotation

from quatviz import topics
from quatviz.lessons.captions import caption_of, filled_pieces
from quatviz.model.notation import plain_symbol
from quatviz.model.parameters import Choice, Range
from quatviz.scene.items import Label
from quatviz.scene.rotation_rings import axis_name
from quatviz.scene.tex import LIVE
from quatviz.topics.common import body_noun
from quatviz.ui.controls.parameter_widgets import ParameterPanel
from quatviz.ui.lessons.presentation_panels import presented_caption
from quatviz.ui.panels.misorientation_panel import MisorientationPanel
from quatviz.ui.widgets.basic_widgets import Readout
from quatviz.ui.widgets.buttons import Button, Dropdown, SegmentedControl
from quatviz.ui.widgets.caption_view import CaptionView
from quatviz.ui.widgets.formula_columns import FormulaColumns
from quatviz.ui.widgets.formula_widgets import FormulaLine
from quatviz.ui.widgets.input_fields import NumberField
from quatviz.ui.widgets.matrix_view import MatrixView
from quatviz.ui.widgets.slider import Slider
from tests.rotations import scipy_of, scipy_product
from tests.states import control

NOT_A_NUMBER = re.compile(r"(?<![a-z])nan(?![a-z])")  # one topic writes NaN on purpose, with capitals
ORDINALS = ("First", "Second", "Third")


def check_the_screen(user):
    if user.services.scheduler.is_behind:  # an animation has moved on since the last frame
        user.services.scheduler.draw_now()
    screen = Screen(user)
    for check in (
        no_nan,
        matrix,
        fields,
        other_parameters,
        misorientation,
        turns,
        vector,
        controls,
        formulas_and_caption,
    ):
        check(screen, user.state)


class Screen:
    def __init__(self, user):
        self.view, self._widgets = user.window.view, user.visible()
        self._by_name = defaultdict(list)
        for widget in self._widgets:
            self._by_name[widget.accessibleName()].append(widget)
        self.presenting = user.services.presenter.audience_sees_window
        self.writing = user.services.lesson_mode.writing and not user.services.presenter.active

    def all(self, kind):
        return [widget for widget in self._widgets if isinstance(widget, kind)]

    def named(self, kind, name):
        return next((widget for widget in self._by_name[name] if isinstance(widget, kind)), None)

    def slider_of(self, parameter, name):
        """A step may give its sketch's slider the name of another control, such as "Angle of Q"."""
        cells = [cell for panel in self.all(ParameterPanel) for cell in panel.cell_of.items()]
        of_others = [cell for key, cell in cells if key != parameter.key]
        sliders = [widget for widget in self._by_name[name] if isinstance(widget, Slider)]
        return next((slider for slider in sliders if not any(cell.isAncestorOf(slider) for cell in of_others)), None)

    def values(self, names):
        """Of a group of fields, unless it is not on show, or holds typing that was refused."""
        group = [self.named(NumberField, name) for name in names]
        if all(field and field.readable and not field.bubble.text for field in group):
            return np.array([field.value for field in group])
        return None

    def numbers(self, name):
        """Those in a formula, with half of their last digit."""
        line = self.named(FormulaLine, name)
        texts = [text for _, text in LIVE.findall(line.source) if re.search("[0-9]", text)] if line else []
        return np.array([number(text) for text in texts]), max(map(rounding, texts), default=0)


def number(text):
    value = float(re.sub(r"\s|°|rad", "", text).replace("−", "-"))
    return math.radians(value) if "°" in text else value


def rounding(text):
    decimals = re.search(r"\.([0-9]+)", text)
    return 0.51 * 10.0 ** -len(decimals[1]) * (math.radians(1) if "°" in text else 1) + 1e-12


def assert_same(rotation, orientation):
    assert_allclose(rotation.as_matrix(), scipy_of(orientation.wxyz).as_matrix(), atol=1e-9)


def about(axis, angle):
    axis = axis / abs(axis).max()
    return Rotation.from_rotvec(axis / np.linalg.norm(axis) * angle)


def notation_of(state):
    return topics.as_shown(state).display.notation


def scalar_first(numbers, state):
    return np.roll(numbers, 1) if notation_of(state).scalar == "last" else numbers


def named_after(title, symbols):
    return [f"{title} {plain_symbol(symbol)}" for symbol in symbols]


def no_nan(screen, _state):
    panes = screen.view.scene.panes
    words = [widget.text() for widget in screen.all((QLabel, Readout, NumberField))]
    words += [line.source for line in screen.all(FormulaLine)]
    words += [line for block in screen.all(FormulaColumns) for column in block.columns for line in column]
    words += [label.text for pane in panes for label in pane.all(Label)]
    assert not [text for text in words if NOT_A_NUMBER.search(text)]
    for item in (item for pane in panes for item in pane.items):
        assert all(np.isfinite(value).all() for value in vars(item).values() if isinstance(value, np.ndarray)), item


def matrix(screen, state):
    turn, is_passive = scipy_of(state.edited.wxyz), notation_of(state).matrix_kind == "passive"
    expected = (turn.inv() if is_passive else turn).as_matrix()
    for view in screen.all(MatrixView):
        for (text, is_formula), value in zip(view.entries, expected.ravel(), strict=True):
            assert is_formula or abs(number(text) - value) <= rounding(text)
    shown, tolerance = screen.numbers("Determinant and trace")
    assert not len(shown) or np.allclose(shown, (1, expected.trace()), 0, tolerance)


def fields(screen, state):
    notation = notation_of(state)
    if (wxyz := screen.values(named_after("Quaternion", notation.components))) is not None:
        wxyz /= abs(wxyz).max()
        assert_allclose(wxyz / np.linalg.norm(wxyz), state.edited.wxyz, atol=1e-9)
    if (turn := screen.values((*named_after("Axis", notation.world_axes), "Angle"))) is not None:
        assert_allclose(about(turn[:3], turn[3]).as_quat(scalar_first=True), state.edited.wxyz, atol=1e-9)
    for name in "PQ":
        if (
            turn := screen.values((*named_after(f"Axis of {name}:", notation.world_axes), f"Angle of {name}"))
        ) is not None:
            assert_same(about(turn[:3], turn[3]), state.shown(name.lower()))
    angles, convention = screen.values(f"{ordinal} Euler angle" for ordinal in ORDINALS), state.display.euler
    if angles is not None:
        axes = convention.axes.upper() if convention.intrinsic else convention.axes
        assert_same(Rotation.from_euler(axes, angles), state.edited)
    shown, tolerance = screen.numbers("The quaternion, from its axis and angle")
    if len(shown):
        shown = scalar_first(shown, state)
        assert_allclose((shown[0], *shown[1] * shown[2:]), state.edited.wxyz, atol=2.1 * tolerance)


def other_parameters(screen, state):
    for name, rotation_of in (
        ("Rotation vector", Rotation.from_rotvec),
        ("Classical Rodrigues", lambda values: Rotation.from_quat((*values, 1))),
        ("Modified Rodrigues", Rotation.from_mrp),
        ("Shadow set", Rotation.from_mrp),
    ):
        values = screen.values(f"{name} {role}" for role in "xyz")
        if values is not None and screen.named(NumberField, f"{name} x").text() and np.abs(values).max() < 1e100:
            assert_same(rotation_of(values), state.edited)


def misorientation(screen, state):
    if not (readout := screen.named(Readout, "Misorientation angle")):
        return
    p, q = scipy_of(state.shown("p").wxyz), scipy_of(state.shown("q").wxyz)
    turns = q * scipy_of(state.group.elements) * p.inv()
    angle = turns.magnitude().min()
    assert abs(number(readout.text()) - angle) <= rounding(readout.text())
    delta, tolerance = screen.numbers("Delta")
    delta = scalar_first(delta, state)
    assert (turns * scipy_of(delta).inv()).magnitude().min() <= 4.5 * tolerance
    (dot,), tolerance = screen.numbers("P dot Q")
    assert abs(abs(dot) - math.cos(angle / 2)) <= tolerance
    for name, to_world in (("world", Rotation.identity()), ("body", p)):
        axis, tolerance = screen.numbers(f"Axis in {name} coordinates")
        if len(axis):
            assert (turns * about(to_world.apply(axis), angle).inv()).magnitude().min() <= 4 * tolerance


def turns(screen, state):
    """The rows as they read, and the factors as they are typeset, each multiply out to the orientation."""
    for orientation in (state.p, state.q, state.edited):
        assert_same(scipy_product(orientation.turns), orientation)
    if not (formula := screen.named(FormulaLine, "The product of the turns")):
        return
    stored, whole, each = state.stored(state.editing), Rotation.identity(), {}
    for number, turn in enumerate(stored.turns, 1):
        frame, axis = screen.named(Dropdown, f"Turn {number}: axis").currentText().split(maxsplit=1)
        names = [axis_name(letter, frame, notation_of(state)) for letter in "xyz"]
        if (angle := screen.values([f"Turn {number}: angle"])) is None:
            return
        each[number] = about(np.eye(3)[names.index(axis)] if axis in names else np.array(turn.axis), angle[0])
        if screen.named(Button, f"Turn {number}: on").accessibleDescription() == "on":
            whole = each[number] * whole if frame == "world" else whole * each[number]
    assert not screen.named(Dropdown, f"Turn {len(each) + 1}: axis")
    assert_same(whole, stored)
    is_playing = state.moving and state.playback.motion == "through-turns"
    if not is_playing:
        factors = [each[int(number)] for number in re.findall(r"T_\{(\d+)\}", formula.source)]
        assert_same(math.prod(factors, start=Rotation.identity()), stored)
    shown, tolerance = screen.numbers("The value of the product")
    assert_allclose(scalar_first(shown, state), (state.edited if is_playing else stored).wxyz, atol=tolerance)


def vector(screen, state):
    typed, turn = control(state, "explore-vector"), scipy_of(state.edited.wxyz)
    if (fields := screen.values(named_after("Vector", notation_of(state).world_axes))) is not None:
        assert_allclose(fields, typed)
    for name, expected in (("Where the vector goes", turn), ("The vector in the body's axes", turn.inv())):
        shown, tolerance = screen.numbers(name)
        assert not len(shown) or np.allclose(shown, expected.apply(typed), 0, tolerance + 1e-12 * np.abs(typed).max())


def controls(screen, state):
    for parameter in topics.of(state).controls.values():
        name = topics.control_title(parameter, state)
        if isinstance(parameter, Range) and (slider := screen.slider_of(parameter, name)):
            expected = np.clip(parameter.read(state), parameter.low, parameter.high)
            assert_allclose(
                slider.value() * parameter.step, expected, 0, 0.51 * parameter.step, err_msg=parameter.title
            )
        elif isinstance(parameter, Choice) and (choice := screen.named((SegmentedControl, Dropdown), name)):
            if isinstance(choice, SegmentedControl):
                assert choice.buttons[parameter.read(state)].isChecked()
            else:
                title = parameter.options[parameter.read(state)].replace("astronaut", body_noun(state))
                if title == "no symmetry" and body_noun(state) == "crystal" and screen.all(MisorientationPanel):
                    title = "ignore symmetry"
                assert choice.currentText() == topics.control_spelling(state).plain(title), state.topic


def formulas_and_caption(screen, state):
    """The tests of each topic judge what they say. Here they must be those of the present state."""
    for block in screen.all(FormulaColumns):
        assert block.columns == topics.of(state).formula_lines(state)[0]
    for caption in screen.all(CaptionView):
        if screen.writing:  # the preview is of the caption itself, never of what takes its place
            typed = state.step.caption if state.step else ""
            is_plain = [piece[:2] for piece in filled_pieces(typed, state)] == [(typed, False)]
            assert caption.pieces == ([] if is_plain else filled_pieces(typed, state))
        else:
            assert caption.pieces == (presented_caption if screen.presenting else caption_of)(state)
