"""Rigid poses as 4×4 matrices. Every function takes arrays and gives a stack of poses; compose them with `@`."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from cadgen.geometry.vectors import Floats


def _identity(shape: tuple[int, ...]) -> Floats:
    return np.broadcast_to(np.eye(4), (*shape, 4, 4)).copy()


def translation(x: ArrayLike = 0.0, y: ArrayLike = 0.0, z: ArrayLike = 0.0) -> Floats:
    offset = np.stack(np.broadcast_arrays(x, y, z), axis=-1)
    poses = _identity(offset.shape[:-1])
    poses[..., :3, 3] = offset
    return poses


def rotation(axis: Literal["x", "y", "z"], angle: ArrayLike) -> Floats:
    """Right-handed turns about an axis through the origin."""
    first, second = {"x": (1, 2), "y": (2, 0), "z": (0, 1)}[axis]
    poses = _identity(np.shape(angle))
    poses[..., first, first] = poses[..., second, second] = np.cos(angle)
    poses[..., second, first] = np.sin(angle)
    poses[..., first, second] = -np.sin(angle)
    return poses


def planar(origin: ArrayLike = 0j, angle: ArrayLike = 0.0, z: ArrayLike = 0.0) -> Floats:
    """A part turned about its own Z axis, with its origin at a plane point and its bottom face at height z."""
    origin = np.asarray(origin)
    return translation(origin.real, origin.imag, z) @ rotation("z", angle)


def along(point: ArrayLike, direction: ArrayLike) -> Floats:
    """One pose, whose Z axis runs through a point in a direction. Its X axis is as near to the old one as can be."""
    z = np.asarray(direction) / np.linalg.norm(np.asarray(direction))
    y = np.cross(z, (1, 0, 0) if abs(z[0]) < 0.9 else (0, 0, -z[0]))
    y /= np.linalg.norm(y)
    return np.vstack([np.column_stack([np.cross(y, z), y, z, point]), (0, 0, 0, 1)])


def apply(poses: Floats, points: ArrayLike) -> Floats:
    """Rows of (x, y, z) carried by poses: one point by many poses, many by one, or each by its own."""
    return np.einsum("...ij,...j->...i", poses[..., :3, :3], np.asarray(points)) + poses[..., :3, 3]


def inverse(poses: Floats) -> Floats:
    result = _identity(poses.shape[:-2])
    result[..., :3, :3] = np.swapaxes(poses[..., :3, :3], -1, -2)
    result[..., :3, 3] = -apply(result, poses[..., :3, 3])
    return result
