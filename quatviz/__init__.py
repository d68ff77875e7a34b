"""See and understand 3D rotations and quaternions.

The names in `__all__` are the public interface. Every submodule is private.
"""

from quatviz.core.errors import RotationError
from quatviz.core.misorientation import misorientation
from quatviz.core.paths import slerp
from quatviz.core.quaternion import Quaternion

__version__ = "0.1.0"
__all__ = ["Quaternion", "RotationError", "misorientation", "slerp"]
