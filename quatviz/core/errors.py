"""The one exception that bad input raises."""


class RotationError(ValueError):
    """The input is no rotation, or no quaternion. The message names the cause."""
