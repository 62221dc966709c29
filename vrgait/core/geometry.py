"""Rigid transforms and least-squares fits."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from vrgait.core.arrays import Floats


@dataclass(frozen=True)
class Rigid:
    """A rotation (3 x 3), then a translation."""

    rotation: Floats
    translation_m: Floats

    @classmethod
    def identity(cls) -> Rigid:
        return cls(np.eye(3), np.zeros(3))

    def apply(self, points_m: Floats) -> Floats:
        return points_m @ self.rotation.T + self.translation_m

    def inverse(self) -> Rigid:
        return Rigid(self.rotation.T, -self.rotation.T @ self.translation_m)

    def __matmul__(self, first: Rigid) -> Rigid:
        """`(b @ a).apply(p)` is `b.apply(a.apply(p))`."""
        return Rigid(self.rotation @ first.rotation, self.apply(first.translation_m))

    @property
    def angle_deg(self) -> float:
        return float(np.degrees(np.arccos(np.clip((np.trace(self.rotation) - 1) / 2, -1, 1))))


def unit(vectors: Floats) -> Floats:
    """Vectors of shape (..., n) scaled to length 1; a zero vector stays zero."""
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12))


def main_axis(vectors: Floats) -> Floats:
    """The unit direction, of either sign, along which vectors (n, 3) reach furthest."""
    return np.asarray(np.linalg.eigh(vectors.T @ vectors)[1][:, -1], float)


def upright_axes(forward: Floats, up: Floats) -> Floats:
    """Rows of forward, left and up. The unit vector `up` stays, and `forward` is made level."""
    left = unit(np.cross(up, forward))
    return np.array([np.cross(left, up), left, up])


def procrustes(source_m: Floats, target_m: Floats, weights: Floats | None = None) -> Rigid:
    """The rigid transform that takes source onto target with the least squared error.

    Kabsch (1976), never a reflection. Pairs that hold a NaN are left out; at least three must
    remain.
    """
    whole = np.isfinite(source_m).all(axis=1) & np.isfinite(target_m).all(axis=1)
    if whole.sum() < 3:
        raise ValueError("a rigid fit needs at least three pairs of points")
    w = np.ones(whole.sum()) if weights is None else weights[whole]
    source_m, target_m = source_m[whole], target_m[whole]
    a, b = np.average(source_m, 0, w), np.average(target_m, 0, w)
    u, _, vt = np.linalg.svd((target_m - b).T @ ((source_m - a) * w[:, None]))
    rotation = u @ np.diag([1.0, 1.0, np.sign(np.linalg.det(u @ vt))]) @ vt
    return Rigid(rotation, b - rotation @ a)


def fit_plane(points_m: Floats) -> tuple[Floats, Floats]:
    """A point on the total-least-squares plane, and its unit normal (of either sign)."""
    centre_m = points_m.mean(axis=0)
    _, axes = np.linalg.eigh((points_m - centre_m).T @ (points_m - centre_m))
    return centre_m, np.asarray(axes[:, 0], float)
