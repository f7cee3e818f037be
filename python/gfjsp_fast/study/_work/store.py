"""The folder of finished runs: ``runs/KEY/SEED.json``, beside ``SEED.result.json``."""

from pathlib import Path

from msgspec.structs import replace

from gfjsp_fast._errors import InputError, within
from gfjsp_fast._io import documents, files
from gfjsp_fast.study._work.records import Finished, Run, Task

FORMAT = documents.Format("gfjsp-study-run", 1)


def make_folder(path: Path) -> None:
    """Make a folder, with any that it lies in."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot make the folder: {error.strerror}") from None


class Store:
    """The runs under a study's folder. A run is finished once its file is there."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def _path(self, key: str, seed: int, suffix: str = ".json") -> Path:
        return self._folder / f"runs/{key}/{seed}{suffix}"

    def write(self, task: Task, finished: Finished) -> None:
        """Keep a run. Its schedules go first, so that no kill leaves a run without them."""
        path = self._path(task.key, task.seed)
        make_folder(path.parent)
        if finished.result is not None:
            files.write_bytes(self._path(task.key, task.seed, ".result.json"), finished.result)
        run = replace(finished.run, work=task.work.description() | {"seed": task.seed})
        files.write_bytes(path, documents.encode(run, FORMAT))

    def read(self, key: str, seed: int) -> Run | None:
        """Return a run, if it is finished."""
        if not (path := self._path(key, seed)).exists():
            return None
        data = files.read_bytes(path)
        try:
            with within(path):
                return documents.decode(data.decode(errors="replace"), FORMAT, Run)
        except InputError as error:
            raise InputError(f"{error}. Delete the file to repeat that run") from None

    def result_file(self, key: str, seed: int) -> str | None:
        """Return where in the study's folder a run's schedules are, if they were kept."""
        path = self._path(key, seed, ".result.json")
        return path.relative_to(self._folder).as_posix() if path.exists() else None
