"""Prints the seconds that an edit takes in pytransform3d's editor. It needs PyQt5, so it runs in its own process."""

import itertools

import numpy as np
from PyQt5.QtWidgets import QApplication, QMainWindow
from pytransform3d.editor import TransformEditor
from pytransform3d.transform_manager import TransformManager

from benchmarks.timing import medians

if __name__ == "__main__":
    transforms = TransformManager()
    transforms.add_transform("body", "world", np.eye(4))
    editor = TransformEditor(transforms, "world", window_size=(1366, 768), figsize=(7.2, 6.2))
    QMainWindow.show(editor)  # its own show() would run the event loop
    slider, calls = editor.frame_editor.sliders[5], itertools.count()

    def edit() -> None:
        slider.setValue(10 + next(calls))
        QApplication.processEvents()

    medians(edit)
    print(medians(edit, rounds=30)[0])
