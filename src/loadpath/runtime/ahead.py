"""Work that the pool starts before anything waits for it."""

import threading
from collections import deque
from collections.abc import Iterable

from loadpath.runtime.pool import Job, Worker, spare_workers, time_limit


class Ahead:
    """Jobs that only fill the cache. A failure is ignored, since the job that needs the result will meet it again."""

    def __init__(self) -> None:
        self._waiting: deque[Job] = deque()
        self._threads: list[threading.Thread] = []

    def start(self, jobs: Iterable[Job]) -> None:
        self._waiting.extend(jobs)
        limit = time_limit()
        for worker in spare_workers()[: len(self._waiting)]:
            worker.free.clear()
            self._threads.append(threading.Thread(target=self._work, args=(worker, limit), daemon=True))
            self._threads[-1].start()

    def _work(self, worker: Worker, limit: float) -> None:
        try:
            while job := self._next():
                worker.run(job, limit)
        except Exception:
            self.give_up()
            worker.revive()
        finally:
            worker.free.set()

    def _next(self) -> Job | None:
        try:
            return self._waiting.popleft()
        except IndexError:
            return None

    def give_up(self) -> None:
        """No further job starts."""
        self._waiting.clear()

    def finish(self) -> None:
        """Gives up, and waits for the jobs in hand, so that no other worker does them a second time."""
        self.give_up()
        for thread in self._threads:
            thread.join()
