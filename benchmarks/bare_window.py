"""The peer at start-up: a pyqtgraph window with one mesh, as far as its first picture."""

import pyqtgraph
from pyqtgraph.opengl import GLMeshItem, GLViewWidget, MeshData

app = pyqtgraph.mkQApp()
view = GLViewWidget()
view.addItem(GLMeshItem(meshdata=MeshData.sphere(rows=20, cols=40), shader="shaded"))
view.setGeometry(0, 0, 1366, 768)
view.frameSwapped.connect(app.quit)
view.show()
app.exec()
