"""Five mechanisms of printing machines. Angles are radians, lengths are mm."""

from pressmech import _moved, laws  # noqa: F401
from pressmech.errors import DesignError
from pressmech.files import load
from pressmech.motion import Motion

__all__ = ["DesignError", "Motion", "laws", "load"]
