"""Measures oledemu, and prints the table of docs/performance.md, which explains each row."""
import argparse
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import waveforms

FRAMES = 200
RUNS = 7  # of a short command
PANEL = ("--panel", "ssd1306-128x64")

Command = list[str | Path]
Row = tuple[str, str]


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_mib: float
    output: bytes


def with_spread(values: list[float], digits: int, unit: str) -> str:
    return f"{median(values):,.{digits}f} {unit} ({min(values):,.{digits}f} to {max(values):,.{digits}f})"


@dataclass(frozen=True)
class Tools:
    build: Path
    rounds: int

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

    def typical(self, *command: str | Path) -> Usage:
        """The run whose time is the median."""
        return sorted((self.once(*command) for _ in range(RUNS)), key=lambda usage: usage.seconds)[RUNS // 2]

    def replay(self, capture: Path, *options: str | Path) -> Usage:
        return self.typical(self.build / "oledemu", "run", capture, "--fail-on", "never", *options)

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

    def instructions(self, program: str, workload: str) -> tuple[int, int]:
        """How many it takes, and for how many units of work."""
        counts = self.folder / f"callgrind.{workload}"
        units = self.once("valgrind", "--tool=callgrind", "--toggle-collect=measured", f"--callgrind-out-file={counts}",
                          self.folder / program, workload).output.splitlines()[-1].split()[0]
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
    """The two take turns, so that a change in the machine's load meets both."""
    our_seconds, their_seconds = [], []
    our_bytes = tools.written_bytes(capture)
    for _ in range(tools.rounds):
        ours = tools.replay(capture, *PANEL)
        theirs = tools.once("sigrok-cli", "-i", capture, *sigrok_options, *sigrok_decoder(ours.output.decode()))
        if not theirs.output or our_bytes != theirs.output:
            sys.exit(f"{capture}: oledemu and sigrok-cli decoded different bytes")
        our_seconds.append(ours.seconds)
        their_seconds.append(theirs.seconds)
    ratios = [theirs / ours for ours, theirs in zip(our_seconds, their_seconds)]
    return work, (f"{with_spread(ratios, 0, 'times as fast as sigrok-cli')}; "
                  f"{median(our_seconds) * 1000:.0f} ms against {median(their_seconds):.1f} s")


def given_rows(tools: Tools, captures: list[Path]) -> Iterator[Row]:
    for capture in captures:
        yield race(tools, capture.name, capture)
        pairs = [(tools.replay(capture, *PANEL, "--gif", tools.folder / "replay.gif"), tools.replay(capture, *PANEL))
                 for _ in range(tools.rounds)]
        yield (f"{capture.name} with `--gif`",
               with_spread([gif.seconds / plain.seconds for gif, plain in pairs], 1, "times as long as without"))


def generated_rows(tools: Tools) -> Iterator[Row]:
    for bus in (waveforms.I2C, waveforms.SPI):
        yield race(tools, f"Random frames on {bus.name}, .sr", waveforms.capture(tools.folder, bus, FRAMES, ".sr"))
        yield race(tools, f"Random frames on {bus.name}, VCD", waveforms.capture(tools.folder, bus, FRAMES, ".vcd"),
                   "-I", f"vcd:downsample={bus.sample_ns}")


def length_rows(tools: Tools) -> Iterator[Row]:
    times_ms = [tools.replay(Path("examples/hello.oled")).seconds * 1000 for _ in range(tools.rounds)]
    yield "A short trace", with_spread(times_ms, 1, "ms")
    for name, suffix, frames in ((".sr", ".sr", FRAMES), ("VCD", ".vcd", FRAMES // 10)):
        short, long = (tools.replay(waveforms.capture(tools.folder, waveforms.SPI, count, suffix), *PANEL)
                       for count in (frames, 10 * frames))
        yield (f"Ten times as long, {name}", f"{long.seconds / short.seconds:.1f} times the time; "
                                             f"{short.peak_mib:.1f} MiB, then {long.peak_mib:.1f} MiB")


def simavr_row(tools: Tools) -> Row:
    def seconds(model: str) -> float:
        return float(tools.once(tools.folder / "beside-simavr", model).output.split()[-1])

    ratios = [seconds("simavr") / seconds("oledemu") for _ in range(tools.rounds * RUNS)]
    instructions, sent = tools.instructions("beside-simavr", "simavr")
    return ("The same beside libsimavrparts",
            f"{with_spread(ratios, 1, 'times as fast')}; it takes {instructions / sent:.0f} instructions")


def library_rows(tools: Tools) -> Iterator[Row]:
    for workload, work in (("bursts", "A data byte in a burst"), ("bytes", "A data byte a call")):
        instructions, sent = tools.instructions("workloads", workload)
        yield work, f"{instructions / sent:.1f} instructions"
    yield simavr_row(tools)
    for workload, work in (("idle", "An idle hour"), ("scroll", "An hour of scrolling")):
        yield work, f"{tools.instructions('workloads', workload)[0]:,} instructions"
    animations = [tools.once(tools.folder / "workloads", "animation") for _ in range(tools.rounds)]
    yield ("Every frame of an animation",
           with_spread([int(usage.output) / usage.seconds for usage in animations], 0, "times real time"))


def stand_in_rows(tools: Tools) -> Iterator[Row]:
    """scripts/bench/firmware.c, which sends a page or a byte a call, or polls the tick between its pages."""
    def as_command(driver: str, seconds: int, *recording: Path) -> Command:
        return ["env", f"BENCH_DRIVER={driver}", tools.folder / "firmware", *PANEL, "--quiet",
                "--pins", "dc=PA0,cs=PA1", "--for", f"{seconds}s", *(f"--record={path}" for path in recording)]

    def as_test(driver: str, seconds: int, *recording: Path) -> Command:
        return ["env", f"BENCH_DRIVER={driver}", tools.folder / "firmware-test", str(seconds), *recording]

    command_ms, test_ms = (tools.typical(*way("pages", 5)).seconds * 1000 for way in (as_command, as_test))
    yield ("Five seconds of 8 MHz SPI through a stand-in",
           f"{command_ms:.0f} ms as a command, {test_ms:.0f} ms in a test")
    recording = tools.folder / "firmware.oled"
    ratios = []
    for way in (as_command, as_test):
        for driver in ("pages", "bytes", "polling"):
            tools.once(*way(driver, 2, recording))
            ratios.append(recording.stat().st_size / len(tools.written_bytes(recording)))
    yield "A recording through a stand-in", f"{min(ratios):.1f} to {max(ratios):.1f} times the bytes that were sent"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("captures", nargs="*", type=Path, help="sigrok sessions of I2C or 4-wire SPI")
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--rounds", type=int, default=5, help="how often each time is taken (default: 5)")
    parser.add_argument("--only", action="append", choices=("given", "generated", "length", "library", "stand-ins"))
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    if missing := [tool for tool in ("sigrok-cli", "valgrind") if not shutil.which(tool)]:
        sys.exit(f"the benchmark needs {' and '.join(missing)}")

    tools = Tools(arguments.build, arguments.rounds)
    groups = {"given": given_rows(tools, arguments.captures), "generated": generated_rows(tools),
              "length": length_rows(tools), "library": library_rows(tools), "stand-ins": stand_in_rows(tools)}
    print("| Work | Measured |\n|---|---|")
    for name, rows in groups.items():
        for work, measured in rows if not arguments.only or name in arguments.only else ():
            print(f"| {work} | {measured} |", flush=True)


if __name__ == "__main__":
    main()
