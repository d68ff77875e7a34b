"""Exporting in a child process, so that the window stays responsive.

A thread would share the renderer's caches and Python's lock, and `multiprocessing` would run a user's script again.

The job is sent down the child's standard input, which then stays open:
closing it tells the child to stop. The child reports back in lines of JSON. The window owns the temporary file, so none
is left even if the child is killed.
"""

import _thread
import io
import json
import os
import pickle
import signal
import subprocess
import threading
import traceback
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Any, NamedTuple

from quatviz import topics
from quatviz.core.errors import RotationError
from quatviz.formats.atomic import replacing
from quatviz.lessons import film, movements
from quatviz.lessons.answers import AnswerPlace, has_answer
from quatviz.lessons.film import FilmFrame
from quatviz.model.state import State
from quatviz.model.topic_data import keep_data_of
from quatviz.reading.orientations import Offer
from quatviz.render.export.launching import launch, render_command
from quatviz.render.export.writers import (
    HANDOUTS,
    VIDEOS,
    ExportProgress,
    check_export,
    mesh_problems,
    skipped_steps,
    start_headless_qt,
    write,
)
from quatviz.render.pages.page import PageStyle

_REPORT = b"quatviz-export "
_SECONDS_TO_STOP = 1.0
FileWriter = Callable[[Sequence[Path], Callable[[str], None]], ExportProgress]
"""A function that writes to the given files, and calls its second argument with each warning. It must pickle."""


class ExportJob(NamedTuple):
    """What to export: a state or its whole lesson, and the style of the page."""

    state: State
    style: PageStyle
    whole_lesson: bool = False
    answers: AnswerPlace = "after"

    def frames(self, suffix: str) -> list[FilmFrame]:
        """Return the frames that the file format with this suffix needs."""
        state, lesson = self.state, self.state.lesson
        frames_of = partial(film.frames_of, moving=suffix in VIDEOS, answers=self.answers)
        if self.whole_lesson and lesson:
            return frames_of(lesson, range(len(lesson.steps)))
        # The picture on screen may show the answer, so the step is taken as it was written instead.
        hides_answer = self.answers == "none" and state.step and has_answer(state.step)
        if lesson and state.in_lesson and (suffix in HANDOUTS or hides_answer):
            return frames_of(lesson, range(state.step_index, state.step_index + 1))
        if suffix not in (*HANDOUTS, *VIDEOS):
            return [FilmFrame(state)]
        animation = topics.of(state).main_animation(state)
        if suffix in HANDOUTS:
            return [FilmFrame(state, movement=movements.played(state, animation))]
        if not animation:
            raise RotationError("nothing moves in this topic, so choose a still picture")
        return list(film.animation_frames(state, animation))


class _Packer(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        """An offer to read a file another way holds a closure, which cannot be sent. An export never takes one up."""
        return (Offer, (value.note, value.title, replace)) if isinstance(value, Offer) else NotImplemented


class _Child:
    """The window's handle on the child process. Two threads wait on its pipes, and touch nothing but bytes."""

    def __init__(self, drafts: Sequence[Path], writer: FileWriter) -> None:
        arrays: list[pickle.PickleBuffer] = []  # a long log is not copied on the window's thread
        _Packer(head := io.BytesIO(), 5, buffer_callback=arrays.append).dump((drafts, writer))
        message = head.getvalue(), arrays
        self.reports: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        self._has_begun = False
        self._process = launch(render_command("--for-the-window"), subprocess.STDOUT)
        self._sender = threading.Thread(target=self._send, args=(message,), daemon=True)
        self._sender.start()
        threading.Thread(target=self._listen, daemon=True).start()

    def _send(self, message: object) -> None:
        assert self._process.stdin
        with suppress(OSError):  # The child has ended, which `_listen` reports.
            pickle.dump(message, self._process.stdin, 5)
            self._process.stdin.flush()

    def _listen(self) -> None:
        assert self._process.stdout
        others: deque[str] = deque(maxlen=1)
        with self._process.stdout as lines:
            for line in lines:
                if line.startswith(_REPORT) and line.endswith(b"\n"):
                    self._has_begun = True
                    self.reports.put(tuple(json.loads(line.removeprefix(_REPORT))))
                elif line.strip():
                    others.append(line.decode(errors="replace").strip())
        self.reports.put(("gone", "".join(f", saying “{each}”" for each in others)))

    def stop(self) -> None:
        """End the process.

        If it has begun work it is asked to stop first, since it may have a video encoder to stop.
        """
        assert self._process.stdin
        if not self._has_begun:
            self._process.kill()
        self._sender.join()
        with suppress(OSError):
            self._process.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_SECONDS_TO_STOP)
        self._process.kill()
        self._process.wait()


