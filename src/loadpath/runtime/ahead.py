"""Work that the pool starts before anything waits for it."""

import importlib
import threading
from collections import deque
from collections.abc import Iterable

from loadpath.runtime.pool import Job, Worker, take_spare_workers, time_limit


def _import(module: str) -> None:
    importlib.import_module(module)


def importing(module: str, *, kernel: bool = False) -> Job:
    return Job(module, _import, (module,), kernel, timed=False)


class Ahead:
    """Jobs that only fill the cache. A failure is ignored, since the job that needs the result will meet it again."""

    def __init__(self) -> None:
        self._waiting: deque[Job] = deque()
        self._in_hand: dict[Worker, Job] = {}
        self._changing = threading.Condition()

    def start(self, jobs: Iterable[Job]) -> None:
        self._waiting.extend(jobs)
        limit = time_limit()
        for worker in take_spare_workers(len(self._waiting)):
            threading.Thread(target=self._work, args=(worker, limit), daemon=True).start()

    def _work(self, worker: Worker, limit: float) -> None:
        try:
            while job := self._next(worker):
                worker.run(job, limit)
        except Exception:
            self.give_up()
            worker.revive()
            self._next(worker)
        finally:
            worker.free.set()

    def _next(self, worker: Worker) -> Job | None:
        with self._changing:
            self._in_hand.pop(worker, None)
            if self._waiting:
                self._in_hand[worker] = self._waiting.popleft()
            self._changing.notify_all()
            return self._in_hand.get(worker)

    def give_up(self) -> None:
        """No further job starts."""
        with self._changing:
            self._waiting.clear()

    def finish(self) -> None:
        """Gives up, and waits for the jobs in hand, so that no other worker does them again. Not for a mere import."""
        self.give_up()
        with self._changing:
            self._changing.wait_for(lambda: all(job.function is _import for job in self._in_hand.values()))
