"""Counts how many random one-line changes to the source the tests catch. `make mutate` runs it.

The source is never changed. Each mutant is one object file, which is linked in place of the real one. Limits are in
CPU time, and Check's own timeouts are off, so a loaded machine gives the same result as an idle one.
"""
import argparse
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from mutants import Mutant, random_mutants

GOAL_PERCENT = 90
MEMORY_KIB = 4 << 20


@dataclass
class Suite:
    name: str
    folder: str  # of the code that it tests
    runner: int
    seconds: float = 0  # of CPU time, with no mutant
    catches: Counter[Path] = field(default_factory=Counter)  # so far, for each file and each folder

    def promise(self, path: Path) -> float:
        """How likely the suite is to catch a mutant of that file, for each second that it takes."""
        is_own = self.folder == str(path.parent)
        return (1 + 10 * is_own + 2 * self.catches[path.parent] + 50 * self.catches[path]) / (self.seconds + 0.01)


def find_suites(runners: list[list[str]], objects: Path) -> Iterator[Suite]:
    """A suite that several runners have is run by the first."""
    seen: set[str] = set()
    for index, parts in enumerate(runners):
        fresh = [Path(part) for part in parts if part.endswith(".o") and part not in seen]
        seen.update(parts)
        for part in fresh:
            source = part.relative_to(objects).with_suffix(".c")
            for name in re.findall(r"^SUITE\((\w+)", source.read_text(), re.M):
                yield Suite(name, str(source.parent.relative_to("tests")), index)


def run_suite(program: Path, suite: Suite, cpu_limit: int) -> tuple[bool, float]:
    """Stops at the first test that fails. Gives whether all passed, and the CPU time that they took."""
    settings = {"CK_RUN_SUITE": suite.name, "CK_TIMEOUT_MULTIPLIER": "0", "CK_VERBOSITY": "silent",
                "CK_TAP_LOG_FILE_NAME": "-", "TMPDIR": str(program.parent),
                "OLEDEMU": str(program.with_name("oledemu"))}
    limits = f'ulimit -c 0; ulimit -v {MEMORY_KIB}; ulimit -S -t {cpu_limit}; exec "$0"'
    with subprocess.Popen(["sh", "-c", limits, program], env=os.environ | settings, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, process_group=0) as process:
        assert process.stdout
        failure = next((line for line in process.stdout if line.startswith(b"not ok")), None)
        if failure:
            os.killpg(process.pid, signal.SIGKILL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    # Only the machine sends this signal, when it is short of memory. That says nothing about the mutant.
    if b"signal 9 " in failure if failure else process.returncode == -signal.SIGKILL:
        time.sleep(1)
        return run_suite(program, suite, cpu_limit)
    return not failure and not process.returncode, usage.ru_utime + usage.ru_stime


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options, self.scratch = options, scratch
        self.runners = [runner.split() for runner in options.runner]
        self.suites = list(find_suites(self.runners, options.objects))
        self.originals: dict[Path, bytes | None] = {}

    def compile(self, source: str) -> bytes | None:
        output = self.scratch / "mutant.o"
        command = [*shlex.split(self.options.compile), "-pipe", "-w", "-xc", "-c", "-", "-o", str(output)]
        return None if subprocess.run(command, input=source.encode(), capture_output=True).returncode \
            else output.read_bytes()

    def compiled(self, mutants: Iterator[Mutant]) -> Iterator[tuple[Mutant, bytes]]:
        """Leaves out those that do not compile, and those that compile to the same code."""
        for mutant in mutants:
            if mutant.path not in self.originals:
                self.originals[mutant.path] = self.compile(mutant.path.read_text())
            code = self.compile(mutant.source())
            if code and code != self.originals[mutant.path]:
                yield mutant, code

    def link(self, parts: list[str], program: Path) -> None:
        subprocess.run([*shlex.split(self.options.link.format(shlex.join(parts))), "-o", str(program)], check=True)

    def measure_suites(self) -> None:
        self.link(self.options.command.split(), self.scratch / "oledemu")
        for index, parts in enumerate(self.runners):
            self.link(parts, self.scratch / str(index))
        for suite in self.suites:
            passed, suite.seconds = run_suite(self.scratch / str(suite.runner), suite, 600)
            if not passed:
                sys.exit(f"The suite {suite.name} fails with no mutant.")

    def suites_for(self, mutant: Mutant) -> list[Suite]:
        """The order changes only how soon a mutant is caught."""
        folder = str(mutant.path.parent)
        return sorted((suite for suite in self.suites if suite.folder != "controllers" or folder == "controllers"),
                      key=lambda suite: -suite.promise(mutant.path))

    def is_caught(self, mutant: Mutant, code: bytes) -> bool:
        original = str(self.options.objects / mutant.path.with_suffix(".o"))
        # A test that has just been stopped may still be writing here. The folder above is removed at the end.
        with tempfile.TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True) as folder:
            changed = Path(folder, "mutant.o")
            changed.write_bytes(code)
            for suite in self.suites_for(mutant):
                program = Path(folder, str(suite.runner))
                needed = {program: self.runners[suite.runner]}
                if suite.folder != "controllers":
                    needed[Path(folder, "oledemu")] = self.options.command.split()
                # The linker takes a member from an archive only if no object before it has that member's names.
                for path, parts in needed.items():
                    if not path.exists():
                        self.link([str(changed), *(part for part in parts if part != original)], path)
                if not run_suite(program, suite, 2 + int(5 * suite.seconds))[0]:
                    suite.catches.update([mutant.path, mutant.path.parent])
                    return True
        print(f"survived: {mutant}", flush=True)
        return False


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--count", type=int, required=True)
    parser.add_argument("--jobs", type=int, required=True)
    parser.add_argument("--objects", type=Path, required=True, help="the folder of the object files")
    parser.add_argument("--compile", required=True, help="the command that compiles")
    parser.add_argument("--link", required=True, help="the command that links, with {} for the objects")
    parser.add_argument("--runner", action="append", required=True, help="the objects and archives of a test program")
    parser.add_argument("--command", required=True, help="the objects and archives of oledemu, which some suites run")
    parser.add_argument("files", type=Path, nargs="+")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(options.jobs) as pool:
        bench = Bench(options, Path(scratch))
        bench.measure_suites()
        mutants = islice(bench.compiled(random_mutants(options.files, options.seed)), options.count)
        caught = list(pool.map(lambda pair: bench.is_caught(*pair), mutants))
    percent = 100 * sum(caught) / max(len(caught), 1)
    print(f"Seed {options.seed}: the tests caught {sum(caught)} of {len(caught)} mutants ({percent:.1f}%).")
    return int(percent < GOAL_PERCENT)


if __name__ == "__main__":
    sys.exit(main())
