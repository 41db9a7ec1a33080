"""The contact condition of every cam: a follower touches where its normal is square to its velocity over the cam.

Vectors lie in the follower's section: a disc cam's plane, or the plane square to a roller's axis. The condition gives
a round follower the direction of its normal, and a flat one the place along its face.
"""

import numpy as np

from cadgen.geometry.vectors import Floats, Points, dot

# In mm a radian. A follower at rest on the cam has no normal; it must still get as far as the check that says so.
_AT_REST = 1e-12


def passing_speed(velocity: Points) -> Floats:
    """Never quite 0, so that it can be divided by."""
    return np.maximum(np.abs(velocity), _AT_REST)


def round_contact(velocity: Points, side: int, lean: Floats | float = 0.0) -> Points:
    """The unit vector n, left of the velocity for `side` +1 and right of it for -1, for which n·velocity = `lean`.

    A cylinder or a knife edge has no lean. A cone's normal tilts along its axis, so its lean is its taper times its
    velocity along that axis.
    """
    speed = passing_speed(velocity)
    cosine = np.clip(lean / speed, -1, 1)
    return velocity / speed * (cosine + 1j * side * np.sqrt(1 - cosine**2))


def flat_contact(velocity: Points, normal: Points, turning: Floats) -> Floats:
    """How far a face touches to the left of its point that has this velocity, while it turns at this rate.

    A point λ to the left moves along the normal at normal·velocity − λ·turning.
    """
    return dot(normal, velocity) / turning
