"""The files that earlier lines or cells have used, which may have been edited since."""

import os
from collections.abc import Iterable
from pathlib import Path

from mdsl.errors import FileError, Source
from mdsl.language import tree
from mdsl.language.decoding import read_script
from mdsl.language.used_files import with_used_files


class FilesInUse:
    """`changed` are those whose text is no longer what was run."""

    def __init__(self, scripts: Iterable[tree.Script]):
        self._files = [file for each in scripts for file in each.used]
        self.changed = [file for file in self._files if _has_changed(file)]

    def spliced_into(self, script: tree.Script, folder: str | Path | None) -> tree.Script:
        """As `with_used_files`, but to pass over a file that has run must not hide an edit."""
        return with_used_files(script, folder, [] if self.changed else self._files, self._read)

    def _read(self, path: Path) -> Source:
        # An unchanged file may itself use the one that has changed, so none is passed over.
        if any(os.path.realpath(path) == os.path.realpath(each.name) for each in self._files):
            raise FileError(
                f"{self.changed[0].name} has changed since it was used, and its old text still holds here",
                "start afresh: at the prompt, :save, :reset and :load; in a notebook, %%mdsl reset",
            )
        return read_script(path)


def _has_changed(file: Source) -> bool:
    try:
        return not os.path.isfile(file.name) or read_script(file.name).text != file.text
    except FileError:
        return True
