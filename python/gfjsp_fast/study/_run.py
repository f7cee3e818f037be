"""A study from its file to its summary."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from gfjsp_fast._errors import InputError
from gfjsp_fast._io.files import PathLike
from gfjsp_fast.study._batch import Batch

if TYPE_CHECKING:
    import pandas as pd

    from gfjsp_fast.study._output.folder import Section


def run(
    path: PathLike,
    out: PathLike,
    *,
    cluster: str | None = None,
    cores: int | None = None,
    retry: bool = False,
    on_progress: Callable[[int, int], object] | None = None,
) -> "pd.DataFrame":
    """Carry out the runs of a study that its folder lacks, and write its tables and figures.

    After Ctrl-C, ``runs.csv`` has the finished runs and `KeyboardInterrupt` propagates.

    Parameters
    ----------
    path
        The study file. ``docs/studies.md`` lists its keys.
    out
        The folder for runs, tables and figures, which is made if need be.
    cluster
        The address of a Dask scheduler. By default, the runs go to processes on this machine.
    cores
        The most threads to use on this machine, in all runs together; by default, every core.
    retry
        Repeat the runs that failed before.
    on_progress
        Called after each run with the number that are finished, and the number in all.

    Returns
    -------
    pandas.DataFrame
        The table of ``runs.csv``.

    Raises
    ------
    InputError
        For a mistake in the study, before anything runs. A run that fails is only recorded.
    """
    if on_progress is not None and not callable(on_progress):
        raise InputError(f"on_progress is {on_progress!r}; it must be a function")
    return complete(Batch(path, out, cluster=cluster, cores=cores, retry=retry), on_progress)[0]


def complete(
    batch: Batch, on_progress: Callable[[int, int], object] | None
) -> tuple["pd.DataFrame", list["Section"]]:
    """Carry out what is due, and return the table of runs and the parts of the summary."""
    interruption = None
    try:
        batch.carry_out(on_progress)
    except KeyboardInterrupt as error:
        interruption = error
    # Only now, so that the first run does not wait for pandas, SciPy and matplotlib.
    from gfjsp_fast.study._output import folder

    with batch.made.renewed():
        runs, collected = folder.write_runs(batch)
        if interruption:
            raise interruption
        return runs, folder.write_analysis(batch, collected)
