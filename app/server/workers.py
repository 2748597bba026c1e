"""Computations run on a few threads, behind a queue of bounded length."""

import asyncio
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

from perenne.server.problems import RefusalError

T = TypeVar("T")


class Workers:
    """Only the event loop counts places, so the count needs no lock."""

    def __init__(self, threads: int, queue: int) -> None:
        self._pool = ThreadPoolExecutor(threads, "perenne-worker")
        self._free = threads + queue

    @contextmanager
    def place(self) -> Iterator[None]:
        """Taken before a body is read, so that it bounds the uploads in memory too."""
        if not self._free:
            raise RefusalError(503, "the server is busy", "Try again in a moment")
        self._free -= 1
        try:
            yield
        finally:
            self._free += 1

    async def run(self, work: Callable[[], T]) -> T:
        return await asyncio.wrap_future(self._pool.submit(work))

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
