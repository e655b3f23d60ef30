"""Times whole processes. A benchmark is a file bench_NAME.py whose `run(bench)` yields Results."""

import compileall
import itertools
import math
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import psutil

import loadpath

ROOT = Path(__file__).resolve().parent.parent
FRESH_FOR = 30  # seconds after which T is measured again, as the speed of a shared computer drifts


class Result(NamedTuple):
    work: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""  # the times behind a ratio

    @property
    def met(self) -> bool:
        return self.value <= self.at_most if self.at_most is not None else self.value >= self.at_least


class Run(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the process and its workers together


def _memory(process: psutil.Process) -> int:
    try:
        return sum(each.memory_info().rss for each in (process, *process.children(recursive=True)))
    except psutil.Error:
        return 0


class Bench:
    def __init__(self, folder: Path, *, processor_time: bool = False) -> None:
        """processor_time: that of a run and its workers, which a busy machine disturbs less than the clock's."""
        compileall.compile_dir(Path(loadpath.__file__).parent, quiet=2)  # as installing does, and did for CadQuery
        self._clock = (lambda: sum(os.times()[2:4])) if processor_time else time.perf_counter
        self.folder = folder  # scratch, and the working directory of every run
        self._caches = itertools.count()
        self._import, self._import_expires = 0.0, -math.inf

    def _once(self, arguments: tuple, cache: str) -> Run:
        environment = {**os.environ, "LOADPATH_CACHE": str(self.folder / f"cache-{cache}")}
        command, peak, start = [sys.executable, *map(str, arguments)], 0, self._clock()
        with (self.folder / "log").open("w") as log:
            process = subprocess.Popen(command, cwd=self.folder, env=environment, stdout=log, stderr=log)
        watched = psutil.Process(process.pid)
        for tick in itertools.count():
            if process.poll() is not None:
                break
            if tick % 20 == 0:
                peak = max(peak, _memory(watched))
            time.sleep(0.005)
        seconds = self._clock() - start
        if process.returncode:
            raise RuntimeError(f"{command} exited with {process.returncode}:\n{(self.folder / 'log').read_text()}")
        return Run(seconds, peak / 1e6)

    def copy_of_cache(self, cache: str, name: str) -> str:
        shutil.copytree(self.folder / f"cache-{cache}", self.folder / f"cache-{name}")
        return name

    def python(self, *arguments: object, cache: str | None = None, repeat: int = 5) -> Run:
        """The fastest of some runs. Each has an empty cache, unless `cache` names one to keep using."""
        return min(self._once(arguments, cache or f"cold-{next(self._caches)}") for _ in range(repeat))

    def loadpath(self, *arguments: object, cache: str | None = None, repeat: int = 5) -> Run:
        start = "import sys; from loadpath.cli import main; sys.exit(main())"
        return self.python("-c", start, *arguments, cache=cache, repeat=repeat)

    @property
    def kernel_import(self) -> float:
        """T: the seconds that `python -c "import cadquery"` takes."""
        if time.monotonic() > self._import_expires:
            self._import = self.python("-c", "import cadquery").seconds
            self._import_expires = time.monotonic() + FRESH_FOR
        return self._import

    def in_imports(self, work: str, run: Run, at_most: float) -> Result:
        unit = self.kernel_import
        detail = f"{run.seconds:.2f} s; T = {unit:.2f} s"
        return Result(work, run.seconds / unit, "T", at_most=at_most, detail=detail)


def speed_up(work: str, ours: Run, usual: Run, at_least: float) -> Result:
    detail = f"{ours.seconds:.2f} s against {usual.seconds:.2f} s"
    return Result(work, usual.seconds / ours.seconds, "times as fast", at_least=at_least, detail=detail)
