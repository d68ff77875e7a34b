"""Asking for a file's name."""

import os
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget


def ask_where_to_save(parent: QWidget, title: str, suggestion: Path) -> Path | None:
    """The dialog adds the suffix itself, so that its warning about replacing a file is about the right one."""
    # Started from a desktop's menu, the working folder may be the root, or one of the system's.
    if not suggestion.is_absolute() and not os.access(Path.cwd(), os.W_OK):
        suggestion = Path.home() / suggestion
    dialog = QFileDialog(parent, title, str(suggestion), f"{suggestion.suffix[1:].upper()} (*{suggestion.suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suggestion.suffix)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen
