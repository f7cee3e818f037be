"""The main loop of a local worker process."""

import os
import pickle
import sys
import threading
import warnings
from queue import SimpleQueue
from typing import BinaryIO

from gfjsp_fast.study._work.perform import perform
from gfjsp_fast.study._work.records import Task


def serve() -> None:
    """Answer the tasks on standard input, until the study's process is gone."""
    # The pipes are moved out of reach of whatever an algorithm prints or reads.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}")
    tasks: SimpleQueue[Task] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, tasks), daemon=True).start()
    while True:
        finished = perform(tasks.get())
        try:
            pickle.dump(finished, answers)
            answers.flush()
        except BrokenPipeError:
            os._exit(0)


def _listen(requests: BinaryIO, tasks: SimpleQueue[Task]) -> None:
    """Read on even during a run, so that a killed study leaves no process behind."""
    try:
        while True:
            tasks.put(pickle.load(requests))
    finally:
        os._exit(0)
