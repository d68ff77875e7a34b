"""Opens, edits, saves and closes lessons, and asks before any unsaved work is lost.

A scene is a single picture that is saved as a lesson of one step.
"""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from quatviz import topics
from quatviz.core.errors import RotationError
from quatviz.formats.number_text import sentence
from quatviz.lessons import lesson_edits, lesson_file, resume_file, transition
from quatviz.lessons.captions import plain_title
from quatviz.lessons.course import next_lesson_name
from quatviz.lessons.disk_versions import DiskVersion
from quatviz.lessons.resume_file import ResumePoint
from quatviz.lessons.step_prompts import Prompt, prompts_of
from quatviz.lessons.unfinished import unfinished_in
from quatviz.model.drafts import SketchDraft
from quatviz.model.state import Lesson, State
from quatviz.render.step_problems import lesson_problems
from quatviz.topics.recording.view_state import RecordingView
from quatviz.ui.context import ActionOffer, Context
from quatviz.ui.dialogs import questions
from quatviz.ui.lessons.editing_offers import FINISH, EditingOffers, is_same_lesson
from quatviz.ui.lessons.image_input import ImageInput
from quatviz.ui.lessons.lesson_document import LessonDocument
from quatviz.ui.lessons.lesson_mode import LessonMode
from quatviz.ui.lessons.progress_tracker import ProgressTracker
from quatviz.ui.lessons.recovery import SafetyCopies
from quatviz.ui.lessons.saver import LessonSaver
from quatviz.ui.lessons.step_input import StepInput
from quatviz.ui.system.folders import config_folder, resume_file_path, unsaved_work_folder

_MOST_RECENT, _MOST_LISTED = 8, 5
_DISCARD = "Discard"


