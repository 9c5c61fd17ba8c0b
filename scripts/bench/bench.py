"""Measures oledemu against its targets, beside sigrok-cli. docs/performance.md explains each row."""
import argparse
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import waveforms

FRAMES = 200
OUR_RUNS = 7
SIGROK_RUNS = 2
MEMORY_LIMIT_MIB = 32


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_mib: float
    output: bytes


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    target: str
    is_met: bool


@dataclass(frozen=True)
class Tools:
    build: Path

    @property
    def folder(self) -> Path:
        return self.build / "bench"

    def once(self, *command: str | Path) -> Usage:
        report = self.folder / "usage.txt"
        done = subprocess.run([self.folder / "measure", report, *command], capture_output=True, check=False)
        if done.returncode:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr.decode(errors='replace')}")
        seconds, peak_kib = report.read_text().split()
        return Usage(float(seconds), int(peak_kib) / 1024, done.stdout)

    def best(self, runs: int, *command: str | Path) -> Usage:
        return min((self.once(*command) for _ in range(runs)), key=lambda usage: usage.seconds)

    def replay(self, capture: Path) -> Usage:
        return self.best(OUR_RUNS, self.build / "oledemu", "run", capture, "--panel", "ssd1306-128x64",
                         "--fail-on", "never")

    def written_bytes(self, capture: Path) -> bytes:
        """Every byte that we saw the host write, but for I2C addresses."""
        trace = self.folder / "converted.oled"
        self.once(self.build / "oledemu", "convert", capture, "-o", trace)
        written = bytearray()
        for keyword, *words in filter(None, (line.split("#")[0].split() for line in trace.read_text().splitlines())):
            if keyword in ("cmd", "data", "i2c", "i2c-send"):
                for byte, _, count in (word.partition("*") for word in words[keyword == "i2c":]):
                    written += bytes.fromhex(byte) * int(count or 1)
        return bytes(written)

    def instructions(self, workload: str) -> tuple[int, int]:
        """How many it takes, and for how many units of work."""
        counts = self.folder / f"callgrind.{workload}"
        units = self.once("valgrind", "--tool=callgrind", "--toggle-collect=measured", f"--callgrind-out-file={counts}",
                          self.folder / "workloads", workload).output
        return int(re.findall(r"^summary: (\d+)", counts.read_text(), re.MULTILINE)[0]), int(units)


def sigrok_decoder(report: str) -> list[str]:
    """Its options for the pins that our report says were chosen. Binary output is its fastest."""
    pins = dict(re.findall(r"\b(scl|sda|sck|mosi|cs)=([^\s,;]+)", report))
    if "sck" in pins:
        gate = f":cs={pins['cs']}" if "cs" in pins else ""
        return ["-P", f"spi:clk={pins['sck']}:mosi={pins['mosi']}{gate}", "-B", "spi=mosi"]
    if "scl" not in pins:
        sys.exit("only captures of I2C and 4-wire SPI can be compared with sigrok-cli")
    return ["-P", f"i2c:scl={pins['scl']}:sda={pins['sda']}", "-B", "i2c=data-write"]


def race(tools: Tools, work: str, capture: Path, *sigrok_options: str) -> Row:
    ours = tools.replay(capture)
    decoder = sigrok_decoder(ours.output.decode())
    theirs = tools.best(SIGROK_RUNS, "sigrok-cli", "-i", capture, *sigrok_options, *decoder)
    if not theirs.output or tools.written_bytes(capture) != theirs.output:
        sys.exit(f"{capture}: oledemu and sigrok-cli decoded different bytes")
    ratio, target = theirs.seconds / ours.seconds, 60 if capture.suffix == ".vcd" else 100
    return Row(work, f"{ratio:.0f} times sigrok-cli ({ours.seconds * 1000:.0f} ms, {theirs.seconds:.1f} s)",
               f"{target} times", ratio >= target)


def capture_rows(tools: Tools, captures: list[Path]) -> Iterator[Row]:
    for bus in (waveforms.I2C, waveforms.SPI):
        yield race(tools, f"{bus.name}, .sr", waveforms.capture(tools.folder, bus, FRAMES, ".sr"))
        yield race(tools, f"{bus.name}, VCD", waveforms.capture(tools.folder, bus, FRAMES, ".vcd"),
                   "-I", f"vcd:downsample={bus.sample_ns}")
    for capture in captures:
        yield race(tools, capture.name, capture)


