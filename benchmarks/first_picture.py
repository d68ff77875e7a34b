"""Ending a process at its first picture, with its peak memory."""

import os
from pathlib import Path


def report_and_exit() -> None:
    """The process reports it itself, since the figure that wait4 gives starts from the parent's own."""
    print(1024 * int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]), flush=True)
    os._exit(0)
