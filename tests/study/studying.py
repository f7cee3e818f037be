"""Small studies for the tests."""

import time
from pathlib import Path

import pandas as pd

import gfjsp_fast as gf
from gfjsp_fast.study._batch import Batch
from gfjsp_fast.study._output.collect import collect, runs_table

SMALL = 'instances = [{generate = "fekih", jobs = 3, machines = 3, operations = 2, name = "a"}]\n'
FLEET = 'instances = [{generate = "zhou", jobs = 4, machines = 3, operations = 2, name = "z"}]\n'


def written(folder, text, **others):
    """Write a study file, and Python files beside it."""
    for name, source in others.items():
        (folder / f"{name}.py").write_text(source, "utf-8")
    (path := folder / "study.toml").write_text(text, "utf-8")
    return path


def planned(folder, text, *, cluster=None, cores=None, retry=False, **others):
    path = written(folder, text, **others)
    return Batch(path, folder / "out", cluster=cluster, cores=cores, retry=retry)


def table_of(batch) -> pd.DataFrame:
    return runs_table([collect(each, batch.store) for each in batch.study.experiments])


def carried_out(folder, text, **options) -> pd.DataFrame:
    """Run a study without drawing anything."""
    batch = planned(folder, text, **options)
    batch.carry_out()
    return table_of(batch)


def small_shop():
    return gf.generate("fekih", jobs=3, machines=3, operations=2)


def stored(folder):
    """Return when each run's file was written."""
    runs = (path for path in Path(folder).glob("out/runs/*/[0-9]*.json") if path.stem.isdigit())
    return {path: path.stat().st_mtime_ns for path in runs}


def wait_until(condition):
    deadline = time.monotonic() + 180
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value
