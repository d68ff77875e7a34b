"""Binds the fields of the editor's pages to the open step."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject

from quatviz.core.errors import RotationError
from quatviz.formats.latex.macros import Macros
from quatviz.formats.toml_values import BadKey
from quatviz.lessons import lesson_edits
from quatviz.lessons.unfinished import set_draft
from quatviz.model import edits
from quatviz.model.drafts import Draft
from quatviz.model.state import Edit, State, Step
from quatviz.ui.lessons.exercise_texts import Changes
from quatviz.ui.lessons.step_fields import StepField, StepTextArea
from quatviz.ui.widgets.input_fields import TextField
from quatviz.ui.widgets.panel import Panel


class StepForm(QObject):
    """Binds the fields of one page to some keys of the open step. Text that is not valid is kept as a draft."""

    def __init__(
        self,
        panel: Panel,
        page: str,
        fields: Sequence[StepField],
        texts: Callable[[Step], tuple[str, ...]],
        changes: Callable[..., Changes],
    ) -> None:
        super().__init__(panel)
        self._panel, self._page, self._fields, self._texts, self._changes = panel, page, fields, texts, changes
        self._sent: object = None
        for field in fields:
            (field.textEdited if isinstance(field, TextField) else field.textChanged).connect(
                partial(self._typed, field)
            )
        panel.watch(self._read, self._show)

    def _read(self, state: State) -> tuple[int, tuple[str, ...]]:
        if not (step := state.step):
            return 0, ("",) * len(self._fields)
        draft = next((draft for draft in step.drafts if draft.page == self._page), None)
        written = self._written(state, step)
        # A draft in the safety copy of an earlier release lacks the fields that were added since.
        return state.step_index, draft.texts + written[len(draft.texts) :] if draft else written

    def _written(self, _state: State, step: Step) -> tuple[str, ...]:
        return self._texts(step)

    def _edit_for(self, step: Step, texts: tuple[str, ...]) -> Edit:
        return lesson_edits.change_step(**self._changes(step, *texts))

    def _typed(self, field: StepField, _text: str = "") -> None:
        if not (step := self._panel.context.state.step):
            return
        texts = tuple(each.text() for each in self._fields)
        try:
            edit = edits.combined(self._edit_for(step, texts), set_draft(self._page, None))
        except RotationError as error:
            problem = str(error.problem if isinstance(error, BadKey) else error)
            edit = set_draft(self._page, Draft(self._page, texts, problem))
        self._panel.send(edit, field.gesture)
        self._sent = self._read(self._panel.context.state)

    def _show(self, shown: tuple[int, tuple[str, ...]]) -> None:
        if shown != self._sent:  # what was just typed stays as it was typed
            self._sent = None
            for field, text in zip(self._fields, shown[1], strict=True):
                field.show_text(text)


class MacrosForm(StepForm):
    """Binds a field to the macros, which belong to the whole lesson. Only a draft of them is kept with the step."""

    def __init__(self, panel: Panel, field: StepTextArea) -> None:
        super().__init__(panel, "Macros", [field], lambda _: (), dict)

    def _written(self, state: State, _step: Step) -> tuple[str, ...]:
        return (state.macros.preamble,)

    def _edit_for(self, _step: Step, texts: tuple[str, ...]) -> Edit:
        return lesson_edits.set_macros(Macros.from_preamble(texts[0]))
