"""Five mechanisms of printing machines. Angles are radians, lengths are mm."""

from pressmech import laws
from pressmech.errors import DesignError
from pressmech.files import load
from pressmech.motion import Motion

__all__ = ["DesignError", "Motion", "laws", "load"]
