"""A text file as one stream of numbers, so that the way its lines are wrapped does not matter."""

import re
from bisect import bisect_right
from copy import copy
from typing import Self

from gfjsp_fast import _core
from gfjsp_fast._errors import InputError
from gfjsp_fast._io.messages import quoted

_COMMENT = re.compile(r"(?:#|//|%).*")
_PLAIN_LINE = re.compile(r"[0-9 \t]*")
# A comma before exactly three digits could also group thousands, so it is not taken.
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|\d+,(?!\d{3}$)\d+", re.ASCII)
_LARGEST = 1e18


class Numbers:
    """The numbers of a file, and a position among them.

    Comments, the title lines above the first numbers, and labels without a digit are left out.
    """

    def __init__(self, text: str) -> None:
        self.values: list[float] = []
        self.position = 0
        self.widths: list[int] = []
        self._starts: list[int] = []
        self._lines: list[int] = []
        for number, line in enumerate(_COMMENT.sub("", text).split("\n"), 1):
            words = line.split()
            if not _PLAIN_LINE.fullmatch(line):
                words = self._sifted(words, number)
            if words:
                self._starts.append(len(self.values))
                self._lines.append(number)
                self.widths.append(len(words))
                self.values += map(float, words)

    def _sifted(self, words: list[str], line: int) -> list[str]:
        wrong = [word for word in words if not _NUMBER.fullmatch(word)]
        if not wrong:
            return [word.replace(",", ".") for word in words]
        is_title = not self.values and not all(map(_NUMBER.fullmatch, words[:2]))
        if is_title or not re.search(r"\d", "".join(words)):
            return []
        if words[0].lower() == "instance":
            raise InputError(f"line {line}: a second shop begins; keep each in a file of its own")
        raise InputError(f"line {line}: {quoted(wrong[0])} is not a number")

    def fork(self) -> Self:
        """Return a stream of the same numbers, whose position moves on its own."""
        return copy(self)

    @property
    def left(self) -> int:
        """How many numbers have not been taken."""
        return len(self.values) - self.position

    def error(self, cause: str, back: int = 1) -> InputError:
        """Make an error for the line of the number that lies `back` before the position."""
        line = self._lines[max(bisect_right(self._starts, self.position - back) - 1, 0)]
        return InputError(f"line {line}: {cause}")

    def take(self, what: str) -> float:
        """Take any number."""
        try:
            value = self.values[self.position]
        except IndexError:
            raise self.error(f"the file ends where {what} should follow") from None
        self.position += 1
        return value

    def time(self, what: str) -> float:
        """Take a number that is not negative."""
        if not 0 <= (value := self.take(what)) <= _LARGEST:
            raise self.error(f"{what} is {value:.15g}; it must be from 0 to {_LARGEST:g}")
        return value

    def whole(self, what: str, least: int, most: int = _core.MAX_OPERATIONS) -> int:
        """Take a whole number in a range."""
        if not least <= (value := self.take(what)) <= most or not value.is_integer():
            limits = f"a whole number from {least} to the limit of {most:,}"
            raise self.error(f"{what} is {value:.15g}; it must be {limits}")
        return int(value)

    def size(self) -> tuple[int, int]:
        """Take the numbers of jobs and of machines."""
        jobs = self.whole("the number of jobs", 1)
        return jobs, self.whole("the number of machines", 1, _core.MAX_MACHINES)

    def options(self, machines: int) -> list[tuple[int, float]]:
        """Take an operation: a count, and that many pairs of machine and duration."""
        count = self.whole("the number of options", 1)
        start, end = self.position, self.position + 2 * count
        pairs = zip(self.values[start:end:2], self.values[start + 1 : end : 2], strict=False)
        sound = [
            (int(machine), duration)
            for machine, duration in pairs
            if 0 <= machine <= machines and machine.is_integer() and 0 <= duration <= _LARGEST
        ]
        if len(sound) == count:
            self.position = end
            return sound
        # Number by number is slower, but names the fault.
        return [
            (self.whole("a machine", 0, machines), self.time("a duration")) for _ in range(count)
        ]

    def finish(self, hint: str = "") -> None:
        """Refuse numbers that are left over."""
        if self.left:
            first = f"{self.values[self.position]:.15g}"
            count = f"{self.left} numbers, from {first} on, are" if self.left > 1 else f"{first} is"
            raise self.error(f"{count} left over after the last job{hint}", back=0)
