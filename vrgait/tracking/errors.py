"""The fault that tracking raises."""

from vrgait.core.errors import VrgaitError


class CalibrationError(VrgaitError):
    """The belt or a patch cannot be found as the operator described it."""
