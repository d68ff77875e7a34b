"""The peer at start-up: a pyqtgraph window with one mesh, as far as its first picture."""

import pyqtgraph
from pyqtgraph.opengl import GLMeshItem, GLViewWidget, MeshData

from benchmarks.first_picture import report_and_exit

app = pyqtgraph.mkQApp()
view = GLViewWidget()
view.addItem(GLMeshItem(meshdata=MeshData.sphere(rows=20, cols=40), shader="shaded"))
view.setGeometry(0, 0, 1366, 768)
view.frameSwapped.connect(report_and_exit)
view.show()
app.exec()
