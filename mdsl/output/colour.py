"""Whether a stream shows colour."""

import ctypes
import os
import sys
from importlib import import_module
from typing import Any, TextIO

_VIRTUAL_TERMINAL = 0x0004
_PROCESSED_OUTPUT = 0x0001


def shows_colour(stream: TextIO) -> bool:
    """True for a terminal, unless the user declines. A Windows console is first told to obey the codes."""
    if not stream.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    return sys.platform != "win32" or _turn_on_virtual_terminal(stream)


def _turn_on_virtual_terminal(stream: TextIO) -> bool:
    """False for a console older than Windows 10, and for NUL, which also claims to be a terminal."""
    # These exist only on Windows, so they are hidden from type checks that run elsewhere.
    windows: Any = ctypes
    try:
        # A bare int would be cut to 32 bits.
        handle = ctypes.c_void_p(import_module("msvcrt").get_osfhandle(stream.fileno()))
        kernel = windows.WinDLL("kernel32")
    except (OSError, ValueError):
        return False
    mode = ctypes.c_ulong()
    if not kernel.GetConsoleMode(handle, ctypes.pointer(mode)):
        return False
    return bool(kernel.SetConsoleMode(handle, mode.value | _PROCESSED_OUTPUT | _VIRTUAL_TERMINAL))
