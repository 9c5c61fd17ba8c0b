#!/usr/bin/env python3
"""Writes sdkconfig.h for an ESP-IDF project that is built for this computer, without ESP-IDF.

The settings come from the project's sdkconfig files. Its own Kconfig files give the defaults of the rest.
"""
import argparse
import os
import re
import sys
import tempfile
from pathlib import Path

# From a name without CONFIG_ to its value as an sdkconfig file has it: y, n, a number, or a string in quotes.
Settings = dict[str, str]

SETTING = re.compile(r'CONFIG_(\w+)\s*=\s*(y|n|"(?:[^"\\]|\\.)*"|-?(?:0[xX])?[0-9a-fA-F]+(?:\.\d+)?|)\s*(?:#.*)?', re.A)
UNSET = re.compile(r"#\s*CONFIG_(\w+) is not set", re.A)
VERSION = re.compile(r"#.*\(ESP-IDF\) v?(\d+\.\d+(?:\.\d+)?) Project Configuration")
XTENSA_TARGETS = ("esp32", "esp32s2", "esp32s3")
DUAL_CORE_TARGETS = ("esp32", "esp32s3", "esp32p4")
LOG_LEVELS = ("NONE", "ERROR", "WARN", "INFO", "DEBUG", "VERBOSE")
LAST_GPIO = 59


class Failure(Exception):
    pass


def read_settings(paths: list[Path]) -> tuple[Settings, str]:
    """Returns the settings, and the version of ESP-IDF if a file names it. A later setting wins."""
    settings: Settings = {}
    version = ""
    for path in paths:
        data = path.read_bytes()
        is_wide = data[:2] in (b"\xff\xfe", b"\xfe\xff")
        for number, line in enumerate(data.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines(), 1):
            line = line.strip()
            if "\ufffd" in line and not line.startswith("#"):
                raise Failure(f"{path}:{number}: this line is not valid UTF-8. Save the file as UTF-8")
            if match := SETTING.fullmatch(line) or UNSET.fullmatch(line):
                settings.pop(match[1], None)
                settings[match[1]] = match[2] or "n" if match.re is SETTING else "n"
            elif match := VERSION.fullmatch(line):
                version = match[1]
            elif line and not line.startswith("#"):
                raise Failure(f"{path}:{number}: this line is not a setting. A setting looks like CONFIG_NAME=value, "
                              "and its value is y, n, a number, or a string in quotes")
    return settings, version


def settings_of_target(target: str) -> Settings:
    """Returns those of ESP-IDF's own settings that projects commonly depend on."""
    architecture = "XTENSA" if target in XTENSA_TARGETS else "RISCV"
    settings = {"IDF_CMAKE": "y", f"IDF_TARGET_{target.upper()}": "y", f"IDF_TARGET_ARCH_{architecture}": "y"}
    settings |= {f"SOC_{part}_SUPPORTED": "y" for part in ("I2C", "GPSPI", "ADC", "LEDC")}
    settings |= {f"ENV_GPIO_{kind}RANGE_MAX": str(LAST_GPIO) for kind in ("", "IN_", "OUT_")}
    settings |= {"ENV_GPIO_RANGE_MIN": "0", "FREERTOS_HZ": "100"}
    if target not in DUAL_CORE_TARGETS:
        settings["FREERTOS_UNICORE"] = "y"
    return settings


def add_log_levels(settings: Settings) -> None:
    """A file of defaults chooses a level by its name, and the headers need its number."""
    for setting in ("LOG_DEFAULT_LEVEL", "LOG_MAXIMUM_LEVEL"):
        for name in [name for name, value in settings.items() if value == "y"]:
            if name.removeprefix(f"{setting}_") in LOG_LEVELS and name.startswith(setting):
                settings[setting] = str(LOG_LEVELS.index(name.removeprefix(f"{setting}_")))


