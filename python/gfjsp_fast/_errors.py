"""The package's errors and warnings."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """A file, record, array or argument cannot be used. The message names the place and cause."""

    __module__ = "gfjsp_fast"


class ScheduleError(ValueError):
    """A schedule breaks a rule of the model, or reports a wrong value."""

    __module__ = "gfjsp_fast"


class DataWarning(UserWarning):
    """The input can be used, but probably does not say what was meant."""

    __module__ = "gfjsp_fast"


def suggestion(name: str, known: Iterable[str]) -> str:
    """Propose the known name nearest to `name`, in a sentence that starts with a space."""
    by_folded = {each.casefold(): each for each in known}
    near = get_close_matches(name.casefold(), by_folded, n=1)
    return f' Did you mean "{by_folded[near[0]]}"?' if near else ""


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """Make the error for a name that is not among a few valid choices."""
    choices = list(known)
    listed = f"Choose from: {', '.join(choices)}." if choices else "There are none."
    return InputError(f'unknown {kind} "{name}".{suggestion(str(name), choices)} {listed}')


@contextmanager
def within(place: object) -> Iterator[None]:
    """Put `place`, such as a file's name, in front of any input error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}, {error}") from None
