"""Telling people how to get the libraries that learning needs."""

from importlib.util import find_spec


def require(*libraries: str) -> None:
    """Raise an `ImportError` that says how to install the first library that is missing."""
    for library in libraries:
        if find_spec(library) is None:
            raise ModuleNotFoundError(
                f'learning needs {library}: pip install "gfjsp-fast[learn]"',
                name=library,
            )
