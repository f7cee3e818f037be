"""Reading and writing whole files."""

import os
import secrets
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeAlias

from gfjsp_fast._errors import InputError
from gfjsp_fast._io import encodings
from gfjsp_fast._io.limits import MAX_FILE_BYTES
from gfjsp_fast._io.messages import listed

PathLike: TypeAlias = str | os.PathLike[str]


def read_bytes(path: PathLike) -> bytes:
    """Return a file's content, unless it is beyond the limit."""
    try:
        with Path(path).open("rb") as file:
            # A pipe has no size, so the limit also bounds the read itself.
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > MAX_FILE_BYTES else file.read(size or MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None
    except ValueError:
        raise InputError(f"{path!r}: cannot read it: that is not a valid path") from None
    if max(size, len(data)) > MAX_FILE_BYTES:
        raise InputError(f"{path}: it is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")
    return data


def read_text(path: PathLike, encoding: str | None = None) -> str:
    """Return a file's text, in whichever encoding it was saved."""
    return encodings.decode(read_bytes(path), path, encoding)


def is_same(path: PathLike, other: PathLike) -> bool:
    """Whether two names lead to one existing file, through links or in another case."""
    try:
        return Path(path).samefile(other)
    except (OSError, ValueError):
        return False


def check_output(path: PathLike, suffixes: Sequence[str]) -> None:
    """Refuse a path that could not be written, before any work is spent on its content."""
    if not os.fspath(path):
        raise InputError("the name of the file to write is empty")
    target = Path(path)
    with _writing(path):
        if target.is_dir():
            raise _unwritable(path, "it is a folder")
        if target.suffix.lower() not in suffixes:
            raise _unwritable(path, f"the name must end in {listed(suffixes, 'or')}")
        if not target.parent.is_dir():
            raise _unwritable(path, f"the folder {target.parent} does not exist")
        if target.is_file():
            # Windows will not replace a file that is read-only, or open in a spreadsheet.
            target.open("r+b").close()
        with _draft(path, b""):
            pass


def write_bytes(path: PathLike, data: bytes) -> None:
    """Replace a file's content all at once, or not at all."""
    with _writing(path), _draft(path, data) as draft:
        draft.replace(os.path.realpath(path))


def write_folder(path: PathLike, contents: Mapping[str, bytes]) -> None:
    """Write files into a folder, which is made if need be. Other files in it stay."""
    with _writing(path):
        Path(path).mkdir(exist_ok=True)
    for name, data in contents.items():
        write_bytes(Path(path, name), data)


@contextmanager
def _draft(path: PathLike, data: bytes) -> Iterator[Path]:
    """Yield a temporary file with this content, in the folder that `path` leads to."""
    draft = Path(os.path.realpath(path)).with_name(f".gfjsp-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def _writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        may_be_open = os.name == "nt" and isinstance(error, PermissionError)
        advice = "; if another program has it open, close it there" if may_be_open else ""
        raise _unwritable(path, f"{error.strerror}{advice}") from None


def _unwritable(path: PathLike, cause: str) -> InputError:
    return InputError(f"{path}: cannot write it: {cause}")
