"""How a cost grows with the length, from a fit of a·bⁿ·nᵈ to three of its last measurements."""

from __future__ import annotations

import math

_Point = tuple[int, float, float]
"""A length, and the logarithms of its distance from the origin and of its cost."""


class Growth:
    def __init__(self, origin: int, *, is_eager: bool = True) -> None:
        """Lengths are counted from `origin`, near which patterns begin to matter.

        An eager fit takes any three measurements while it has none that are well apart.
        """
        self._origin, self._is_eager = origin, is_eager
        self._latest: list[_Point] = []
        self._points: list[_Point] = []  # Those of the fit, which is read far more than it changes.

    def add(self, length: int, cost: float) -> None:
        point = length, self._log(length), math.log(max(cost, 1))
        points = self._points
        if not points or length > points[-1][0]:  # Two threads may have run the same trial.
            # Costs wobble with the length's parity, so the points of a fit are kept two apart.
            self._latest = [*self._latest[-4:], point]
            spaced = [point]
            for earlier in reversed(self._latest):
                if earlier[0] <= spaced[0][0] - 2 and len(spaced) < 3:
                    spaced.insert(0, earlier)
            self._points = self._latest[-3:] if len(spaced) < 3 and self._is_eager else spaced

    def at(self, n: int, *, at_least: bool = False) -> float:
        """The expected cost. With `at_least`, growth is taken to be polynomial from here on."""
        if len(self._points) < 2:
            return math.exp(self._points[0][2]) if self._points else 0.0
        (k1, x1, y1), (k2, x2, y2) = self._points[-2:]
        rate = 0.0
        if len(self._points) == 3 and not at_least:
            k0, x0, y0 = self._points[0]
            bend = (y2 - y1) / (x2 - x1) - (y1 - y0) / (x1 - x0)
            rate = bend / ((k2 - k1) / (x2 - x1) - (k1 - k0) / (x1 - x0))
            rate = max(0.0, min(rate, (y2 - y1) / (k2 - k1)))
        degree = max(0.0, (y2 - y1 - rate * (k2 - k1)) / (x2 - x1))
        return math.exp(min(y2 + rate * (n - k2) + degree * (self._log(n) - x2), 500))

    def _log(self, length: int) -> float:
        return math.log(max(length - self._origin, 1))
