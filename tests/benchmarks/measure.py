"""Timing whole processes, and printing figures beside their targets."""

import os
import platform
import re
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

PERENNE = str(Path(sys.executable).with_name("perenne"))

# An installed program has its bytecode; a forked child would start with its parent's memory.
_ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
_WATCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""


def process(*command, runs=3):
    """The median seconds and the peak megabytes of a command, over some runs."""
    found = []
    for _ in range(runs):
        watched = [sys.executable, "-c", _WATCHER, *map(str, command)]
        done = subprocess.run(watched, env=_ENVIRONMENT, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr)
        found.append(tuple(map(float, done.stdout.split())))
    seconds = sorted(seconds for seconds, _ in found)[runs // 2]
    return seconds, max(peak for _, peak in found) / (2**20 if sys.platform == "darwin" else 2**10)


def process_tree(*command):
    """The seconds and megabytes of a command that starts others: each one's own peak, summed.

    They do not all peak at once, so this errs on the high side.
    """
    import psutil

    start, peaks = time.perf_counter(), {}
    root = psutil.Popen(list(map(str, command)), env=_ENVIRONMENT, stdout=subprocess.DEVNULL)
    while root.poll() is None:
        with suppress(psutil.Error, OSError):
            for member in (root, *root.children(recursive=True)):
                # A child that has not yet run its own program shares its parent's memory.
                if member is root or member.cmdline() != root.cmdline():
                    peaks[member.pid] = max(peaks.get(member.pid, 0), _peak_bytes(member))
        time.sleep(0.1)
    if root.returncode:
        sys.exit(root.returncode)
    return time.perf_counter() - start, sum(peaks.values()) / 2**20


def _peak_bytes(member):
    """Linux keeps a high-water mark, which sampling cannot miss."""
    status = Path(f"/proc/{member.pid}/status")
    mark = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(mark[1]) * 2**10 if mark else member.memory_info().rss


def timed(work, runs=1):
    """The median seconds that a call takes, and its result."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return sorted(times)[runs // 2], result


def report(*checks):
    """Print (label, figure, target, met) rows, and exit with 1 if a target is missed."""
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, {platform.machine()}")
    for label, figure, target, met in checks:
        print(f"{label:<44}{figure:>12}  target {target:<12}{'met' if met else 'MISSED'}")
    sys.exit(0 if all(met for *_, met in checks) else 1)