def _write_job(suffix: str, job: ExportJob, drafts: Sequence[Path], note: Callable[[str], None]) -> ExportProgress:
    (draft,) = drafts
    frames = job.frames(suffix)
    for problem in (*mesh_problems(frames), *skipped_steps(frames, job.style)):
        note(problem)
    return write(draft, suffix, frames, job.style)


def export_in_child_process(path: Path, job: ExportJob, note: Callable[[str], None]) -> ExportProgress:
    """Export a state or its lesson as `write_in_child_process` does."""
    check_export(path, job.style)
    # A topic's data can be large, so it is sent only if it is on show. A lesson's steps bring their own.
    job = job._replace(state=keep_data_of(None if job.whole_lesson else job.state.topic, job.state))
    yield from write_in_child_process([path], partial(_write_job, path.suffix.lower(), job), note)


def write_in_child_process(paths: Sequence[Path], writer: FileWriter, note: Callable[[str], None]) -> ExportProgress:
    """Run the writer in a child process, and yield the fraction that is done without ever waiting for the child.

    `note` is called with each warning. Closing the generator cancels the work. No file is replaced until all are done.
    """
    with ExitStack() as files:
        child, share = _Child([files.enter_context(replacing(path)) for path in paths], writer), 0.0
        try:
            while True:
                match ("", None) if child.reports.empty() else child.reports.get():
                    case "share", share:
                        pass
                    case "note", text:
                        note(text)
                    case "written", _:
                        return
                    case "refused", text:
                        raise RotationError(text)
                    case "unwritable", (number, text):
                        raise OSError(number, text)
                    case "broken", trace:
                        raise RuntimeError(f"in the export’s process:\n{trace}")
                    case "gone", last_words:
                        raise RotationError(f"the export ended unexpectedly{last_words}")
                    case _:
                        yield share
        finally:
            child.stop()


def _report(kind: str, value: object = None) -> None:
    """Send a report to the window. It does not use sys.stdout, which is None in a program with no console."""
    with suppress(OSError):  # The window has closed, which `_await_the_end` notices.
        os.write(1, b"\n" + _REPORT + json.dumps((kind, value)).encode() + b"\n")


def _stop_once(*_: object) -> None:
    """Ctrl+C reaches both processes, and a second interrupt would break off the tidying up."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    raise KeyboardInterrupt


def _await_the_end(job_pipe: int) -> None:
    with suppress(OSError):
        os.read(job_pipe, 1)
    _thread.interrupt_main()


def _work(drafts: Sequence[Path], writer: FileWriter) -> None:
    start_headless_qt()
    with closing(writer(drafts, partial(_report, "note"))) as shares:
        for share in shares:
            _report("share", share)
    for draft in drafts:
        with draft.open("rb+") as written:  # here, so that the window need not wait for the disk
            os.fsync(written.fileno())


def serve() -> None:
    """Run as the child: read one job from standard input, export it, and end the process. This never returns."""
    with open(0, "rb", closefd=False) as job_pipe:
        head, arrays = pickle.load(job_pipe)
    drafts, writer = pickle.loads(head, buffers=arrays)
    try:
        signal.signal(signal.SIGINT, _stop_once)
        _report("share", 0.0)
        # On Windows, a read that waits on standard input blocks the loading of any library that looks at it.
        private = os.dup(0)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        threading.Thread(target=_await_the_end, args=(private,), daemon=True).start()
        _work(drafts, writer)
        # The window answers this report by closing the pipe, which must no longer be taken for a cancellation.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        _report("written")
    except KeyboardInterrupt:  # the window may be gone
        for draft in drafts:
            draft.unlink(missing_ok=True)
    except RotationError as error:
        _report("refused", str(error))
    except OSError as error:
        _report("unwritable", (error.errno, error.strerror or str(error)))
    except Exception:
        _report("broken", traceback.format_exc())
    finally:
        os._exit(0)
