"""Running scripts in a second process. A thread could not be stopped in the middle of a slow `solve`."""

import asyncio
import pickle
import sys
from asyncio.subprocess import PIPE, Process
from contextlib import suppress

from mdsl.errors import Code, warning
from mdsl.interfaces.lsp import worker
from mdsl.interfaces.lsp.evaluation import Evaluation, Job

# How long a run that nobody wants any more may go on. Starting a new process takes about as long.
_GRACE_SECONDS = 0.3
_STOPPED = warning(
    "run-stopped",
    "the run of this script stopped unexpectedly, so its checks have no verdict here",
    "run it with mdsl to see why",
    code=Code.INTERNAL,
)


class Background:
    """Runs one job at a time. Cancel `evaluate` to give one up."""

    def __init__(self, plugin_files: list[str]):
        self._plugin_files = plugin_files
        self._process: Process | None = None
        self._keeper: asyncio.Task[None] | None = None
        self._turn = asyncio.Lock()
        self._exchange: asyncio.Task[Evaluation] | None = None

    async def evaluate(self, job: Job) -> Evaluation:
        async with self._turn:
            await self._drop_unwanted_run()
            if self._process is None or self._process.returncode is not None:
                self._process = await self._start()
                self._keeper = asyncio.create_task(_kill_at_exit(self._process))
            self._exchange = asyncio.create_task(_exchange(self._process, job))
            return await asyncio.shield(self._exchange)

    async def _drop_unwanted_run(self) -> None:
        if self._exchange is not None and self._process is not None:
            _, still_running = await asyncio.wait([self._exchange], timeout=_GRACE_SECONDS)
            if still_running:
                process, self._process = self._process, None
                await _kill(process)

    async def _start(self) -> Process:
        # With -P, a Python file in the editor's folder cannot stand in for a library.
        arguments = ["-P", "-m", worker.__name__, *self._plugin_files]
        return await asyncio.create_subprocess_exec(sys.executable, *arguments, stdin=PIPE, stdout=PIPE)


async def _exchange(process: Process, job: Job) -> Evaluation:
    assert process.stdin is not None
    assert process.stdout is not None
    try:
        process.stdin.write(worker.framed(job))
        await process.stdin.drain()
        length = int.from_bytes(await process.stdout.readexactly(worker.LENGTH_BYTES))
        evaluation: Evaluation = pickle.loads(await process.stdout.readexactly(length))
    except (asyncio.IncompleteReadError, ConnectionError):
        await process.wait()
        return Evaluation([_STOPPED], {})
    return evaluation


async def _kill_at_exit(process: Process) -> None:
    """The event loop cancels this task when the server ends, however it ends."""
    try:
        await process.wait()
    finally:
        await _kill(process)


async def _kill(process: Process) -> None:
    with suppress(ProcessLookupError):
        process.kill()
    await process.wait()
