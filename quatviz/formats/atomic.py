"""Writing a file so that it is either whole and new, or untouched."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft to write. It replaces `path` if the block succeeds, and is removed if not."""
    path = path.resolve()  # a link stays a link
    # Beside the target, since a rename is only atomic within one file system. Some writers need the suffix.
    draft = path.with_name(f".{os.urandom(4).hex()}.part{path.suffix}")
    draft.touch(exist_ok=False)
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        if draft.exists():
            draft.chmod(0o600)  # it may have copied a read-only mode, which stops Windows from removing it
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")
