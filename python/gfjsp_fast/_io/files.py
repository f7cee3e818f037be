"""Reading and writing whole files."""

import os
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import TypeAlias

from gfjsp_fast._errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]


def read_text(path: PathLike) -> str:
    """Return a file's text."""
    try:
        return Path(path).read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None
    except UnicodeError:
        raise InputError(f"{path}: it is not UTF-8 text") from None


def check_output(path: PathLike, suffixes: Sequence[str]) -> None:
    """Refuse a path that could not be written, before any work is spent on its content."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path}: cannot write it: it is a folder")
    if target.suffix.lower() not in suffixes:
        raise InputError(f"{path}: cannot write it: the name must end in {' or '.join(suffixes)}")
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
