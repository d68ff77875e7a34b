"""Shows notices, errors, offers and the paste strip without moving anything else in the window."""

from functools import partial

from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtWidgets import QBoxLayout, QVBoxLayout, QWidget

from quatviz.model.state import State
from quatviz.ui.context import ActionOffer, Context
from quatviz.ui.lessons.presenter import Presenter
from quatviz.ui.panels.paste_strip import PasteStrip
from quatviz.ui.shell import native_overlay
from quatviz.ui.shell.header import Header
from quatviz.ui.shell.message_cards import OfferCard, ProblemCard
from quatviz.ui.widgets.basic_widgets import set_style_property
from quatviz.ui.widgets.scroll_area import ScrollArea
from quatviz.ui.widgets.theme import px

_NOTICE_MS, _NOTICE_WHILE_PRESENTING_MS = 12_000, 4000
_WIDEST, _MARGIN = 720, 8


def _has_headings(state: State) -> bool:
    return state.topic != "explore" or state.display.layout == "side-by-side"


class MessageOverlay(ScrollArea):
    """A stack of message cards over the top of the picture.

    A notice or an offer goes in the header if it fits there.
    """

    def __init__(self, context: Context, window: QWidget, header: Header, presenter: Presenter) -> None:
        self._column = QVBoxLayout()
        self._column.setContentsMargins(1, 1, 1, 1)
        self._column.setSpacing(1)
        super().__init__(self._column, window)
        set_style_property(self.content, "objectName", "tray")
        self.content.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.hide()
        self._context, self._header, self._presenter, self._picture = context, header, presenter, QRect()
        self._over_headings = _has_headings(context.state)
        self.problems: dict[str, ProblemCard] = {}
        self.paste_strip, self._offer, self._notice = PasteStrip(context), OfferCard(context), header.notice
        self._notice.setObjectName("card")
        self._offered_while_presenting = self._noticed_while_presenting = self._is_lifted = self._over_cards = False
        for card in (self.paste_strip, self._offer, self._notice):
            self._column.addWidget(card)
            card.hide()
        self._expiry = QTimer(self, singleShot=True)
        self._expiry.timeout.connect(partial(self._notify, ""))
        self.paste_strip.changed.connect(self._follow_the_strip)
        self.size_hint_changed.connect(self._place)
        presenter.changed.connect(self._offer.withdraw_if_obsolete)
        presenter.changed.connect(self._follow_the_presenter)
        context.store.subscribe(self._follow_the_picture)
        messages = context.messages
        messages.notice_posted.connect(self._notify)
        messages.error_reported.connect(self._report_error)
        messages.error_cleared.connect(self._withdraw)
        messages.error_cleared.connect(self._offer.withdraw_if_obsolete)
        messages.offer_changed.connect(self._take_offer)
        messages.dismissed.connect(self._dismiss_all)

    def place_over(self, parent: QWidget, picture: QRect) -> None:
        self._picture = picture.translated(parent.mapTo(parent.window(), QPoint()))
        self._arrange()

    def make_way(self, *, for_cards: bool) -> None:
        """Hide messages about the picture while the course page or the overview is shown, where they would cover a
        card.
        """
        self._over_cards = for_cards
        if for_cards:
            self.paste_strip.dismiss()
        self._arrange()

    def _notify(self, text: str) -> None:
        self._notice.setText(text)
        self._noticed_while_presenting = self._presenter.active
        if text:
            self._expiry.start(_NOTICE_WHILE_PRESENTING_MS if self._presenter.active else _NOTICE_MS)
        self._arrange()

    def _follow_the_presenter(self) -> None:
        """Take down a notice from before the presentation, such as "Saved", which is not meant for the audience."""
        if self._presenter.active and not self._noticed_while_presenting:
            self._notify("")
        else:
            self._arrange()

    def _report_error(self, text: str, operation: str) -> None:
        if operation not in self.problems:
            self.problems[operation] = ProblemCard(partial(self._withdraw, operation))
            self._append(self.problems[operation])
        self.problems[operation].message.setText(text)
        self._notify("")  # an earlier “Saved” would now mislead

    def _withdraw(self, operation: str) -> None:
        if card := self.problems.pop(operation, None):
            self._column.removeWidget(card)
            card.hide()
            card.deleteLater()
            self._place()

    def _dismiss_all(self) -> None:
        for operation in list(self.problems):
            self._withdraw(operation)
        self.paste_strip.dismiss()
        self._notify("")

    def _take_offer(self, offers: list[ActionOffer | None]) -> None:
        """Show an offer.

        An offer that was made before a presentation began stays hidden until the presentation ends.
        """
        self._offered_while_presenting = self._presenter.active
        self._offer.show_offer(*offers)
        self._arrange()

    def _follow_the_picture(self) -> None:
        if self._over_headings != _has_headings(self._context.state):
            self._over_headings = not self._over_headings
            self._arrange()

    def _follow_the_strip(self) -> None:
        if self.paste_strip.has_words and self.paste_strip.isHidden():
            self._append(self.paste_strip)
        self.paste_strip.setVisible(self.paste_strip.has_words)
        self._place()

    def _append(self, card: QWidget) -> None:
        """Add a card under the others, so that their buttons do not move, but above the short-lived notice."""
        self._column.removeWidget(card)
        self._column.insertWidget(self._column.indexOf(self._notice), card)
        card.show()

    def _arrange(self) -> None:
        room, presenting = self._header.room, self._presenter.active
        spare = 0 if presenting else room.width()
        offer = self._offer.offer
        waits = (presenting and not self._offered_while_presenting) or (self._over_cards and offer and offer.declinable)
        is_too_wide = self._offer.width_in_a_line > spare
        # An invitation may not cover the picture's headings, so a narrow header holds its button alone.
        button_alone = bool(offer and is_too_wide and offer.is_invitation and self._over_headings)
        width = self._offer.width_of_the_button if button_alone else self._offer.width_in_a_line
        fits = width <= spare
        has_offer = bool(offer and not waits and (fits or not button_alone))
        if has_offer:
            self._offer.set_compact(fits, button_alone=button_alone)
            self._move_card(self._offer, in_header=fits)
            if fits:
                spare -= width + px(12)
        if self._notice.text():
            self._notice.setMargin(0)
            fits = spare > px(100) and self._notice.heightForWidth(spare) <= room.height()
            self._notice.setMargin(0 if fits else px(_MARGIN))
            self._move_card(self._notice, in_header=fits)
        self._offer.setVisible(has_offer)
        self._notice.setVisible(bool(self._notice.text()))
        self._place()

    def _move_card(self, part: QWidget, *, in_header: bool) -> None:
        line = self._header.room.layout()
        assert isinstance(line, QBoxLayout)
        if in_header and line.indexOf(part) < 0:
            line.insertWidget(0 if part is self._notice else -1, part, int(part is self._notice))
        elif not in_header and (part.isHidden() or self._column.indexOf(part) < 0):
            self._append(part)

    def _place(self) -> None:
        if self._column.isEmpty() or (self._presenter.blank and self._presenter.audience_sees_window):
            self.hide()
            return
        if not self._is_lifted:
            self._is_lifted = True
            native_overlay.raise_above_opengl(self)
        room = self._picture.adjusted(px(_MARGIN), px(_MARGIN), -px(_MARGIN), -px(_MARGIN))
        width = min(room.width(), px(_WIDEST))
        self.setGeometry(room.center().x() - width // 2, room.y(), width, min(self.height_at(width), room.height()))
        self.show()
        self.raise_()
        if native := self.windowHandle():
            # Qt believes that the overlay is still on top, but the view may have been shown again since.
            native.raise_()
