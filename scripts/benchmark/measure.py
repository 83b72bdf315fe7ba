"""Runs a command with its output discarded, and prints its exit code, times and peak memory as JSON.

Usage: measure.py TIMEOUT_SECONDS COMMAND...
Node can't learn what a child process used, and `time` differs between systems.
"""

import json
import os
import signal
import subprocess
import sys
import time


def main() -> None:
    timeout, *command = sys.argv[1:]
    start = time.perf_counter()
    child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child.pid, signal.SIGKILL))
    signal.alarm(int(timeout))
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    child.returncode = os.WEXITSTATUS(status) if os.WIFEXITED(status) else -os.WTERMSIG(status)
    measured = {
        "exitCode": child.returncode,
        "seconds": seconds,
        "cpuSeconds": usage.ru_utime + usage.ru_stime,
        "megabytes": usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
    }
    print(json.dumps(measured))


main()
