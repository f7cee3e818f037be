"""The runs of a study that are not stored yet, and carrying them out."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

from gfjsp_fast import _arguments, _core
from gfjsp_fast._errors import InputError
from gfjsp_fast._io import files
from gfjsp_fast._io.messages import listed, warn
from gfjsp_fast.study._plan.study import Cell, plan
from gfjsp_fast.study._work.cluster import run_on_cluster
from gfjsp_fast.study._work.local import run_locally
from gfjsp_fast.study._work.products import Products
from gfjsp_fast.study._work.records import FAILED, Task
from gfjsp_fast.study._work.store import Store, make_folder


class Batch:
    """A checked study, held against its folder. Making one writes nothing.

    `total` counts the distinct runs, as experiments may share some, and `due` those still to do.
    """

    def __init__(
        self,
        path: files.PathLike,
        out: files.PathLike,
        *,
        cluster: str | None,
        cores: int | None,
        retry: bool,
    ) -> None:
        if cluster is not None and cores is not None:
            raise InputError("cores limits a study on this machine; a cluster has its own workers")
        available = _arguments.thread_count(None)
        if cores is not None:
            available = min(available, _arguments.whole_number("cores", cores, 1))
        self._cluster, self._cores = cluster, available
        self.study = plan(Path(path), available if cluster is None else None)
        self.folder = Path(out)
        self.store, self.made = Store(self.folder), Products(self.folder)
        self._due: dict[str, tuple[Cell, bool, list[int]]] = {}
        self._releases: set[str] = set()
        self.total = self._find_due(retry=retry)
        self.due = sum(len(seeds) for _, _, seeds in self._due.values())
        if others := sorted(self._releases - {_core.VERSION}):
            warn(
                f"{out}: it has runs from gfjsp-fast {listed(others)}, which are kept, though "
                f"{_core.VERSION} may search differently. To repeat them, name another folder"
            )

    def _find_due(self, *, retry: bool) -> int:
        uses: dict[str, tuple[Cell, list[int]]] = {}
        for number, experiment in enumerate(self.study.experiments):
            for cell in experiment.cells:
                uses.setdefault(cell.key, (cell, []))[1].append(number)
        total = 0
        for key, (cell, numbers) in uses.items():
            sharing = [self.study.experiments[number] for number in numbers]
            seeds = dict.fromkeys(seed for experiment in sharing for seed in experiment.seeds)
            keep = any(experiment.keep_schedules for experiment in sharing)
            due = [seed for seed in seeds if self._is_due(key, seed, keep=keep, retry=retry)]
            self._due[key], total = (cell, keep, due), total + len(seeds)
        return total

    def _is_due(self, key: str, seed: int, *, keep: bool, retry: bool) -> bool:
        if (run := self.store.read(key, seed)) is None:
            return True
        if retry if run.status == FAILED else keep and not self.store.result_file(key, seed):
            return True
        self._releases.add(str(run.work.get("package_version", _core.VERSION)))
        return False

    def budget(self) -> tuple[float, int]:
        """Return the core seconds in the due runs' time limits, and how many runs have none."""
        seconds, unlimited = 0.0, 0
        for cell, _, seeds in self._due.values():
            if (work := cell.work).time_limit is None:
                unlimited += len(seeds)
            else:
                seconds += len(seeds) * work.threads * (work.time_limit + work.polish)
        return seconds, unlimited

    def carry_out(self, on_progress: Callable[[int, int], object] | None = None) -> None:
        """Run what is due, and store each run as it ends."""
        make_folder(self.folder)
        files.check_output(self.folder / "runs.csv", (".csv",))
        if not self.due:
            return
        if self._cluster is None:
            ended = run_locally(self._tasks(), self._cores)
        else:
            ended = run_on_cluster(self._tasks(), self._cluster)
        with closing(ended):
            for task, finished in ended:
                self.store.write(task, finished)
                self.due -= 1
                if on_progress:
                    on_progress(self.total - self.due, self.total)

    def _tasks(self) -> Iterator[Task]:
        for key, (cell, keep, seeds) in self._due.items():
            for seed in seeds:
                yield Task(key, cell.work, cell.case.shop, seed, keep)
