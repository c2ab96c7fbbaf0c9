"""The library inside a busy Python process. Usage: host.py LIBRARY NETWORK"""

import ctypes
import faulthandler
import os
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path

import numpy as np

faulthandler.dump_traceback_later(150, exit=True)
network = os.fsencode(Path(sys.argv[2]).resolve())
os.chdir(Path(sys.argv[1]).parent)
library = ctypes.CDLL("./" + Path(sys.argv[1]).name)
os.chdir("/")
library.hs_job_new.restype = ctypes.c_void_p
library.hs_job_error.restype = ctypes.c_char_p
library.hs_result_number.restype = ctypes.c_double
Progress = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_double)


def perform(command, key, progress=None, **options):
    job, result = ctypes.c_void_p(library.hs_job_new()), ctypes.c_void_p()
    library.hs_job_watch(job, None, progress, None)
    for name, value in options.items():
        assert library.hs_job_set(job, name.encode(), value.encode()) == 0
    assert library.hs_job_load(job, network) == 0
    assert command(job, ctypes.byref(result)) == 0, library.hs_job_error(job)
    number = library.hs_result_number(result, key.encode())
    library.hs_result_free(result)
    library.hs_job_free(job)
    return number


def check(**options):
    assert abs(perform(library.hs_check, "circuit.final.0", **options) + 0.572873) < 1e-3


def checks_and_trials_finish_beside_a_thread_in_blas():
    finished = threading.Event()

    def multiply():
        matrix = np.ones((300, 300))
        while not finished.is_set():
            matrix @ matrix

    thread = threading.Thread(target=multiply, daemon=True)
    thread.start()
    for _ in range(200):
        check()
    assert perform(library.hs_montecarlo, "passed", trials="20") == 20
    finished.set()
    thread.join()


def a_worker_holds_none_of_the_hosts_descriptors():
    held = []

    @Progress
    def look(_, activity, fraction):
        if activity == b"simulating the circuit" and 0 < fraction < 1:
            for child in Path("/proc/thread-self/children").read_text().split():
                with suppress(FileNotFoundError):  # it has just closed a file of its own, or ended
                    held.append([os.readlink(entry) for entry in Path(f"/proc/{child}/fd").iterdir()])

    with open(network, "rb") as file:
        os.set_inheritable(file.fileno(), True)
        os.dup2(file.fileno(), 77)
        check(progress=look, solver="split")
    # ngspice reads /proc/meminfo as it runs.
    held = [[link for link in links if not link.startswith("/proc/")] for links in held]
    assert held and all(len(links) == 4 and os.fsdecode(network) not in links for links in held), held


def checks_run_in_several_threads_of_a_host_that_ignores_its_children():
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    done = []
    threads = [threading.Thread(target=lambda: done.extend(check() for _ in range(5))) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(done) == 20


checks_run_in_several_threads_of_a_host_that_ignores_its_children()
signal.signal(signal.SIGCHLD, signal.SIG_DFL)
checks_and_trials_finish_beside_a_thread_in_blas()
a_worker_holds_none_of_the_hosts_descriptors()
