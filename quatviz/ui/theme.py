"""The look of the window: one style sheet, made from a palette and a scale."""

from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from quatviz.model.settings import Theme
from quatviz.render.fonts import font
from quatviz.scene.palette import DARK, LIGHT, Palette

TEXT_SIZE = 15


@dataclass
class _Look:
    palette: Palette = LIGHT
    scale: float = 1.0


look = _Look()


def px(size: float) -> int:
    """A length that was designed for a 1366×768 screen."""
    return round(size * look.scale)


def colour(role: str) -> QColor:
    """Shared, so copy it before changing it."""
    return _colour(look.palette[role])


_colour = cache(QColor)


def apply(theme: Theme) -> None:
    system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    look.palette = DARK if theme == "dark" or (theme == "system" and system_dark) else LIGHT
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    sheet = _style_sheet(look.palette)
    if sheet != application.styleSheet():
        application.setFont(font(px(TEXT_SIZE)))
        application.setPalette(_qt_palette())
        application.setStyleSheet(sheet)


def _qt_palette() -> QPalette:
    roles, palette = QPalette.ColorRole, QPalette(colour("field"), colour("card"))
    for role, name in {
        roles.WindowText: "ink",
        roles.Text: "ink",
        roles.ButtonText: "ink",
        roles.Base: "card",
        roles.AlternateBase: "field",
        roles.Highlight: "accent",
        roles.Accent: "accent",
        roles.HighlightedText: "card",
        roles.PlaceholderText: "faint",
        roles.Link: "accent",
    }.items():
        palette.setColor(role, colour(name))
    for role in (roles.WindowText, roles.Text, roles.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, colour("faint"))
    return palette


def _style_sheet(c: Palette) -> str:
    radius = f"border-radius: {px(5)}px"
    inks = "\n".join(f'QLabel[ink="{role}"] {{ color: {code}; }}' for role, code in c.roles.items())
    return f"""
    {inks}
    #header {{ background: {c["card"]}; border-bottom: 1px solid {c["line"]}; }}
    #below {{ background: {c["stage"]}; }}
    #lesson {{ background: {c["card"]}; border-top: 1px solid {c["line"]}; }}
    #blank {{ background: black; }}
    QListWidget {{ background: {c["field"]}; border: 1px solid {c["line"]}; {radius}; }}
    QPushButton::menu-indicator {{ width: 0; }}
    #rule {{ background: {c["line"]}; }}
    QProgressBar {{ background: {c["line"]}; border: none; }}
    QProgressBar::chunk {{ background: {c["accent"]}; }}
    QScrollArea {{ border: none; }}

    QLineEdit, QPlainTextEdit, QSpinBox {{
        background: {c["field"]}; border: 1px solid {c["line"]}; {radius}; padding: 0 {px(3)}px;
        selection-background-color: {c["line"]}; selection-color: {c["ink"]};
    }}
    QLineEdit:focus, QPlainTextEdit:focus, QSpinBox:focus {{ border-color: {c["accent"]}; background: {c["card"]}; }}
    QLineEdit[wrong="true"] {{ border-color: {c["error"]}; color: {c["error"]}; }}

    QPushButton, QComboBox {{
        background: {c["card"]}; border: 1px solid {c["line"]}; {radius}; padding: 0 {px(9)}px;
        min-height: {px(26)}px; outline: none;
    }}
    QPushButton:hover, QComboBox:hover {{ background: {c["hover"]}; }}
    QPushButton:pressed {{ background: {c["line"]}; }}
    QPushButton:checked, QPushButton[kind="primary"] {{
        background: {c["accent"]}; border-color: {c["accent"]}; color: {c["card"]};
    }}
    QPushButton:checked[ink="p"] {{ background: {c["p"]}; border-color: {c["p"]}; }}
    QPushButton:checked[ink="q"] {{ background: {c["q"]}; border-color: {c["q"]}; }}
    QPushButton[kind="plain"] {{ padding: 0 {px(3)}px; }}
    QPushButton[kind="chip"] {{ padding: 0 {px(6)}px; min-height: {px(20)}px; font-size: {px(13)}px; }}
    QPushButton[kind="heading"] {{
        border-color: transparent; padding: 0; min-height: {px(22)}px; text-align: left; font-weight: 600;
    }}
    QPushButton[kind="item"] {{ border-color: transparent; text-align: left; min-height: {px(24)}px; }}
    QPushButton[kind="tab"] {{
        background: none; border: none; border-radius: 0; border-bottom: {px(3)}px solid transparent;
        color: {c["muted"]}; padding: 0 {px(13)}px; min-height: {px(33)}px; font-weight: 600;
    }}
    QPushButton[kind="tab"]:hover {{ color: {c["ink"]}; }}
    QPushButton[kind="tab"]:checked {{ color: {c["ink"]}; border-bottom-color: {c["accent"]}; }}
    QPushButton[place="first"], QPushButton[place="middle"] {{
        border-top-right-radius: 0; border-bottom-right-radius: 0; border-right: none;
    }}
    QPushButton[place="last"], QPushButton[place="middle"] {{
        border-top-left-radius: 0; border-bottom-left-radius: 0;
    }}
    QPushButton:disabled, QPushButton[kind="primary"]:disabled {{
        color: {c["faint"]}; background: {c["card"]}; border-color: {c["line"]};
    }}

    QComboBox {{ padding-right: {px(20)}px; combobox-popup: 0; }}
    QComboBox:focus {{ border-color: {c["accent"]}; }}
    QComboBox::drop-down {{ border: none; width: 0; }}
    QComboBox QAbstractItemView {{
        background: {c["card"]}; border: 1px solid {c["line"]}; outline: none;
        selection-background-color: {c["hover"]}; selection-color: {c["ink"]};
    }}
    QComboBox QAbstractItemView::item {{ min-height: {px(24)}px; padding: 0 {px(6)}px; }}

    QMenuBar {{ background: {c["card"]}; padding: 0 {px(6)}px; }}
    QMenuBar::item {{ padding: {px(2)}px {px(8)}px; {radius}; }}
    QMenu {{ background: {c["card"]}; border: 1px solid {c["line"]}; padding: {px(4)}px; }}
    QMenu::item {{ padding: {px(3)}px {px(22)}px {px(3)}px {px(10)}px; {radius}; }}
    QMenu::item:selected, QMenuBar::item:selected {{ background: {c["hover"]}; color: {c["ink"]}; }}
    QMenu::item:disabled {{ color: {c["faint"]}; }}
    QMenu::separator {{ height: 1px; background: {c["line"]}; margin: {px(4)}px {px(6)}px; }}

    /* The arrows of Qt's own file dialog are black in either theme. */
    QFileDialog QToolButton {{ background: {LIGHT["line"]}; {radius}; padding: {px(3)}px; }}

    QToolTip {{ background: {c["ink"]}; color: {c["card"]}; border: none; padding: {px(5)}px; }}
    #bubble {{ background: {c["accent"]}; color: {c["card"]}; {radius}; padding: {px(4)}px {px(6)}px; }}
    #bubble[wrong="true"] {{ background: {c["error"]}; }}

    QScrollBar {{ background: transparent; border: none; width: {px(10)}px; height: {px(10)}px; }}
    QScrollBar::handle {{ background: {c["line"]}; border-radius: {px(3)}px; margin: {px(2)}px; }}
    QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
    QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
    """
