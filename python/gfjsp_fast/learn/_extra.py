"""Telling people how to get the libraries that learning needs."""

from importlib.util import find_spec


def require(*libraries: str) -> None:
    """Raise an `ImportError` that says how to install the first library that is missing."""
    for library in libraries:
        if find_spec(library) is None:
            raise ModuleNotFoundError(
                f"learning needs {library}, which comes with the learn extra. "
                'In the project\'s folder, run: pip install ".[learn]"',
                name=library,
            )