def length_rows(tools: Tools) -> Iterator[Row]:
    for name, suffix, frames in ((".sr", ".sr", FRAMES), ("VCD", ".vcd", FRAMES // 10)):
        short, long = (tools.replay(waveforms.capture(tools.folder, waveforms.SPI, count, suffix))
                       for count in (frames, 10 * frames))
        growth = long.seconds / short.seconds
        yield Row(f"Ten times as long, {name}: time", f"{growth:.1f} times", "11 times", growth <= 11)
        yield Row(f"Ten times as long, {name}: memory", f"{short.peak_mib:.1f} MiB, then {long.peak_mib:.1f} MiB",
                  f"the same, under {MEMORY_LIMIT_MIB} MiB",
                  long.peak_mib < min(short.peak_mib + 1, MEMORY_LIMIT_MIB))


def library_rows(tools: Tools) -> Iterator[Row]:
    counts = {workload: tools.instructions(workload) for workload in ("bytes", "bursts", "idle", "scroll")}
    for workload, work, target in (("bytes", "A data byte a call", 30), ("bursts", "A data byte in a burst", 2)):
        each = counts[workload][0] / counts[workload][1]
        yield Row(work, f"{each:.2f} instructions", str(target), each <= target)
    frame_writes = counts["bursts"][0]
    for workload, work in (("idle", "An idle hour"), ("scroll", "An hour of scrolling")):
        total = counts[workload][0]
        yield Row(work, f"{total:,} instructions", f"{frame_writes:,}", total <= frame_writes)
    animation = tools.best(3, tools.folder / "workloads", "animation")
    speed = int(animation.output) / animation.seconds
    yield Row("Every frame of an animation", f"{speed:,.0f} times real time", "2,000 times", speed >= 2000)


def stand_in_rows(tools: Tools) -> Iterator[Row]:
    """scripts/bench/firmware.c, which sends a page or a byte a call, or polls the tick between its pages."""
    def as_command(driver: str, seconds: int, *recording: Path) -> list[str | Path]:
        return ["env", f"BENCH_DRIVER={driver}", tools.folder / "firmware", "--panel", "ssd1306-128x64", "--quiet",
                "--pins", "dc=PA0,cs=PA1", "--for", f"{seconds}s", *(f"--record={path}" for path in recording)]

    def as_test(driver: str, seconds: int, *recording: Path) -> list[str | Path]:
        return ["env", f"BENCH_DRIVER={driver}", tools.folder / "firmware-test", str(seconds), *recording]

    recording = tools.folder / "firmware.oled"
    for way, command in (("as a command", as_command), ("in a test", as_test)):
        seconds = tools.best(OUR_RUNS, *command("pages", 5)).seconds
        yield Row(f"Five seconds of 8 MHz SPI, {way}", f"{seconds:.3f} s", "0.1 s", seconds <= 0.1)
        for driver, work in (("pages", "a page a call"), ("bytes", "a byte a call"), ("polling", "a polling loop")):
            tools.once(*command(driver, 2, recording))
            ratio = recording.stat().st_size / len(tools.written_bytes(recording))
            yield Row(f"Recording {work}, {way}", f"{ratio:.1f} times its payload", "10 times", ratio <= 10)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("captures", nargs="*", type=Path, help="further sigrok sessions to race on")
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--only", choices=("captures", "length", "library", "stand-ins"))
    parser.add_argument("--strict", action="store_true", help="exit with 1 if a target is missed")
    arguments = parser.parse_args()
    if missing := [tool for tool in ("sigrok-cli", "valgrind") if not shutil.which(tool)]:
        sys.exit(f"the benchmark needs {' and '.join(missing)}")

    tools = Tools(arguments.build)
    groups = {"captures": capture_rows(tools, arguments.captures), "length": length_rows(tools),
              "library": library_rows(tools), "stand-ins": stand_in_rows(tools)}
    all_met = True
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    for row in (row for name, rows in groups.items() if arguments.only in (None, name) for row in rows):
        print(f"| {row.work} | {row.measured} | {row.target} | {'yes' if row.is_met else 'no'} |", flush=True)
        all_met &= row.is_met
    sys.exit(arguments.strict and not all_met)


if __name__ == "__main__":
    main()
