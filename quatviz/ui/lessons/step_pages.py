"""The editor's pages for what a step says: its caption, slide, lines, question, task and notes."""

from functools import partial

from PySide6.QtWidgets import QLayout, QMenu, QStackedWidget, QVBoxLayout, QWidget

from quatviz.core.errors import RotationError
from quatviz.formats.latex.macros import Macros
from quatviz.formats.markup import Piece
from quatviz.formats.number_text import sentence
from quatviz.formats.toml_values import text_of
from quatviz.lessons import goals, lesson_edits, step_keys
from quatviz.lessons.captions import filled_pieces
from quatviz.lessons.unfinished import set_draft
from quatviz.model import edits
from quatviz.model.state import Edit, State, Step
from quatviz.render.step_problems import step_problems
from quatviz.ui.lessons import exercise_texts
from quatviz.ui.lessons.exercise_texts import Changes
from quatviz.ui.lessons.lesson_controller import LessonController
from quatviz.ui.lessons.live_value_menu import fill_live_value_menu
from quatviz.ui.lessons.slide_texts import given_text, line_text, lines_changes, slide_changes, slide_texts
from quatviz.ui.lessons.step_fields import KindDropdown, ListArea, StepField, StepTextArea, text_field
from quatviz.ui.lessons.step_forms import MacrosForm, StepForm
from quatviz.ui.lessons.step_image_buttons import StepImageButtons
from quatviz.ui.widgets.basic_widgets import STRETCH, as_widget, label, paragraph, row
from quatviz.ui.widgets.buttons import Button, MenuButton, SegmentedControl, Toggle
from quatviz.ui.widgets.caption_view import CaptionView
from quatviz.ui.widgets.input_fields import TextField
from quatviz.ui.widgets.panel import Panel
from quatviz.ui.widgets.theme import set_scaled

_CAPTION_HELP = "Put formulas between dollar signs, in LaTeX. A name in braces, such as {p-angle}, is a live value."
_LINES_HELP = (
    "Write each line in LaTeX. Lines are aligned at &, and the reason follows %. "
    r"What changed from the line before is highlighted, unless you choose a part with \hl{…}."
)
_POINTS_HELP = "Each key press shows one more point. Points may hold $formulas$, **bold** and *italic*."
_REPLIES_HELP = "With replies, a wrong choice shows its own reply, and the student may try again."
_WITHIN_HELP = (
    "How far each component of the answer may be off. If you leave this empty, it is 0.01. "
    "For an angle, the tolerance is in degrees, and is 0.5 if empty."
)
_SLIDER_HELP = "This names the sketch’s slider for what it changes. In expressions, t still runs from 0 to 1."
_MACROS_EXAMPLE = (
    "For every formula of the lesson. Type or paste lines such as these:\n"
    "\\newcommand{\\R}{\\mathbb{R}}\n\\newcommand{\\conj}[1]{#1^*}\n\\DeclareMathOperator{\\slerp}{slerp}"
)
_PAGE_HEIGHT, _TALL_PAGE_HEIGHT = 96, 170
_READING_EXAMPLE = (
    "What you would say to a student who studies alone. It may hold $formulas$, **bold**, *italic* and lists.\n"
    "An empty line starts a paragraph. What follows a line of --- waits for the answer or the solution."
)
_WITH_LIVE_VALUES = ("Caption", "Slide", "Lines", "Question", "Task", "Reading", "Notes")


def _column(*rows: QLayout) -> QWidget:
    layout = QVBoxLayout()
    set_scaled(layout.setSpacing, 4)
    for each in rows:
        layout.addLayout(each)
    return as_widget(layout)


def _preview(state: State) -> list[Piece]:
    """Return the caption as it will be shown, or nothing if it has no formulas or live numbers to preview."""
    caption = state.step.caption[: step_keys.MAX_CAPTION] if state.step else ""
    found = filled_pieces(caption, state)
    return [] if found == [Piece(caption)] else found


def _has_a_sketchs_slider(state: State) -> bool:
    return bool(state.step and (state.step.state.topic == "sketch" or state.step.slider))


def _take_as_solution(state: State) -> State:
    """Make the current picture the solution of the step's task, and return to the picture that the task starts from."""
    assert state.lesson and state.step
    goal = goals.goal_from_picture(state, state.step.state, state.step.goal)
    step_keys.check_task(step_keys.step_of({"goal": step_keys.goal_table(goal)}, state.step.state, ()))
    state = lesson_edits.change_step(goal=goal)(state)
    assert state.lesson
    return lesson_edits.at_step(state, state.lesson, state.step_index)


def _note_on(step: Step | None, macros: Macros) -> str:
    """Return what the editor says about a step: its text that is not valid yet, or else the first of its problems."""
    if not step:
        return ""
    if not step.drafts:
        return next((problem[0].upper() + problem[1:] for problem in step_problems(step, macros)), "")
    draft = step.drafts[-1]
    return f"Not applied yet, under {draft.page}: {draft.problem}."


