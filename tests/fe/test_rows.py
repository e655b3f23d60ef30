import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loadpath.fe.rows import MANY_ROWS, Rows


def families(random, patterns):
    """Cases that change smoothly over a travel, of sizes far apart, and some rows like no other."""
    travel = np.linspace(0, 1, MANY_ROWS // 4)
    smooth = [
        random.normal(size=(patterns, 3)) @ [travel**0, travel, travel**2] * 10.0**power for power in range(-2, 4)
    ]
    return np.hstack([*smooth, random.normal(size=(patterns, 200)), np.zeros((patterns, 3))])


def lengths(vectors, asked):
    def measure(places, mix):
        asked.append(len(vectors[places]) * mix.shape[1])
        return np.linalg.norm(vectors[places] @ mix, axis=1)

    return measure


@settings(derandomize=True, max_examples=20, deadline=None)
@given(st.integers(0, 10**6), st.integers(1, 12))
def test_the_highest_in_each_row_is_that_of_reading_every_place(seed, patterns):
    random = np.random.default_rng(seed)
    mix, vectors = families(random, patterns), random.normal(size=(300, 3, patterns))
    every = np.linalg.norm(vectors @ mix, axis=1)
    found = Rows(mix).highest(lengths(vectors, []))
    assert found.values == pytest.approx(every.max(axis=0), rel=1e-12)
    assert every[found.places, np.arange(mix.shape[1])] == pytest.approx(found.values, rel=1e-12)


def test_a_place_that_only_one_odd_row_stresses_is_found():
    mix = np.vstack([np.random.default_rng(1).normal(size=(5, 3 * MANY_ROWS)), np.zeros(3 * MANY_ROWS)])
    mix[5, 777] = 1e-5  # too little to be sampled for
    vectors = np.zeros((7, 1, 6))
    vectors[:5, 0, :5], vectors[6, 0, 5] = np.eye(5), 1e6
    found = Rows(mix).highest(lengths(vectors, []))
    assert found.values[777] == pytest.approx(10) and np.flatnonzero(found.places == 6).tolist() == [777]


def test_most_places_are_read_in_few_rows():
    random, angles, asked = np.random.default_rng(2), np.linspace(0, 2, 10 * MANY_ROWS), []
    vectors = random.normal(size=(500, 3, 3))
    Rows(np.array([np.cos(angles), np.sin(angles), angles])).highest(lengths(vectors, asked))
    assert sum(asked) < 0.1 * len(vectors) * len(angles)


def test_a_place_that_is_not_a_number_is_not_left_out():
    random = np.random.default_rng(3)
    vectors = random.normal(size=(50, 3, 4))
    vectors[17] = np.nan
    assert np.isnan(Rows(families(random, 4)).highest(lengths(vectors, [])).values).all()