def apply_kconfig(kconfigs: list[Path], target: str, given: Settings, settings: Settings) -> None:
    """Replaces the settings that the Kconfig files define with the values that follow from their rules."""
    try:
        import kconfiglib
    except ImportError:
        raise Failure(f"the project has Kconfig files, and {sys.executable} needs kconfiglib to read them. "
                      "Install python3-kconfiglib with the system's package manager, or kconfiglib with pip") from None
    root = "".join(f"config {name}\n {'bool' if value in 'yn' else 'int'}\n default {settings[name]}\n"
                   for name, value in given.items())
    root += f'config IDF_TARGET\n string\n default "{target}"\n'
    root += "".join(f'source "{kconfiglib.escape(path.resolve().as_posix())}"\n' for path in kconfigs)
    os.environ["IDF_TARGET"] = target
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "Kconfig").write_text(root, encoding="utf-8")
        Path(folder, "sdkconfig").write_text("".join(f"CONFIG_{name}={value}\n" for name, value in settings.items()),
                                             encoding="utf-8")
        try:
            kconfig = kconfiglib.Kconfig(str(Path(folder, "Kconfig")), warn=False)
            kconfig.load_config(str(Path(folder, "sdkconfig")))
        except kconfiglib.KconfigError as error:
            raise Failure(str(error).strip()) from None
    for symbol in kconfig.unique_defined_syms:
        if symbol.name != "IDF_TARGET":
            value = symbol.config_string.strip()
            settings[symbol.name] = value.partition("=")[2] or "n" if value.startswith("CONFIG_") else "n"
            if symbol.type == kconfiglib.HEX and settings[symbol.name] != "n":
                settings[symbol.name] = hex(int(settings[symbol.name], 16))


def write_if_changed(path: Path, lines: list[str]) -> None:
    """An unchanged file keeps its date, so that nothing is compiled again."""
    text = "".join(f"{line}\n" for line in lines)
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.write_text(text, encoding="utf-8")


def write_files(folder: Path, settings: Settings, target: str, version: str) -> None:
    parts = dict(zip(("MAJOR", "MINOR", "PATCH"), [*version.split("."), "0", "0"]))
    chosen = {name: value for name, value in settings.items() if value != "n"}
    folder.mkdir(parents=True, exist_ok=True)
    write_if_changed(folder / "sdkconfig.h", [
        "#pragma once",
        *(f"#define ESP_IDF_VERSION_{part} {int(number)}" for part, number in parts.items()),
        *(f"#define CONFIG_{name} {1 if value == 'y' else value}" for name, value in chosen.items())])
    write_if_changed(folder / "sdkconfig.cmake", [
        f"set(IDF_TARGET {target})",
        *(f"set(IDF_VERSION_{part} {int(number)})" for part, number in parts.items()),
        *(f"set(CONFIG_{name} {value})".replace("$", "\\$") for name, value in chosen.items())])


def configure(options: argparse.Namespace) -> None:
    settings, version = read_settings(options.sdkconfig)
    named_target = options.target or settings.get("IDF_TARGET", "").strip('"')
    target = named_target or "esp32"
    version = options.version or version or "5.5"
    if not re.fullmatch(r"esp32[a-z0-9]*", target):
        raise Failure(f"{target!r} is not the name of a chip, such as esp32 or esp32s3")
    if not re.fullmatch(r"[0-9]+(\.[0-9]+){0,2}", version):
        raise Failure(f"{version!r} is not a version of ESP-IDF, such as 5.1")
    with_target = [(path, path.with_name(f"{path.name}.{target}")) for path in options.sdkconfig]
    settings = read_settings([path for pair in with_target for path in pair if path.exists()])[0]
    given = settings_of_target(target)
    settings = given | {name: value for name, value in settings.items() if not name.startswith("IDF_TARGET")}
    add_log_levels(settings)
    if options.kconfig:
        apply_kconfig(options.kconfig, target, given, settings)
    if named_target:  # The stand-in refuses the pins that a chip lacks only if the project has named the chip.
        settings["IDF_TARGET"] = f'"{target}"'
    write_files(options.output, settings, target, version)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sdkconfig", nargs="*", type=Path, help="files such as sdkconfig.defaults; a later one wins")
    parser.add_argument("--kconfig", action="append", type=Path, default=[], help="a Kconfig file of the project")
    parser.add_argument("--target", help="the chip, such as esp32s3")
    parser.add_argument("--version", help="the version of ESP-IDF, such as 4.4")
    parser.add_argument("-o", "--output", type=Path, required=True, help="the folder for sdkconfig.h")
    try:
        configure(parser.parse_args())
    except (Failure, OSError) as error:
        print(f"sdkconfig.py: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