class StepPages(QWidget):
    """The tabbed pages that edit the open step's caption, slide, lines, question, task and notes."""

    def __init__(self, panel: Panel, controller: LessonController) -> None:
        super().__init__()
        self._panel, self._stack, self._problem = panel, QStackedWidget(), paragraph(ink="error")
        self._form = partial(StepForm, panel)
        panel.watch(
            lambda state: (state.step_index, state.step, state.macros),
            lambda shown: self._problem.setText(_note_on(*shown[1:])),
        )
        pages = {
            "Caption": self._caption_page(),
            "Slide": self._slide_page(controller),
            "Lines": self._lines_page(),
            "Question": self._question_page(),
            "Task": self._task_page(),
            "Slider": self._slider_page(),
            "Reading": self._reading_page(),
            "Notes": self._notes_page(),
            "Macros": self._macros_page(),
        }
        self._names = list(pages)
        for page in pages.values():
            self._stack.addWidget(page)
        self._tabs = SegmentedControl("Part of the step", dict(enumerate(pages)), self._open_page, kind="chip")
        self._tabs.set_value(0)
        set_scaled(self._stack.setFixedHeight, _PAGE_HEIGHT)
        panel.watch(_has_a_sketchs_slider, self._offer_the_slider_page)
        live_values = MenuButton("Live value…", self._fill_live_values, "Insert a number that follows the picture.")
        live_values.set_kind("chip")
        self._stack.currentChanged.connect(
            lambda index: live_values.setEnabled(self._names[index] in _WITH_LIVE_VALUES)
        )
        self._stack.currentChanged.connect(partial(self._make_room_for_the_reading, controller))
        top = row(self._tabs, self._problem, live_values, spacing=10)
        top.setStretch(1, 1)
        self.setLayout(row(_column(top, row(self._stack))))

    def _make_room_for_the_reading(self, controller: LessonController, index: int) -> None:
        """The pages for the question and the reading are taller, and the reading has a preview beside the picture."""
        is_reading = self._names[index] == "Reading"
        is_tall = is_reading or self._names[index] == "Question"
        set_scaled(self._stack.setFixedHeight, _TALL_PAGE_HEIGHT if is_tall else _PAGE_HEIGHT)
        controller.mode.set_reading_preview(is_reading)

    def focus_page(self, name: str) -> None:
        index = self._names.index(name)
        self._tabs.buttons[index].click()
        page = self._stack.widget(index)
        if page and (field := page.findChild(StepTextArea) or page.findChild(TextField)):
            field.setFocus()

    def _offer_the_slider_page(self, is_offered: bool) -> None:
        index = self._names.index("Slider")
        self._tabs.buttons[index].setVisible(is_offered)
        if not is_offered and self._stack.currentIndex() == index:
            self._tabs.set_value(0)
            self._stack.setCurrentIndex(0)

    def _fill_live_values(self, menu: QMenu) -> None:
        page = self._stack.currentWidget() or self
        field = last if isinstance(last := page.focusWidget(), StepTextArea) else page.findChild(StepTextArea)
        if field:
            holds_lines = self._names[self._stack.currentIndex()] == "Lines"
            fill_live_value_menu(menu, field, self._panel.context.state, holds_lines=holds_lines)

    def _open_page(self, index: int) -> None:
        """Show a page. After a click the focus moves into the page, but a keyboard user's focus stays on the tabs."""
        self._stack.setCurrentIndex(index)
        area = (page.focusProxy() or page.findChild(StepTextArea)) if (page := self._stack.currentWidget()) else None
        if area and not self._tabs.buttons[index].hasFocus():
            area.setFocus()

    def _caption_page(self) -> QWidget:
        def changes(_step: Step, text: str) -> Changes:
            if len(text) > (most := step_keys.MAX_CAPTION):
                self._panel.context.notify(f"A caption may have {most:,} characters. Shorten this one before saving.")
            return {"caption": text}

        example = r"Caption, such as:  A turn of {p-angle} is $e^{\theta k/2}$."
        caption, preview = StepTextArea("Caption of the step", example, _CAPTION_HELP), CaptionView(16)
        set_scaled(caption.setFixedHeight, 48)
        self._form("Caption", [caption], lambda step: (step.caption,), changes)
        self._panel.watch(_preview, preview.set_pieces)
        return _column(row(caption), row(preview))

    def _slide_page(self, controller: LessonController) -> QWidget:
        heading = text_field("Heading", "Heading")
        points = ListArea("Points", "Points, one on each line, such as:  Three **angles** give $R$", _POINTS_HELP)
        given = text_field("Points shown on arriving", "1", 44)
        self._form("Slide", [heading, points, given], slide_texts, slide_changes)
        image = StepImageButtons(self._panel, controller)
        options = _column(row(image), row(self._board_toggle(), STRETCH, label("Shown at first"), given))
        set_scaled(options.setFixedWidth, 330)
        page = as_widget(row(_column(row(heading), row(points)), options))
        page.setFocusProxy(heading)
        return page

    def _lines_page(self) -> QWidget:
        lines = StepTextArea(
            "Lines of the derivation", "ijk &= -1\nijkk &= -k  % multiply on the right by k", _LINES_HELP
        )
        given = text_field("Lines shown on arriving", "1", 44)

        def texts(step: Step) -> tuple[str, ...]:
            return "\n".join(map(line_text, step.lines)), given_text(step)

        self._form("Lines", [lines, given], texts, lines_changes)
        options = _column(row(self._board_toggle()), row(label("Shown at first"), STRETCH, given))
        set_scaled(options.setFixedWidth, 170)
        return as_widget(row(lines, options))

    def _board_toggle(self) -> Toggle:
        meaning = "Show the step’s words and image with no picture, panels or sliders."
        toggle = Toggle("Alone on the board", partial(self._try, lesson_edits.toggle_the_board), meaning)
        self._panel.watch(lesson_edits.is_alone_on_the_board, toggle.setChecked)
        return toggle

    def _question_page(self) -> QWidget:
        choices = ListArea("Choices", "The choices, one on each line.\nThe caption is the question.")
        replies = ListArea("Replies", "A reply to each choice, line by line", _REPLIES_HELP)
        hints = ListArea("Hints for the question", "Hints, one on each line")
        answer, why = (
            text_field("Number of the right choice", "", 44),
            StepTextArea("After the answer", "Shown after the answer"),
        )
        value, within = (
            text_field("Value to type", "such as dot(P, Q) or 120°"),
            text_field("Tolerance of the value", "", 64),
        )
        within.setToolTip(_WITHIN_HELP)
        kind = KindDropdown()
        fields: list[StepField] = [choices, answer, why, replies, hints, value, kind, within]
        self._form("Question", fields, exercise_texts.question_texts, exercise_texts.question_changes)
        typed = label("Or the student types the value of"), value, kind, label("within"), within
        areas = {"Choices": choices, "Replies": replies, "Hints": hints, "After the answer": why}
        titled = (_column(row(label(title)), row(area)) for title, area in areas.items())
        return _column(row(*titled), row(label("The right choice is number"), answer, *typed))

    def _slider_page(self) -> QWidget:
        name, unit = text_field("Name of the slider", "such as Angle θ"), text_field("Unit of the slider", "", 70)
        start, end = (
            text_field("Value at the left end", "0", 130),
            text_field("Value at the right end", "such as 120°", 130),
        )
        self._form("Slider", [name, start, end, unit], exercise_texts.slider_texts, exercise_texts.slider_changes)
        fields = row(label("Name"), name, label("from"), start, label("to"), end, label("unit"), unit)
        return _column(fields, row(label(_SLIDER_HELP)))

    def _task_page(self) -> QWidget:
        within = text_field("Within how many degrees", "", 52)
        check = text_field(
            "Equations that any solution fits", "If there are many solutions, their equation:  P i conj(P) = k"
        )
        why = text_field("After the solution", "Shown once it is solved")
        hints = ListArea("Hints for the task", "Hints, one on each line")
        self._form("Task", [within, check, why, hints], exercise_texts.task_texts, exercise_texts.task_changes)
        meaning = "Solve the task in the picture, and press this. The step itself stays as it starts."
        take = Button("This solves it", partial(self._try, _take_as_solution), meaning)
        removal = edits.combined(lesson_edits.change_step(goal=None), set_draft("Task", None))
        remove = Button("Remove the task", self._panel.edit_callback(removal))
        for widget in (within, check, why, hints, remove):
            self._panel.watch(lambda state: bool(state.step and state.step.goal), widget.setEnabled)
        solution = _column(row(take, label("within"), within, label("°"), STRETCH, remove), row(check), row(why))
        page = row(solution, hints)
        page.setStretch(0, 1)
        page.setStretch(1, 1)
        return as_widget(page)

    def _try(self, edit: Edit) -> None:
        try:
            self._panel.context.player.stop()
            self._panel.send(edit)
            self._problem.setText(_note_on(self._panel.context.state.step, self._panel.context.state.macros))
        except RotationError as error:
            self._problem.setText(sentence(error))

    def _macros_page(self) -> QWidget:
        macros = StepTextArea("Macros of the lesson", _MACROS_EXAMPLE)
        MacrosForm(self._panel, macros)
        return as_widget(row(macros))

    def _reading_page(self) -> QWidget:
        def changes(_step: Step, text: str) -> Changes:
            return {"reading": text_of(text, step_keys.MAX_READING)}

        reading = StepTextArea("Reading for students", _READING_EXAMPLE, _READING_EXAMPLE)
        self._form("Reading", [reading], lambda step: (step.reading,), changes)
        return as_widget(row(reading))

    def _notes_page(self) -> QWidget:
        notes = StepTextArea("Notes for the speaker", "For the speaker alone: what to ask, and the usual wrong answer.")
        self._form(
            "Notes", [notes], lambda step: (step.notes,), lambda _, text: {"notes": text_of(text, step_keys.MAX_NOTES)}
        )
        return as_widget(row(notes))
