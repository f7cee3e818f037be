"""The list of a study's tables and figures, by which those of an earlier edit are removed."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gfjsp_fast._errors import within
from gfjsp_fast._io import documents, files
from gfjsp_fast._records import Record
from gfjsp_fast.study._work.store import make_folder

FORMAT = documents.Format("gfjsp-study-files", 1)
_NAME = "files.json"


class _Listing(Record, frozen=True):
    files: list[str]


class Products:
    """The files that the analysis writes into a folder. No other file there is ever removed."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._listing = folder, folder / "runs" / _NAME
        self._earlier: list[str] = []
        self._names: list[str] = []
        if self._listing.exists():
            text = files.read_text(self._listing)
            with within(self._listing):
                self._earlier = documents.decode(text, FORMAT, _Listing).files

    @contextmanager
    def renewed(self) -> Iterator[None]:
        """Remove the earlier files, as they may no longer be true, and list the new ones."""
        root = self._folder.resolve()
        for path in ((root / name).resolve() for name in self._earlier):
            if path.is_relative_to(root):
                with suppress(OSError):
                    path.unlink()
                    # This fails, as it should, until the folder is empty.
                    path.parent.rmdir()
        try:
            yield
        finally:
            make_folder(self._listing.parent)
            files.write_bytes(self._listing, documents.encode(_Listing(self._names), FORMAT))

    def claim(self, name: Path) -> Path:
        """List a file, make its folder and return its path."""
        self._names.append(name.as_posix())
        make_folder((self._folder / name).parent)
        return self._folder / name

    def write(self, name: Path, content: bytes) -> None:
        """List and write a file."""
        files.write_bytes(self.claim(name), content)
