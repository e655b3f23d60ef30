import hashlib
import os
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from loadpath.geometry.placement import Placement
from loadpath.geometry.solid import cylinder
from loadpath.inputs.errors import InputError
from loadpath.runtime import keys, store

pytestmark = pytest.mark.usefixtures("empty_cache")


def test_a_result_is_computed_once():
    assert [store.cached("key", lambda value=value: value) for value in (None, 2)] == [None, None]
    assert store.cached("other", lambda: 3) == 3


@store.stored
def logged_power(log, base, *, exponent=2):
    with log.open("a") as file:
        file.write("x")
    return base**exponent


def test_a_stored_function_runs_once_for_each_set_of_arguments(tmp_path):
    log = tmp_path / "log"
    for _ in range(2):
        assert [logged_power(log, 3), logged_power(log, 4), logged_power(log, 3, exponent=3)] == [9, 16, 27]
    assert log.read_text() == "xxx"


def test_a_digest_is_that_of_the_spelled_out_value():
    shared = {"a": 1.5}
    spelled = b"(('mapping',('a',1.5,))None,('mapping',('a',1.5,))b2:xy)"
    assert keys.digest([shared, None, shared, b"xy"]) == hashlib.sha256(spelled).hexdigest()


def test_keys_made_together_tell_short_lived_values_apart():
    together = keys.keys_for(np.full(3, number) for number in range(50))
    assert together == [keys.key_for(np.full(3, number)) for number in range(50)]
    assert len(set(together)) == 50


def test_a_solid_keeps_its_digest_but_does_not_pass_it_to_a_changed_copy():
    rod = cylinder(6, (0, 0, 0), (0, 0, 9))
    first = keys.digest(rod)
    assert first == keys.digest(cylinder(6, (0, 0, 0), (0, 0, 9))) == keys.digest(pickle.loads(pickle.dumps(rod)))
    assert first != keys.digest(replace(rod, solid=replace(rod.solid, height=10)))


def test_different_values_have_different_keys():
    rod = cylinder(5, (0, 0, 0), (0, 0, 9))
    values = [1, 1.5, "1", b"1", None, (1, 2), ((1,), 2), (1, (2,)), ("a", "b"), ("a,b",), {"a": 1}, {"a": 2}, {1, 2}]
    values += [np.zeros((2, 3)), np.zeros((3, 2)), rod, rod.placed(Placement.at(1e-9)), int, float]
    assert len(set(map(keys.digest, values))) == len(values)
    assert keys.digest(rod) == keys.digest(cylinder(5, (0, 0, 0), (0, 0, 9)))


@pytest.mark.parametrize("value", [object(), lambda: 1])
def test_what_cannot_be_keyed_is_refused(value):
    with pytest.raises(TypeError, match="cache key"):
        keys.digest(value)


def test_new_code_or_libraries_miss_the_cache(monkeypatch, tmp_path):
    before = keys.environment.__wrapped__()
    (tmp_path / "site-packages" / "numpy-99.dist-info").mkdir(parents=True)
    monkeypatch.syspath_prepend(tmp_path / "site-packages")
    assert keys.environment.__wrapped__() != before
    store.cached("key", lambda: "old")
    monkeypatch.setattr(keys, "environment", lambda: "changed")
    assert store.cached("key", lambda: "new") == "new"


def test_an_entry_is_void_once_code_that_it_imported_changes(tmp_path):
    (tmp_path / "shared").mkdir()
    (tmp_path / "shared" / "sizes.py").write_text("WALL = 3")
    store.put("0" * 64, "passed", [str(tmp_path / "shared")])
    assert store.fetch("0" * 64) == "passed"
    (tmp_path / "shared" / "sizes.py").write_text("WALL = 1")
    with pytest.raises(KeyError):
        store.fetch("0" * 64)


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-3], lambda d: d.replace(b"good", b"gold")])
def test_a_damaged_entry_is_computed_again(damage):
    store.cached("key", lambda: "good")
    (entry,) = store.folder().iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert store.cached("key", lambda: "again") == "again"
    assert store.cached("key", lambda: "not needed") == "again"


def test_the_size_is_bounded_and_only_old_entries_go(monkeypatch):
    monkeypatch.setenv("LOADPATH_CACHE_MB", "1")
    store.cached("favourite", lambda: "kept")
    (store.folder() / "notes.txt").write_text("not ours")
    os.utime(store.folder() / "notes.txt", (0, 0))
    for number in range(30):
        store.cached(number, lambda: bytes(100_000))
        os.utime(store.folder() / keys.key_for(number), (number + 1, number + 1))
    assert sum(path.stat().st_size for path in store.folder().iterdir()) <= 1e6
    assert store.cached("favourite", lambda: "lost") == "kept"
    assert (store.folder() / "notes.txt").exists()


def test_writers_at_once_never_leave_half_an_entry():
    def race(number):
        store.put("0" * 64, bytes([number]) * 200_000)
        return len(set(store.fetch("0" * 64)))

    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(race, range(40))) == {1}


def test_a_cache_that_cannot_be_written_stops_nothing(empty_cache):
    empty_cache.write_text("a file where the folder should be")
    assert store.cached("key", lambda: 7) == 7


def test_a_bad_limit_is_named(monkeypatch):
    monkeypatch.setenv("LOADPATH_CACHE_MB", "lots")
    with pytest.raises(InputError, match="LOADPATH_CACHE_MB is 'lots'"):
        store.cached("key", lambda: 7)


def test_a_memo_keeps_what_was_last_used_and_tells_keys_apart():
    computed = []

    def squares(*numbers):
        with store.memo("squares") as memo:
            return [memo(number, lambda number=number: computed.append(number) or number**2) for number in numbers]

    assert squares(2, 3, 2) == [4, 9, 4]
    assert squares(3, 4) == [9, 16]
    assert squares(2, 4) == [4, 16]
    assert computed == [2, 3, 4, 2]
