"""Threads for the work that would block the event loop."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from ..errors import BusyError, CancelledError
from ..protocol.answers import OnStep, Step

Work = Callable[[OnStep], object]


class Job:
    """One piece of work. Its thread leaves the newest step here, and learns of cancellation."""

    def __init__(self, work: Work) -> None:
        self.step: Step | None = None
        self._work = work
        self._cancelled = threading.Event()
        self._waiting: asyncio.Task[object] | None = None

    def cancel(self) -> None:
        self._cancelled.set()
        if self._waiting:
            self._waiting.cancel()

    async def run(self, turn: asyncio.Semaphore, threads: ThreadPoolExecutor) -> object:
        self._report(Step("queue") if turn.locked() else None)
        self._waiting = asyncio.current_task()
        try:
            await turn.acquire()
        except asyncio.CancelledError:
            raise _cancelled() from None
        self._waiting = self.step = None
        try:
            loop = asyncio.get_running_loop()
            return await loop.run_in_executor(threads, self._work, self._report)
        finally:
            turn.release()

    def _report(self, step: Step | None) -> None:
        if self._cancelled.is_set():
            raise _cancelled()
        self.step = step


class Lane:
    """Runs `width` jobs at once, in order of arrival, and holds `capacity` in all."""

    def __init__(self, width: int, capacity: int) -> None:
        self._threads = ThreadPoolExecutor(width)
        self._turn = asyncio.Semaphore(width)
        self._capacity = capacity
        self._jobs: dict[asyncio.Task[object], Job] = {}

    def start(self, job: Job) -> asyncio.Task[object]:
        if len(self._jobs) >= self._capacity:
            raise BusyError(
                f"The daemon already has {self._capacity} requests waiting. Try again shortly."
            )
        task = asyncio.create_task(job.run(self._turn, self._threads))
        self._jobs[task] = job
        task.add_done_callback(self._jobs.pop)
        return task

    async def close(self, seconds: float) -> bool:
        """Cancel every job, and tell whether they all ended in time."""
        for job in self._jobs.values():
            job.cancel()
        if self._jobs:
            await asyncio.wait(self._jobs, timeout=seconds)
        self._threads.shutdown(wait=False)
        return all(task.done() for task in self._jobs)


def _cancelled() -> CancelledError:
    return CancelledError("The request was cancelled.")
