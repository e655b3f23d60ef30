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


def highest_of(found: Array) -> Highest:
    """From every place in every row."""
    return Highest(found.max(axis=0), found.argmax(axis=0), np.unique(found.argmax(axis=1)))


class Rows:
    def __init__(self, mix: Array) -> None:
        self.mix, self.are_many = mix, mix.shape[1] > MANY_ROWS
        if self.are_many:
            lengths = np.linalg.norm(mix, axis=0)
            directions = mix / np.where(lengths > 0, lengths, 1.0)
            chosen, nearest = _spread_out(directions)
            used, self._family = np.unique(nearest, return_inverse=True)
            self._samples = directions[:, np.array(chosen)[used]]
            along = (mix * self._samples[:, self._family]).sum(axis=0)
            # A row for the multiple of the sample, then one for what is left of each pattern.
            self._shares = np.abs(np.vstack([along, mix - along * self._samples[:, self._family]]))
            self._in_families = np.lexsort((-lengths, self._family))
            self._starts = np.flatnonzero(np.diff(self._family[self._in_families], prepend=-1))

    def highest(self, measure: Measure) -> Highest:
        if not self.are_many:
            return highest_of(measure(slice(None), self.mix))
        sampled = measure(slice(None), np.hstack([self._samples, np.eye(len(self.mix))]))
        of_samples, of_patterns = np.split(sampled, [len(self._starts)], axis=1)
        likely, leads = np.unique(of_samples.argmax(axis=0), return_inverse=True)
        of_likely = measure(likely, self.mix)
        values, places = of_likely.max(axis=0), likely[of_likely.argmax(axis=0)]
        shares = self._shares / np.maximum(values, 1e-30)
        most = np.maximum.reduceat(shares[:, self._in_families], self._starts, axis=1)
        is_open = ~(of_samples * most[0] + of_patterns @ most[1:] < 1 - _ROUNDING)  # by place and family
        # Families that peak at one place are open at much the same others.
        for lead in range(len(likely)):
            rows = np.flatnonzero(leads[self._family] == lead)
            kept = np.union1d(likely[lead], np.flatnonzero(is_open[:, leads == lead].any(axis=1)))
            found = measure(kept, self.mix[:, rows])
            highest = found.max(axis=0)
            is_higher = ~(highest <= values[rows])
            values[rows[is_higher]], places[rows[is_higher]] = highest[is_higher], kept[found.argmax(axis=0)][is_higher]
        strongest = self._in_families[self._starts]
        return Highest(values, places, np.unique(strongest[(of_samples * self._shares[0, strongest]).argmax(axis=1)]))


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
