"""Checks on the plain arguments that several functions take."""

import math
import os
from numbers import Integral, Real

from gfjsp_fast._errors import InputError

MAX_THREADS = 1024


def whole_number(name: str, value: object, least: int, most: int = 2**63 - 1) -> int:
    """Return `value` as an integer in a range."""
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        top_matters = most < 2**32 or (isinstance(value, Integral) and int(value) > most)
        limits = f"from {least} to {most}" if top_matters else f"of at least {least}"
        raise InputError(f"{name} is {value!r}; it must be a whole number {limits}")
    return int(value)


def seconds(name: str, value: object) -> float:
    """Return `value` as a finite length of time."""
    return amount(name, value, "a number of seconds")


def amount(name: str, value: object, kind: str = "a number") -> float:
    """Return `value` as a finite number that is not negative."""
    if not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        raise InputError(f"{name} is {value!r}; it must be {kind}, 0 or more")
    return float(value)


def thread_count(threads: object) -> int:
    """Return the number of threads to use: by default, every core that this process may use."""
    if threads is not None:
        return whole_number("threads", threads, 1, MAX_THREADS)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
