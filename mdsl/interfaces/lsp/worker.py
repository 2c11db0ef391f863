"""The process that runs scripts for the server. It reads pickled jobs, and answers each in turn."""

import os
import pickle
import sys
from typing import BinaryIO

from mdsl.errors import diagnosis
from mdsl.interfaces.lsp.evaluation import Evaluation, evaluate
from mdsl.interpreter.loading import catalog_with

LENGTH_BYTES = 8


def framed(message: object) -> bytes:
    data = pickle.dumps(message)
    return len(data).to_bytes(LENGTH_BYTES) + data


def _work(plugin_files: list[str], jobs: BinaryIO, answers: BinaryIO) -> None:
    catalog = catalog_with(plugin_files)
    while length := int.from_bytes(jobs.read(LENGTH_BYTES)):
        try:
            evaluation = evaluate(catalog, pickle.loads(jobs.read(length)))
        except Exception as error:
            evaluation = Evaluation([diagnosis(error)], {})
        answers.write(framed(evaluation))
        answers.flush()


if __name__ == "__main__":
    if sys.platform != "win32":
        # The server's lint comes first when the two share a core.
        os.nice(5)
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as pipe:
        # A plugin's prints must not spoil the answers.
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        _work(sys.argv[1:], sys.stdin.buffer, pipe)
