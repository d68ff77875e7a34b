"""The list of a workspace's topics, and the open topic's controls."""

from quatviz.model import edits
from quatviz.model.state import State
from quatviz.model.topics import TOPICS
from quatviz.scene import topics
from quatviz.ui.context import Context
from quatviz.ui.knobs import Knobs
from quatviz.ui.panel import Panel
from quatviz.ui.theme import px
from quatviz.ui.widgets.buttons import Button, ListChoice
from quatviz.ui.widgets.text import STRETCH, paragraph, row


class TopicListPanel(Panel):
    def __init__(self, context: Context, workspace: str) -> None:
        super().__init__(context, "Topics")
        titles = {name: f"{number}   {title}" for number, (name, title) in enumerate(TOPICS[workspace].items(), 1)}
        choice = ListChoice("Topic", titles, lambda name: context.go(edits.open_topic(workspace, name)))
        self.column.setContentsMargins(px(8), px(6), px(8), px(6))
        self.column.addWidget(choice)
        self.watch(lambda state: state.controls.topic_of(workspace), choice.set_value)


class TopicControlsPanel(Panel):
    """A topic's controls are built when it is first opened."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "This topic")
        self._summary = paragraph(size=14)
        self._example = Button(
            "Show a telling case", self._show_example, "It changes P and Q. Undo brings them back.", "chip"
        )
        self.column.addWidget(self._summary)
        self.column.addLayout(row(self._example, STRETCH))
        self._knobs: dict[str, Knobs] = {}

    def open(self, state: State) -> None:
        name, topic = state.page, topics.open_topic(state)
        self._summary.setText(topic.summary)
        self._example.setVisible(topic.example is not None)
        if name not in self._knobs:
            self._knobs[name] = Knobs(self.context, topic.knobs)
            self.column.addWidget(self._knobs[name])
        for each, knobs in self._knobs.items():
            knobs.setVisible(each == name)

    def _show_example(self) -> None:
        if example := topics.open_topic(self.context.state).example:
            self.send(example)

    def show_state(self, state: State) -> None:
        self._knobs[state.page].show_state(state)
