"""Reading and writing whole files."""

import os
import secrets
from collections.abc import Mapping, Sequence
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


def check_output(path: PathLike, suffixes: Sequence[str]) -> None:
    """Refuse a path that could not be written, before any work is spent on its content."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path}: cannot write it: it is a folder")
    if target.suffix.lower() not in suffixes:
        raise InputError(f"{path}: cannot write it: the name must end in {listed(suffixes, 'or')}")
    if not target.parent.is_dir():
        raise InputError(f"{path}: cannot write it: the folder {target.parent} does not exist")
    _write_draft(path, b"").unlink()


def write_bytes(path: PathLike, data: bytes) -> None:
    """Replace a file's content all at once, or not at all."""
    draft = _write_draft(path, data)
    try:
        draft.replace(Path(path).resolve())
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)


def write_folder(path: PathLike, contents: Mapping[str, bytes]) -> None:
    """Write files into a folder, which is made if need be. Other files in it stay."""
    try:
        Path(path).mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None
    for name, data in contents.items():
        write_bytes(Path(path, name), data)


def _write_draft(path: PathLike, data: bytes) -> Path:
    draft = Path(path).resolve().with_name(f".gfjsp-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        if draft.exists():
            draft.unlink()
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None
    return draft
