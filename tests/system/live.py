"""What the tests of `oledemu exec` and `oledemu avr` share."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

OLEDEMU = Path(shutil.which(os.environ.get("OLEDEMU", "build/oledemu"))).resolve()
FOLDER = tempfile.TemporaryDirectory(prefix="oledemu-test-")
SCRATCH = Path(FOLDER.name)


class Run:
    """One run of the command, with its report and the levels of its pixels."""

    def __init__(self, verb, *words, panel="ssd1306-128x64", command=OLEDEMU, **options):
        report, pixels = SCRATCH / "report.json", SCRATCH / "pixels.pgm"
        report.unlink(missing_ok=True)
        words = [command, verb, "--panel", panel, "--no-picture", "--json", report, "--pixels", pixels, *words]
        done = subprocess.run(words, capture_output=True, text=True, errors="replace", timeout=100, **options)
        self.status, self.out, self.err = done.returncode, done.stdout, done.stderr
        if report.exists():
            self.report = json.loads(report.read_text())
            self.findings = {found["rule"]: found for found in self.report["findings"]}
            self.pixels = pixels.read_bytes()[-self.report["width"] * self.report["height"]:]

    def __repr__(self):
        return f"exit status {self.status}\n{self.out}{self.err}"

    def said(self, word):
        """The rest of each line that the program began with that word."""
        return [line[len(word):].strip() for line in self.out.splitlines() if line.startswith(word + " ")]


def card(width=128, height=64):
    """The picture that the clients draw. No flip or shift leaves it the same."""
    return bytes((x * x + 3 * y) % 7 < 3 for y in range(height) for x in range(width))


def draws_card(run, height=64):
    assert run.status == 0 and run.pixels == card(height=height), run
    assert all(found["severity"] == "note" for found in run.findings.values()), run
    return run


def refuses(run, words):
    assert run.status == 2 and words in run.err, run


def replays_alike(run, trace):
    again = Run("run", trace, panel=run.report["panel"])
    assert (again.status, again.pixels, again.findings.keys()) == (run.status, run.pixels, run.findings.keys()), again
    assert again.report["time_ns"] == run.report["time_ns"], again


def with_window(script):
    """A copy of the command whose window is a shell script."""
    folder = Path(tempfile.mkdtemp(dir=SCRATCH))
    for name in "oledemu", "oledemu-avr", "oledemu-preload.so":
        places = [OLEDEMU.with_name(name), OLEDEMU.parent.parent / "lib/oledemu" / name]
        for path in filter(Path.exists, places):
            shutil.copy(path, folder)
    (folder / "oledemu-view").write_text("#!/bin/sh\n" + script)
    (folder / "oledemu-view").chmod(0o755)
    return folder / "oledemu"


def main(name, scope):
    """Runs each test_ function, or those whose names hold one of the arguments."""
    tests = [test for key, test in scope.items()
             if key.startswith("test_") and any(word in key for word in sys.argv[1:] or [""])]
    failed = 0
    for test in tests:
        try:
            test()
        except Exception:
            failed += 1
            print(f"FAILED {test.__name__}\n{traceback.format_exc()}")
    print(f"{name}: {len(tests) - failed} passed, {failed} failed")
    sys.exit(failed != 0)
