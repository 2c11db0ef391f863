"""The `mdsl` command's entry point."""

import gc
import os
import sys


def main() -> int:
    # Our matrices are small, and starting threads for them takes longer than the rest of numpy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage; collecting during them costs a tenth of the start-up.
    gc.disable()
    try:
        from mdsl.interfaces.cli import command_line
    except KeyboardInterrupt:
        return 130
    gc.freeze()
    # A report's libraries and figures are many objects too, and the default of 700 collects far too often.
    gc.set_threshold(50_000)
    gc.enable()
    status = command_line(sys.argv[1:])
    # Otherwise Python searches them all for garbage as it exits.
    gc.freeze()
    return status


if __name__ == "__main__":
    sys.exit(main())
