"""The experiment that the state describes, and a thread for runs that are too long for one frame."""

import threading

from quatviz.core.experiment import BLOCK, Experiment, Tally
from quatviz.model import edits
from quatviz.model.state import State
from quatviz.model.store import Store

QUICK_PAIRS = BLOCK


def experiment_of(state: State) -> Experiment:
    return Experiment(state.controls.seed, state.symmetry)


def tally_of(state: State) -> Tally:
    """Of as many of the wanted pairs as are known by now."""
    experiment, wanted, known = experiment_of(state), state.controls.pairs, state.fleeting.tally
    if known and known.experiment == experiment and QUICK_PAIRS < known.count <= wanted:
        return known
    return experiment.tally(min(wanted, QUICK_PAIRS))


def is_running(state: State) -> bool:
    on_show = state.page == "crowd"
    return on_show and state.controls.pairs > QUICK_PAIRS and tally_of(state).count < state.controls.pairs


def finished(state: State) -> State:
    """With the run done here and now, for an export."""
    return edits.fleeting(tally=experiment_of(state).tally(state.controls.pairs))(state) if is_running(state) else state


def stopped(state: State) -> State:
    return edits.controls(pairs=tally_of(state).count)(state)


class Runner:
    """Keeps one thread working toward what the state wants. Only the owner's thread touches the store."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._goal: tuple[Experiment, int] | None = None
        self._thread: threading.Thread | None = None
        self._cancelled = threading.Event()
        self._latest: Tally | None = None

    def follow(self) -> bool:
        """Start, change or stop the run to suit the state. Returns whether one is going."""
        state = self._store.state
        goal = (experiment_of(state), state.controls.pairs) if is_running(state) else None
        if goal != self._goal:
            self.cancel()
            self._goal = goal
            if goal:
                self._thread = threading.Thread(target=self._work, args=(tally_of(state), goal[1]), daemon=True)
                self._thread.start()
        return goal is not None

    def publish(self) -> None:
        if latest := self._latest:
            self._store.amend(edits.fleeting(tally=latest))

    def cancel(self) -> None:
        if self._thread:
            self._cancelled.set()
            self._thread.join()  # at most one block away
            self._cancelled.clear()
        self._goal = self._thread = self._latest = None

    def _work(self, start: Tally, count: int) -> None:
        for self._latest in start.experiment.tallies(count, start):
            if self._cancelled.is_set():
                return
