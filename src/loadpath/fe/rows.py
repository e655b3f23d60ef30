"""The highest of something in every row of loads, without working it out at every place for every row.

Most rows are near multiples of a few. Stresses and movements are seminorms of the row, so for a row s a + e, where a
is a sample and e is what is left over, f(s a + e) <= |s| f(a) + sum |e_i| f(pattern i). A place whose bound is under
what some other place reaches, in every row, can be left out and the answer is still exact.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from loadpath.geometry.placement import Array

MANY_ROWS = 400  # with fewer, every place is read in every row
_MOST_SAMPLES = 160
_ROUNDING = 1e-4  # well over that of single precision, in which the measures work

Measure = Callable[[Array | slice, Array], Array]  # (places, rows), for these places and this mix; a seminorm of a row


class Highest(NamedTuple):
    values: Array  # of each row,
    places: Array  # and where
    rivals: Array  # the rows that give most, or very nearly, at one place or another


class Rows:
    def __init__(self, mix: Array) -> None:
        self.mix, self.are_many = mix, mix.shape[1] > MANY_ROWS
        if self.are_many:
            lengths = np.linalg.norm(mix, axis=0)
            directions = mix / np.where(lengths > 0, lengths, 1.0)
            chosen, self._family = _spread_out(directions)
            self._samples = directions[:, chosen]
            along = (mix * self._samples[:, self._family]).sum(axis=0)
            # A row for the multiple of the sample, then one for what is left of each pattern.
            self._shares = np.abs(np.vstack([along, mix - along * self._samples[:, self._family]]))
            self._in_families = np.lexsort((-lengths, self._family))
            self._starts = np.flatnonzero(np.diff(self._family[self._in_families], prepend=-1))
            self._samples = self._samples[:, self._family[self._in_families[self._starts]]]

    def highest(self, measure: Measure) -> Highest:
        if not self.are_many:
            found = measure(slice(None), self.mix)
            return Highest(found.max(axis=0), found.argmax(axis=0), np.unique(found.argmax(axis=1)))
        sampled = measure(slice(None), np.hstack([self._samples, np.eye(len(self.mix))]))
        of_samples, of_patterns = np.split(sampled, [len(self._starts)], axis=1)
        likely = np.unique(of_samples.argmax(axis=0))
        reached = measure(likely, self.mix).max(axis=0)
        shares = self._shares / np.maximum(reached, 1e-100)
        most = np.maximum.reduceat(shares[:, self._in_families], self._starts, axis=1)
        is_outdone = (of_samples * most[0] + of_patterns @ most[1:] < 1 - _ROUNDING).all(axis=1)
        kept = np.union1d(likely, np.flatnonzero(~is_outdone))
        found = measure(kept, self.mix)
        strongest = self._in_families[self._starts]
        elsewhere = strongest[(of_samples * self._shares[0, strongest]).argmax(axis=1)]
        places = (found == (values := found.max(axis=0))).argmax(axis=0)
        return Highest(values, kept[places], np.union1d(found.argmax(axis=1), elsewhere[is_outdone]))


def _spread_out(directions: Array) -> tuple[list[int], Array]:
    """Samples, each the least like those before it, and for each direction the number of the one most like it."""
    single = np.ascontiguousarray(directions.T, dtype=np.float32)
    likeness = np.where(single.any(axis=1), np.float32(-1), np.float32(1))  # a row without load needs no sample
    chosen, family = list[int](), np.zeros(len(single), dtype=int)
    while len(chosen) < _MOST_SAMPLES and (not chosen or likeness.min() < 1 - 1e-6):
        chosen.append(int(likeness.argmin()))
        cosines = np.abs(single @ single[chosen[-1]])
        family[cosines > likeness] = len(chosen) - 1
        np.maximum(likeness, cosines, out=likeness)
    return chosen, family
