"""A box seen from one eye: how far measured rays and points lie from its outline and faces.

Everything here is in the box's own frame, with the origin at its centre.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from vrgait.core.arrays import Floats

CORNERS = np.array(list(itertools.product((-1.0, 1.0), repeat=3)))
_MIDDLES = np.array([m for m in itertools.product((-1.0, 0.0, 1.0), repeat=3) if m.count(0) == 1])
_ALONG = 1 - np.abs(_MIDDLES)  # each of the twelve edges' direction
EDGE_ENDS = np.stack([_MIDDLES - _ALONG, _MIDDLES + _ALONG], axis=1)
_AXES = np.eye(3)
_ACROSS = np.cross(_AXES, _ALONG[:, None])  # `v @ _ACROSS[i]` is v x the edge
# The products of a point's and a normal's parts, summed into their cross and their plain product.
_PRODUCTS = np.hstack([np.cross(_AXES[:, None], _AXES).reshape(9, 3), np.eye(9)[:, ::4]])


@dataclass(frozen=True, slots=True)
class Contacts:
    """Places on the box, and how far outside it their measurements lie."""

    point_m: Floats  # (n, 3)
    normal: Floats  # (n, 3)
    outside_m: Floats  # (n)

    @property
    def slopes(self) -> Floats:
        """How far each place moves outward per unit of shift, turn and log size: (n, 9)."""
        products = (self.point_m[:, :, None] * self.normal[:, None]).reshape(-1, 9)
        return np.concatenate([self.normal, products @ _PRODUCTS], axis=1)


class SeenBox:
    def __init__(self, half_m: Floats, eye_m: Floats) -> None:
        self._half_m, self._eye_m = half_m, eye_m
        # An edge is on the outline if just one of its two faces is turned to the eye.
        rim = (_MIDDLES * eye_m > half_m).sum(axis=1) == 1
        self._middles_m, self._along = _MIDDLES[rim] * half_m, _ALONG[rim]
        normals = ((self._middles_m - eye_m)[:, None] @ _ACROSS[rim])[:, 0]
        lengths = np.sqrt((normals * normals).sum(axis=1))
        self._normals = normals / np.copysign(lengths, normals @ eye_m)[:, None]
        self.perimeter_rad = float(2 * (self._along @ half_m) @ lengths / (eye_m @ eye_m))

    def inset_rad(self, rays: Floats) -> Floats:
        """How far inside the outline each unit ray passes."""
        return np.asarray(-(self._normals @ rays.T).max(axis=0))

    def on_outline(self, rays: Floats) -> Contacts:
        """For unit rays that should graze the box."""
        edge = (rays @ self._normals.T).argmax(axis=1)
        middle_m, along, normal = self._middles_m[edge], self._along[edge], self._normals[edge]
        to_middle_m = middle_m - self._eye_m
        range_m = (to_middle_m * rays).sum(axis=1)
        slant = (along * rays).sum(axis=1)
        slide_m = (slant * range_m - (to_middle_m * along).sum(axis=1)) / (1.0001 - slant * slant)
        point_m = middle_m + along * slide_m[:, None]
        point_m = np.minimum(np.maximum(point_m, -self._half_m), self._half_m)
        return Contacts(point_m, normal, (normal * rays).sum(axis=1) * range_m)

    def on_faces(self, rays: Floats, range_m: Floats) -> tuple[Contacts, Floats]:
        """For unit rays that should end on the box; also the cosine at which each meets it."""
        facing = np.copysign(1.0, -rays)
        entries_m = (self._eye_m * facing - self._half_m) / (np.abs(rays) + 1e-9)
        face = entries_m.argmax(axis=1)
        rows = np.arange(len(face))
        entry_m, cosine = entries_m[rows, face], np.abs(rays[rows, face])
        point_m = self._eye_m + rays * entry_m[:, None]
        return Contacts(point_m, _AXES[face] * facing, (entry_m - range_m) * cosine), cosine
