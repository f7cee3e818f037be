"""Public benchmarks by name: found under ``GFJSP_DATA``, or downloaded once."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from gfjsp_fast._errors import InputError, suggestion
from gfjsp_fast._io import published
from gfjsp_fast._io.messages import warn
from gfjsp_fast._io.published import Published

REPOSITORY = "SchedulingLab/fjsp-instances"
COMMIT = "350c28ee848aba766f58e1629235915559ba6bab"
_NAME = re.compile(r"\w[\w-]{0,50}(?:/\w[\w-]{0,50}){1,2}", re.ASCII)
_INDEX = "instances.json"
_TIMEOUT = 20


class Benchmark(NamedTuple):
    """A benchmark's file on this machine, and the bounds that came with it."""

    path: Path
    published: Published | None


def find(name: str) -> Benchmark | None:
    """Return the benchmark that a name such as ``brandimarte/mk10`` stands for, if any."""
    short = name.removesuffix(".txt").removeprefix("classic/").removeprefix("hurink/")
    if not _NAME.fullmatch(short):
        return None
    if local := _under_data_folder(short):
        return local
    hashes = _hashes()
    if (remote := f"{_in_repository(short.lower())}.txt") in hashes:
        return _downloaded(remote, hashes[remote])
    return None


def hint(name: str) -> str:
    """Propose the benchmark that a name which stands for nothing may have meant."""
    known = [path.removesuffix(".txt") for path in _hashes()]
    same_shop = [each for each in known if each.rpartition("/")[2] == name.lower()]
    return suggestion(same_shop[0] if same_shop else name, known) if "." not in name else ""


def _in_repository(short: str) -> str:
    return f"hurink/{short}" if re.match("[ersv]data/", short) else short


def _under_data_folder(short: str) -> Benchmark | None:
    if not (setting := os.environ.get("GFJSP_DATA")):
        return None
    root = Path(setting).expanduser()
    spellings = dict.fromkeys(s for n in (short, short.lower()) for s in (n, _in_repository(n)))
    for folder in (root / "classic", root):
        for file in (s + suffix for s in spellings for suffix in (".txt", ".fjs", ".dat")):
            if os.path.isfile(path := folder / file):  # noqa: PTH113, as it never raises
                return Benchmark(path, published.beside(path, root))
    return None


def _hashes() -> dict[str, str]:
    lines = Path(__file__).with_name("benchmarks.sha256").read_text("ascii").splitlines()
    return {path: digest for digest, path in map(str.split, lines)}


def _downloaded(remote: str, digest: str) -> Benchmark:
    import pooch

    mirror = os.environ.get("GFJSP_MIRROR")
    site = (mirror or f"https://raw.githubusercontent.com/{REPOSITORY}/{COMMIT}").rstrip("/")
    cache = Path(os.environ.get("GFJSP_CACHE") or pooch.os_cache("gfjsp-fast")).expanduser()
    folder = cache / COMMIT[:7]

    def fetch(file: str, known_hash: str | None) -> None:
        log = pooch.get_logger()
        was_disabled, log.disabled = log.disabled, True
        try:
            target, downloader = folder / file, pooch.HTTPDownloader(timeout=_TIMEOUT)
            pooch.retrieve(
                f"{site}/{file}", known_hash, target.name, target.parent, downloader=downloader
            )
        finally:
            log.disabled = was_disabled

    is_new = not os.path.isfile(folder / remote)  # noqa: PTH113
    try:
        fetch(remote, digest)
    except (OSError, ValueError) as error:
        is_altered = "hash" in str(error) and not isinstance(error, OSError)
        cause = "what arrived has the wrong SHA-256 hash" if is_altered else type(error).__name__
        raise InputError(
            f"{remote.removesuffix('.txt')}: cannot download it ({cause}). Fetch {site}/{remote} "
            f"and save it as {folder / remote}, or as {remote} in the folder that GFJSP_DATA names"
        ) from None
    if is_new:
        try:
            # The commit in its address pins the index. It supplies only the bounds.
            fetch(_INDEX, None)
        except (OSError, ValueError):
            warn(f"there are no published bounds without {site}/{_INDEX}; save it in {folder}")
    source = f"{_INDEX} of {REPOSITORY} at {COMMIT[:7]}"
    return Benchmark(folder / remote, published.in_index(folder / _INDEX, remote, source))
