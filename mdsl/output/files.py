"""Writing files whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mdsl.errors import FileError


def refuse_overwriting(target: str | Path, inputs: Iterable[str | Path]) -> None:
    for each in inputs:
        with suppress(OSError):
            if os.path.samefile(target, each):
                raise FileError(f"{target} is an input, and will not be written over", "choose another name")


@contextmanager
def replacing(target: str | Path) -> Iterator[Path]:
    """A path to write to, which takes the target's place only if all goes well."""
    real = Path(os.path.realpath(target))
    draft = real.with_name(f".{real.name[:80]}.{os.urandom(4).hex()}.part")
    try:
        if real.exists() and not real.is_file():
            raise FileError(
                f"cannot write {target}: it is {'a folder' if real.is_dir() else 'not a plain file'}"
            )
        draft.touch(exist_ok=False)
        yield draft
        if real.exists():
            shutil.copymode(real, draft)
        os.replace(draft, real)
    except OSError as error:
        why = "its folder does not exist" if not real.parent.is_dir() else error.strerror or str(error)
        raise FileError(f"cannot write {target}: {why}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_text(target: str | Path, text: str) -> None:
    with replacing(target) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")
