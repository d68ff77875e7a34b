"""The card that describes one open log or map in the Recording workspace."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QSizePolicy, QVBoxLayout, QWidget

from quatviz.analysis import reports
from quatviz.topics.recording.data_edits import open_files
from quatviz.topics.recording.view_state import FileSource, RecordingView
from quatviz.ui.context import Context
from quatviz.ui.widgets.basic_widgets import as_widget, label, paragraph, row, set_name_and_tooltip
from quatviz.ui.widgets.buttons import Button, Dropdown
from quatviz.ui.widgets.flow_layout import FlowLayout
from quatviz.ui.widgets.theme import px, set_scaled

_NOTES_AT_FIRST = 2
"""How many notes are listed until the user asks for all."""


def _wrappable(text: str) -> str:
    """A zero-width space lets a long name wrap."""
    return text.replace("_", "_\u200b").replace("/", "/\u200b")


class FileCard(QWidget):
    """Shows a file's name, its tracks and the notes from reading it.

    A note that suggests another way to read the file has a button that does so.
    """

    def __init__(self, context: Context, index: int, *, in_full: bool, unfold: Callable[[bool], None]) -> None:
        super().__init__()
        self._context, self._index = context, index
        self._file, self._sources = open_files(context.state)[index], RecordingView.read(context.state).sources
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        set_scaled(self.setMaximumWidth, 780)
        notes = reports.notes_by_weight(self._file)
        listed = {
            note: note if in_full else reports.gist(note) for note in notes[: None if in_full else _NOTES_AT_FIRST]
        }

        name = label(reports.short_title(self._file), "pq"[index] if len(self._sources) > 1 else "ink", face="bold")
        set_name_and_tooltip(name, reports.title_of(self._file), str(self._file.path))
        self._top = FlowLayout()
        extent = reports.extent(self._file)
        self._add_to_top(name, *([] if self._file.map else [label(extent, "muted", 13)]), *self._track_choices())
        if list(map(reports.gist, notes[:_NOTES_AT_FIRST])) != notes:
            title = "Fewer notes" if in_full else f"All {len(notes)} notes" if len(notes) > 1 else "The whole note"
            self._add_to_top(
                Button(
                    title,
                    partial(unfold, not in_full),
                    "Show what was assumed, corrected or skipped when the file was read.",
                    "chip",
                )
            )

        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        set_scaled(column.setSpacing, 2)
        column.addLayout(self._top)
        if self._file.map:  # its phases may take several lines
            column.addLayout(_bullet_point(extent, []))
        for note, text in listed.items():
            column.addLayout(_bullet_point(text, self._offers(note), note))
        column.addStretch()

    def _add_to_top(self, *widgets: QWidget) -> None:
        for widget in widgets:
            set_scaled(widget.setFixedHeight, 24)
            self._top.addWidget(widget)

    def _read_as(self, other: FileSource) -> None:
        self._context.opener().load([*self._sources[: self._index], other, *self._sources[self._index + 1 :]])

    def _offers(self, note: str) -> list[Button]:
        source = self._sources[self._index]
        return [
            Button(title, partial(self._read_as, replace(source, offers=(*source.offers, title))), note, "chip")
            for title in (offer.title for offer in self._file.offers if offer.note == note)
        ]

    def _track_choices(self) -> list[QWidget]:
        file, source = self._file, self._sources[self._index]
        if len(file.tracks) < 2:
            return []

        def of_track(name: str) -> FileSource:
            return replace(source, track=name, offers=())

        title = "Track" if len(self._sources) == 1 else f"Track of the {('first', 'second')[self._index]} log"
        tracks = Dropdown(title, {name: name for name in file.tracks}, lambda name: self._read_as(of_track(name)))
        tracks.set_value(file.track)
        if len(self._sources) > 1:
            return [fixed_width_dropdown(tracks)]
        others = {name: name for name in file.tracks if name != file.track}
        load = self._context.opener().load
        second = Dropdown("Compare with a track", others, lambda name: load([source, of_track(name)]))
        second.setPlaceholderText("Compare tracks…")
        second.setCurrentIndex(-1)
        return [fixed_width_dropdown(tracks), fixed_width_dropdown(second)]


def _bullet_point(text: str, buttons: list[Button], whole: str = "") -> QLayout:
    """Return one entry of the list of notes. A single button stands beside the text, and several stand under it."""
    bullet, words = label("•", "muted", 13), paragraph(_wrappable(text), "ink")
    set_name_and_tooltip(words, "", whole if whole != text else "")
    line = row(bullet, words)
    line.setAlignment(bullet, Qt.AlignmentFlag.AlignTop)
    line.setStretch(1, 1)
    if len(buttons) < 2:
        for button in buttons:
            line.addWidget(button, 0, Qt.AlignmentFlag.AlignTop)
        return line
    both, under = QVBoxLayout(), FlowLayout()
    for button in buttons:
        under.addWidget(button)
    both.addLayout(line)
    both.addWidget(as_widget(under))
    return both


def fixed_width_dropdown(choice: Dropdown[str], width: int = 160) -> QWidget:
    """Fix a dropdown's width so that a long entry cannot widen its row, and return it.

    The list that drops down still shows each entry whole.
    """
    set_scaled(choice.setFixedWidth, width)
    choice.view().setMinimumWidth(min(choice.view().sizeHintForColumn(0) + px(24), px(700)))
    return choice
