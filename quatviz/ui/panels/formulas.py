"""The formulas under the picture."""

from quatviz.scene import pages
from quatviz.scene.topics.base import Formulas
from quatviz.ui.context import Context
from quatviz.ui.panel import Panel
from quatviz.ui.theme import px
from quatviz.ui.widgets.formula import FormulaBlock


class FormulasPanel(Panel):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Formulas")
        self._block = FormulaBlock()
        self.column.setContentsMargins(px(14), 0, px(14), px(6))
        self.column.addWidget(self._block)
        self.watch(pages.formulas_of, self._show)

    def _show(self, columns_and_height: tuple[Formulas, int]) -> None:
        self._block.set_columns(columns_and_height[0])
        self._block.setFixedHeight(px(columns_and_height[1]))
