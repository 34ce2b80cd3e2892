"""Keeps threads of a process off the CPU until standard input ends.

usage: hold.py PID NAME

Holds each thread whose name begins with NAME, and prints "held", "no such thread" or "refused: WHY".
"""

import ctypes
import os
import sys
import time
from pathlib import Path

PTRACE_DETACH, PTRACE_SEIZE, PTRACE_INTERRUPT = 17, 0x4206, 0x4207
WAIT_ALL = 0x40000000

libc = ctypes.CDLL(None, use_errno=True)
libc.ptrace.argtypes = [ctypes.c_long] * 4


def ptrace(request, thread, data=0):
    if libc.ptrace(request, thread, 0, data) != 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


def sleeps(task):
    return (task / "stat").read_text().rpartition(") ")[2].startswith("S")


def hold(task):
    """Catches it as it waits: held amid Java code, it would stop all threads at the next collection."""
    thread = int(task.name)
    while True:
        if sleeps(task):
            ptrace(PTRACE_SEIZE, thread)
            ptrace(PTRACE_INTERRUPT, thread)
            status = os.waitpid(thread, WAIT_ALL)[1]
            signal = 0 if status >> 16 else os.WSTOPSIG(status)
            if not signal and not (task / "syscall").read_text().startswith("-1"):
                return
            ptrace(PTRACE_DETACH, thread, signal)
        time.sleep(0.001)


def main(pid, name):
    tasks = Path("/proc", pid, "task").iterdir()
    chosen = [task for task in tasks if name_of(task).startswith(name)]
    try:
        for task in chosen:
            hold(task)
    except PermissionError as error:
        print("refused:", error.strerror)
        return
    print("held" if chosen else "no such thread", flush=True)
    # The system lets the threads go when this process ends.
    sys.stdin.read()


def name_of(task):
    try:
        return (task / "comm").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return ""


main(*sys.argv[1:])
