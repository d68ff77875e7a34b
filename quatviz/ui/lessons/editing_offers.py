"""Offers that lead an author back to work that they have left: unfinished text, or a picture that no step records."""

from quatviz.lessons import lesson_edits
from quatviz.lessons.unfinished import UnfinishedText, go_back_to, unfinished_in
from quatviz.model.drafts import Draft, SketchDraft
from quatviz.model.state import State
from quatviz.ui.context import ActionOffer, Context
from quatviz.ui.lessons.lesson_mode import LessonMode

FINISH = "Finish it"


def is_same_lesson(first: State, second: State) -> bool:
    """Return whether both states have the same lesson open, however it has been edited."""
    return bool(first.lesson and second.lesson and first.lesson.origin is second.lesson.origin)


class EditingOffers:
    """Posts the offers, and carries out those that the author accepts."""

    def __init__(self, context: Context, mode: LessonMode) -> None:
        self._context, self._mode = context, mode

    def offer_to_finish_the_first(self) -> None:
        """Offer to return to the first text that is not valid yet, if there is one."""
        if unfinished := unfinished_in(self._context.state):
            self.offer_to_finish(unfinished[0].draft)

    def offer_to_finish(self, draft: Draft | SketchDraft) -> None:
        """Offer to return to this draft, for as long as it stays unfinished."""

        def found_in(state: State) -> UnfinishedText | None:
            return next((item for item in unfinished_in(state) if item.draft is draft), None)

        def finish() -> None:
            if item := found_in(self._context.state):
                self.go_back_to(item)

        if item := found_in(self._context.state):
            place = "the sketch editor" if item.step_index is None else f"step {item.step_index + 1}"
            text = f"What you typed in {place} is unfinished."
            self._context.offer(ActionOffer(text, FINISH, finish, lambda state: found_in(state) is None))

    def go_back_to(self, item: UnfinishedText) -> None:
        """Show the step or the sketch that holds this unfinished text."""
        self._mode.set_writing(self._mode.writing or isinstance(item.draft, Draft))
        self._context.store.apply(go_back_to(item))
        if isinstance(item.draft, Draft):
            self._mode.page_wanted.emit(item.draft.page)
        else:
            self._context.notify("The sketch is on screen again. Edit the sketch… shows what you typed.")

    def offer_to_keep_the_picture(self, left: State) -> None:
        """If the picture of the step that was just left had been changed, offer to record that change in the step."""
        if lesson_edits.picture_changed(left, self._context.player.arrived):
            pictures = [step.state for step in lesson_edits.steps_of(self._context.state)]
            number = 1 + next(
                (at for at, each in enumerate(pictures) if left.step and each is left.step.state), left.step_index
            )
            keep = lesson_edits.keep_in_step(left)
            offer = ActionOffer(
                f"You had changed the picture of step {number}.",
                f"Keep that in step {number}",
                lambda: self._context.store.apply(keep),
                lambda state: not is_same_lesson(state, left),
            )
            self._context.offer(offer)
