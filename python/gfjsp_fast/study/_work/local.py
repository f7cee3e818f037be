"""Runs in processes on this machine.

These are plain child processes. A pool from `multiprocessing` would lose every running task to one
crash, outlive a killed study, and run the caller's script again in each worker.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress

from gfjsp_fast.study._work.records import Finished, Task, failure

# Ctrl-C reaches the whole process group, and is the study's to handle.
_START = (
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN);"
    "from gfjsp_fast.study._work.child import serve; serve()"
)
# Left alone, each of these libraries starts a thread for every core, in every worker.
_THREAD_POOLS = ("OMP", "OPENBLAS", "MKL", "NUMBA", "RAYON")
# In seconds. On Windows, Ctrl-C is noticed only between waits.
_LONGEST_WAIT = 0.25


class _Worker:
    def __init__(self) -> None:
        limits = {f"{library}_NUM_THREADS": "1" for library in _THREAD_POOLS}
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | limits | {"PYTHONPATH": os.pathsep.join(sys.path)},
        )

    def perform(self, task: Task) -> Finished:
        requests, answers = self.process.stdin, self.process.stdout
        assert requests
        assert answers
        try:
            pickle.dump(task, requests)
            requests.flush()
            finished: Finished = pickle.load(answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            code = self.process.wait()
            end = f"was killed by signal {-code}" if code < 0 else f"ended with status {code}"
            return failure(f"its process {end}")
        return finished

    def close(self) -> None:
        with suppress(OSError), self.process:
            self.process.kill()


def run_locally(tasks: Iterable[Task], cores: int) -> Generator[tuple[Task, Finished]]:
    """Yield each run as it ends. The threads of those under way never outnumber `cores`."""
    queue, idle = iter(tasks), list[_Worker]()
    busy: dict[Future[Finished], tuple[Task, _Worker]] = {}
    ended: list[tuple[Task, Finished]] = []
    task, free, messengers = next(queue, None), cores, ThreadPoolExecutor(cores)
    try:
        while task or busy or ended:
            while task and task.work.threads <= free:
                worker = idle.pop() if idle else _Worker()
                busy[messengers.submit(worker.perform, task)] = task, worker
                free, task = free - task.work.threads, next(queue, None)
            # Only now, so that the workers do not wait for the disk.
            yield from ended
            ended = []
            for future in wait(busy, _LONGEST_WAIT, FIRST_COMPLETED).done:
                done, worker = busy.pop(future)
                free += done.work.threads
                ended.append((done, future.result()))
                if worker.process.poll() is None:
                    idle.append(worker)
                else:
                    worker.close()
    finally:
        workers = [*idle, *(worker for _, worker in busy.values())]
        for worker in workers:
            worker.process.kill()
        messengers.shutdown()
        for worker in workers:
            worker.close()
