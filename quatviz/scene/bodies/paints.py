"""The paints that the bodies share. Left is the green of the y axis, which points that way."""

from quatviz.scene.mesh import Paint

WHITE = Paint("#f6f5f2", 0.12, dyeable=1.0)
SHELL = Paint("#fbfbfc", 0.45, dyeable=1.0)
PALE = Paint("#b9c2d1", 0.25, dyeable=0.6)
SLATE = Paint("#566178", 0.25, dyeable=0.25)
DARK = Paint("#2b3346", 0.2)
GLASS = Paint("#17234a", 1.0)
LEFT = Paint("#17ab8b", 0.25)
RIGHT = Paint("#ff7a33", 0.25)
YELLOW = Paint("#ffcf4a", 0.4)