class LessonController(QObject):
    """Carries out the commands that concern lessons and scenes."""

    answer_field_wanted = Signal(bool)
    """Asks the field for a typed answer to take the focus or, with true, to have its text marked."""

    def __init__(
        self, parent: QWidget, context: Context, mode: LessonMode, first_state: State, recent: tuple[str, ...]
    ) -> None:
        """Create the controller. `first_state` is what the window opened on, and the state may have changed since."""
        super().__init__(parent)
        self._parent, self._context, self.mode, self.recent = parent, context, mode, recent
        self._own = self._seen = first_state
        self.own_display = first_state.display
        """The user's own display settings. A lesson or a scene overrides them only while it is open."""
        self.recovery = SafetyCopies(unsaved_work_folder())
        self.images = ImageInput(context, unsaved_work_folder())
        self.tracker = ProgressTracker(context, config_folder())
        self.document = LessonDocument(parent, context, self.recovery, lambda: self.mode.writing)
        self.document.conflicted.connect(self._offer_to_resolve_the_conflict)
        self.document.reloaded.connect(self._look_for_the_files_of_the_steps)
        self._offers = EditingOffers(context, mode)
        self._saver = LessonSaver(parent, context, self.document)
        self._saver.saved.connect(self.remember)
        self._saver.left_unfinished.connect(self._offers.offer_to_finish_the_first)
        self.step_input = StepInput(self, context, lambda: stored.path if (stored := self.document.stored) else None)
        self.step_input.inserted.connect(self._steps_inserted)

    @property
    def unsaved(self) -> bool:
        """Whether there is any work that has not been saved, including unfinished text."""
        return self.document.unsaved

    @property
    def is_built_in(self) -> bool:
        return bool((stored := self.document.stored) and stored.path is None)

    def open(self, lesson: Lesson, path: Path | None = None, *, index: int = 0) -> bool:
        """Open a lesson that was read from `path`, at the step with this index.

        Return false if the user chose to keep their unsaved work instead.
        """
        if not self.may_discard():
            return False
        self.document.store(lesson, path, lesson.source)
        self._show(lesson, index=index)
        if path:
            self.remember(path)
        return True

    def _show(self, lesson: Lesson, sketch_drafts: tuple[SketchDraft, ...] = (), index: int = 0) -> None:
        self.mode.set_writing(False)
        self._context.clear_error("opening")

        def opened(state: State) -> State:
            state = replace(lesson_edits.opened(lesson, index)(state), sketch_drafts=sketch_drafts)
            state = self.with_the_route(state)
            return lesson_edits.without_saved_sketch_drafts(state, lesson)

        self._context.store.apply(opened)
        if lesson.steps and lesson.steps[index].play:
            self._context.go_to_step(index)
        self._look_for_the_files_of_the_steps()

    def with_the_route(self, state: State) -> State:
        """Return the state with the student's chosen route in it, if a built-in lesson is open."""
        if not (state.lesson and state.lesson.built_in):
            return state
        return replace(state, transient=replace(state.transient, route=self.tracker.store.read().route))

    def _look_for_the_files_of_the_steps(self, indices: range | None = None) -> None:
        """Report the problems of these steps, or of all, and start reading their logs."""
        lesson, steps = self._context.state.lesson, lesson_edits.steps_of(self._context.state)
        indices = indices or range(len(steps))
        pictures = [steps[index].state for index in indices]
        if lesson and not lesson.built_in and (problems := lesson_problems(lesson, indices)):
            self._context.report_error("\n".join(problems[:_MOST_LISTED]), "opening")
        for mesh in {picture.mesh for picture in pictures if picture.mesh}:
            if mesh.problem:
                self._context.report_error(mesh.problem, "opening")
        if named := [
            RecordingView.read(picture).sources for picture in pictures if RecordingView.read(picture).sources
        ]:
            # This is imported late, so that start-up does not load the Recording workspace.
            from quatviz.topics.recording import lesson_files

            lesson_files.read_ahead(named)

    def open_sketch(self) -> None:
        """Leave the course page, and open the topic in which users draw their own sketch."""
        self.mode.set_browsing(False)
        self._context.navigate(topics.open_topic("sketch"))

    def new_lesson(self) -> None:
        """Start an empty lesson from the user's own picture, with nothing left over from another lesson."""
        state, own = self._context.state, replace(self._own, display=self.own_display)
        if state.lesson and not self.may_discard():
            return
        self._show(Lesson(), () if state.lesson else state.sketch_drafts)
        if state.in_lesson:
            picture = lesson_edits.close_lesson(own)(state)
            self._context.store.amend(lambda now: replace(picture, lesson=now.lesson))
        self.mode.set_writing(True)

    def open_built_in(self, name: str) -> None:
        self.open(lesson_file.built_in(name))

    def open_next(self) -> None:
        if name := next_lesson_name(self._context.state):
            self.open_built_in(name)

    def act_on(self, prompt: Prompt) -> None:
        """Do what a button under the caption says."""
        context, typed = self._context, self._context.state.progress.typed
        match prompt.action:
            case int(choice):
                context.answer(choice)
            case "type" | "check":
                self.answer_field_wanted.emit(prompt.action == "check")
            case "use degrees" if typed:
                context.submit_answer(typed.in_degrees)
            case "hint":
                context.store.apply(transition.next_hint)
            case "answer":
                context.show_answer()
            case "solution":
                context.show_solution()
            case "next lesson":
                self.open_next()

    def press(self, key: str) -> None:
        """Act on the prompt under the caption that shows this key, if there is one."""
        if prompt := self.prompt_with_key(key):
            self.act_on(prompt)

    def prompt_with_key(self, key: str) -> Prompt | None:
        return next((prompt for prompt in prompts_of(self._context.state) if prompt.key == key), None)

    def add_step(self) -> None:
        """Add the current picture to the lesson as a new step, and open the editor at its caption."""
        state, was_as_built_in = self._context.state, self.is_built_in and not self.unsaved
        self.mode.set_writing(True)
        try:
            self._context.store.apply(lesson_edits.add_step(topics.of(state).presented_controls(state)))
        except RotationError as error:
            self._context.report_error(sentence(error), "writing")
            return
        self._context.clear_error("writing")
        if state.lesson and was_as_built_in:
            self._context.notify(
                f"The step was added to “{plain_title(state)}”. Lessons › Write a new lesson starts one of your own."
            )
        self.mode.page_wanted.emit("Caption")

    def _steps_inserted(self, indices: range, earlier: State) -> None:
        if self.mode.writing:
            self._offers.offer_to_keep_the_picture(earlier)
        else:
            self.mode.set_writing(True)
        self._look_for_the_files_of_the_steps(indices)

    def open_file(self, path: Path) -> None:
        """Open the lesson file at `path`, or report why it cannot be opened."""
        try:
            lesson, had_unsaved_work = lesson_file.load(path), self.unsaved
            if self.may_discard():
                if had_unsaved_work:  # it may just have been saved to this very file
                    lesson = lesson_file.load(path)
                self.document.store(lesson, path, lesson.source)
                self._show(lesson)
                self.remember(path)
        except RotationError as error:
            self._context.report_error(f"{error}.", "opening")

    def recovery_offer(self, copy: Path, text: str = "A lesson was not saved last time.") -> ActionOffer:
        """Return an offer to recover the unsaved work in the safety copy at `copy`."""

        def is_obsolete(state: State) -> bool:
            return bool(state.lesson and self.recovery.is_recovered(state.lesson.origin))

        return ActionOffer(text, "Recover it", lambda: self.recover(copy), is_obsolete)

    def recover_the_newest(self) -> None:
        """Recover the newest safety copy that no window is using, or say that there is none."""
        if abandoned := self.recovery.newest_abandoned():
            self.recover(abandoned[1])
        else:
            self._context.notify("There is no unsaved work to recover.")

    def recover(self, copy: Path) -> None:
        if not self.may_discard():
            return
        try:
            work = self.recovery.adopt(copy)
        except RotationError as error:
            self._context.report_error(f"The work was not recovered. {sentence(error)}", "opening")
            return
        if work.path:
            with suppress(RotationError):  # the lesson then has no file, and Save asks for one
                saved = DiskVersion(work.saved_text).lesson(work.path)
                self.document.store(replace(saved, origin=work.lesson.origin), work.path, work.saved_text)
        self._show(work.lesson, work.sketch_drafts)
        if not work.lesson.steps:
            self.mode.set_writing(True)
        self._offers.offer_to_finish_the_first()

    def close(self) -> None:
        """Close the lesson, after asking about unsaved work, and restore the user's own picture."""
        if self.may_discard():
            self.mode.set_writing(False)
            self._context.store.apply(lesson_edits.close_lesson(replace(self._own, display=self.own_display)))

    def last_time(self) -> ResumePoint:
        """Return what is open now, in the form that is saved when the application quits."""
        state, stored, name = self._context.state, self.document.stored, ""
        if stored:
            name = str(stored.path) if stored.path else stored.lesson.built_in
        return ResumePoint(state, replace(self._own, display=self.own_display), name, state.step_index)

    def save_last_time(self) -> None:
        """Save what is open now, so that it can be resumed at the next start. This may raise OSError."""
        resume_file.save(self.last_time(), resume_file_path())

    def resume_last_time(self) -> ResumePoint | None:
        """Restore what was open at the last quit, and return it. Return None if nothing was restored."""
        if not (last := resume_file.load(resume_file_path())):
            self._context.notify("There is no earlier work to pick up.")
        return last if last and self.resume(last) else None

    def resume(self, last: ResumePoint) -> bool:
        """Restore what was open at the last quit. Return false if the user chose to keep their unsaved work instead."""
        if not self.may_discard():
            return False
        lesson, index = None, 0
        try:
            if last.lesson:
                lesson = lesson_file.find(last.lesson)
                index = min(max(last.step_index, 0), len(lesson.steps) - 1)
                self.document.store(lesson, None if lesson.built_in else Path(last.lesson), lesson.source)
            self._context.clear_error("opening")
        except RotationError as error:
            self._context.report_error(
                f"The picture was restored, but its lesson could not be opened. {sentence(error)}", "opening"
            )
        self.mode.set_writing(False)
        progress = lesson.steps[index].start if lesson else last.picture.progress

        def resumed(state: State) -> State:
            at_the_step = lesson_edits.at_step(state, lesson, index) if lesson else replace(state, lesson=None)
            return replace(last.resumed(at_the_step), lesson=lesson, step_index=index, progress=progress)

        self._context.store.apply(lambda state: self.with_the_route(resumed(state)))
        self._look_for_the_files_of_the_steps()
        if lesson and not lesson.is_scene:
            self._own = last.own
        return True

    def save(self, *, ask: bool = False) -> bool:
        """Save the lesson, or the picture as a scene if no lesson is open, and return whether it was saved.

        With `ask`, always ask for a file name.
        """
        if self._context.state.lesson is None and not self.mode.writing:
            return self.save_scene()
        return self._saver.save_lesson(Path(self.folder), ask=ask)

    def save_scene(self) -> bool:
        """Ask for a file name, save the picture there as a scene, and return whether it was saved."""
        return self._saver.save_scene(Path(self.folder))

    def may_discard(self) -> bool:
        """Ask about any unsaved work. Return true once all of it has been saved, or the user has let it go."""
        lesson = self._context.state.lesson
        if not self._all_is_saved_or_discarded():
            return False
        if lesson:
            self.recovery.release(lesson.origin)
        return True

    def _all_is_saved_or_discarded(self) -> bool:
        if self.document.has_changes_to_save:
            kind = "scene" if self.document.is_scene else "lesson" if self._context.state.lesson else "sketch"
            answer = questions.choose(self._parent, f"Save the changes to the {kind}?", ("Save", _DISCARD))
            if answer == _DISCARD:
                return True
            if answer is None or not self.save():
                return False
        if not (unfinished := unfinished_in(self._context.state)):
            return True
        listed = "\n".join(item.description for item in unfinished[:_MOST_LISTED])
        if len(unfinished) > _MOST_LISTED:
            listed += f"\nThere are {len(unfinished)} unfinished places in all."
        question = f"Some of what you typed cannot be saved as it is.\n\n{listed}"
        answer = questions.choose(self._parent, question, (FINISH, _DISCARD))
        if answer == FINISH:
            self._offers.go_back_to(unfinished[0])
        return answer == _DISCARD

    def shut_down(self) -> None:
        """Stop watching the lesson's file, remove this window's safety copy, and save the student's place."""
        self.tracker.store.save_if_changed()
        self.document.shut_down()

    @property
    def folder(self) -> str:
        """The folder of the most recent file, or "" if there is none."""
        return str(Path(self.recent[0]).parent) if self.recent else ""

    def remember(self, path: Path) -> None:
        """Put `path` at the top of the list of recent files."""
        self.recent = tuple(dict.fromkeys((str(path.absolute()), *self.recent)))[:_MOST_RECENT]

    def state_changed(self) -> None:
        """Follow the store. This must be called after every change of the state."""
        before, state = self._seen, self._context.store.own_state
        if state is before:  # Only a live sample has changed.
            return
        self._seen = state
        if self.mode.browsing and state != before:
            # Leave the course page, so that the user sees the change.
            self.mode.browsing = False
        if state.lesson is None:
            self.own_display = state.display
        if state.lesson is None or self.document.is_scene:
            self._own = state
        self.tracker.follow(state, self.document.stored.lesson if self.document.stored and self.is_built_in else None)
        if before.lesson and not is_same_lesson(before, state):
            self._lesson_left(before, before.lesson)
        elif self.mode.writing and before.step and state.step_index != before.step_index:
            if before.step.drafts:
                self._offers.offer_to_finish(before.step.drafts[0])
            if state.lesson is before.lesson:
                self._offers.offer_to_keep_the_picture(before)
        self.document.state_changed(before)

    def _lesson_left(self, before: State, lesson: Lesson) -> None:
        """Keep the safety copy of a recovered lesson, because undo can close that lesson without any question."""
        self._context.clear_error("reloading")
        if self.recovery.is_recovered(lesson.origin):
            self.document.keep_copy_of(before)
            copy = self.recovery.put_back(lesson.origin)
            self._context.offer(self.recovery_offer(copy, "The recovered lesson is not saved yet."))

    def _offer_to_resolve_the_conflict(self) -> None:
        stored = self.document.stored
        assert stored and stored.path
        text = f"{stored.path.name} has changed on disk, and you have unsaved edits here."
        self._context.offer(
            ActionOffer(text, "Choose a version…", self.save, lambda _: self.document.stored is not stored)
        )
