"""A study's instances: files, patterns, benchmarks and generated shops."""

import glob
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import msgspec

from gfjsp_fast import _io
from gfjsp_fast._errors import InputError, within
from gfjsp_fast._generate import generate
from gfjsp_fast._instance import Instance
from gfjsp_fast._records import Record
from gfjsp_fast.study._plan.file import Numbers, checked

_RANGE = re.compile(r"\{(\d{1,4})\.\.(\d{1,4})\}")
_FILES = ("prices", "carbon_intensity")
_READING = (
    *("format", "encoding", "vehicles", "start_time"),
    *(*_FILES, "price_column", "carbon_column"),
)
_SIZE = ("jobs", "machines", "operations")


class _Entry(Record, frozen=True):
    path: str | None = None
    name: str | None = None
    group: str | None = msgspec.field(default=None, name="class")
    best_makespan: Annotated[float, msgspec.Meta(gt=0, le=1e18)] | None = None
    scale: Numbers | None = None
    generate: str | None = None
    jobs: int | None = None
    machines: int | None = None
    operations: int | None = None
    seed: int | None = None
    count: Annotated[int, msgspec.Meta(ge=1, le=10_000)] | None = None
    format: str | None = None
    encoding: str | None = None
    vehicles: int | None = None
    start_time: Any = None
    prices: str | None = None
    price_column: str | int | None = None
    carbon_intensity: str | None = None
    carbon_column: str | int | None = None

    def stated(self, keys: Sequence[str]) -> dict[str, Any]:
        return {key: value for key in keys if (value := getattr(self, key)) is not None}


class Listed(NamedTuple):
    """An instance, with its name and class in the tables, and the figures that its goals need.

    `origin` tells it from another of the same name.
    """

    name: str
    origin: str
    group: str
    best_makespan: float | None
    scale: Numbers | None
    shop: Instance


def read_shops(entries: Sequence[str | dict[str, Any]], folder: Path) -> list[Listed]:
    """Read or generate every instance. Paths start from `folder`."""
    found: list[Listed] = []
    for number, entry in enumerate(entries):
        with within(f"instances[{number}]"):
            table = {"path": entry} if isinstance(entry, str) else entry
            found += _listed(checked(table, _Entry), folder)
    names = Counter(each.name for each in found)
    found = [each._replace(name=each.origin) if names[each.name] > 1 else each for each in found]
    for name, count in Counter(each.name for each in found).items():
        if count > 1:
            raise InputError(f'instances: "{name}" is there {count} times; give each its own name')
    return found


def _listed(entry: _Entry, folder: Path) -> Iterator[Listed]:
    shops = list(_shops(entry, folder))
    for number, (origin, shop) in enumerate(shops, 1):
        own = entry.name and (f"{entry.name}-{number}" if shops[1:] else entry.name)
        published = _io.published_for(shop)
        yield Listed(
            name=own or shop.name or origin,
            origin=own or origin,
            group=entry.group or f"{len(shop.jobs)}x{len(shop.machines)}",
            best_makespan=entry.best_makespan or (published.upper if published else None),
            scale=entry.scale,
            shop=shop,
        )


def _shops(entry: _Entry, folder: Path) -> Iterator[tuple[str, Instance]]:
    if entry.path is None and entry.generate is None:
        raise InputError('it needs a "path", or a recipe to "generate" from')
    for needed, keys in ("generate", (*_SIZE, "seed", "count")), ("path", _READING):
        if getattr(entry, needed) is None and (stray := entry.stated(keys)):
            raise InputError(f'"{next(iter(stray))}" goes with "{needed}"')
    options = entry.stated(_READING) | {k: folder / v for k, v in entry.stated(_FILES).items()}
    sources = {} if entry.path is None else _sources(entry.path, folder)
    bases = {origin: _io.read(source, **options) for origin, source in sources.items()}
    if entry.generate is None:
        yield from bases.items()
        return
    seed = entry.seed or 0
    for origin, base in bases.items() or [(None, None)]:
        for _ in range(entry.count or 1):
            shop = generate(entry.generate, base=base, seed=seed, **entry.stated(_SIZE))
            yield f"{origin}-{entry.generate}-seed{seed}" if origin else shop.name, shop
            seed += 1


def _sources(pattern: str, folder: Path) -> dict[str, Path | str]:
    """Return the files or benchmarks that a pattern stands for, each under its spelling."""
    if span := _RANGE.search(pattern):
        if not (numbers := range(int(span[1]), int(span[2]) + 1)):
            raise InputError(f"the range {span[0]} is empty")
        spelled = (_RANGE.sub(str(n).zfill(len(span[1])), pattern, count=1) for n in numbers)
        return {k: v for each in spelled for k, v in _sources(each, folder).items()}
    expanded = os.path.expanduser(pattern)  # noqa: PTH111, as it never raises
    if os.path.exists(folder / expanded):  # noqa: PTH110, likewise
        return {pattern: folder / expanded}
    if set(pattern) & set("*?["):
        matches = glob.glob(expanded, root_dir=folder, recursive=True)  # noqa: PTH207, may be absolute
        if not matches:
            raise InputError(f'no file matches "{pattern}" from {folder.resolve()}')
        return {match: folder / match for match in sorted(matches)}
    # A name without a suffix may be a benchmark's. If not, reading says what it is close to.
    return {pattern: folder / expanded if Path(pattern).suffix else pattern}
