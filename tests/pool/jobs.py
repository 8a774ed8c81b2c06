"""Work for the pool's tests, in a module that a worker can import."""

import os
import time


def process(progress):
    print("a library talks")
    return os.getpid()


def endless(note, progress):
    note.write_text(str(os.getpid()))
    while True:
        progress(0.5)
        time.sleep(0.01)


def deaf(note, progress):
    note.write_text(str(os.getpid()))
    time.sleep(600)


def meet(folder, count, progress):
    """Ends only once so many processes are at it."""
    (folder / str(os.getpid())).touch()
    while len(list(folder.iterdir())) < count:
        progress(0)
        time.sleep(0.01)
    return os.getpid()


def too_large(progress):
    raise MemoryError
