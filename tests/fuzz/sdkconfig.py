"""Feeds damaged settings to the ESP-IDF stand-in's sdkconfig.py. It must refuse them, or write only definitions.

usage: python3 tests/fuzz/sdkconfig.py FOLDER_OF_THE_TOOL [ROUNDS]
"""
import argparse
import importlib
import random
import re
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
sys.path[0] = sys.argv[1]
tool = importlib.import_module("sdkconfig")

SEED = b'''# Espressif IoT Development Framework (ESP-IDF) 5.1.2 Project Configuration
CONFIG_IDF_TARGET="esp32s3"
# CONFIG_FLIP is not set
CONFIG_ADDRESS=0x3C
CONFIG_NAME="a \\" b"
CONFIG_FREERTOS_HZ=1000
CONFIG_LOG_DEFAULT_LEVEL_WARN=y
'''
KCONFIG = 'config FLIP\n bool "Flip"\nconfig ADDRESS\n hex "Address"\nconfig NAME\n string "Name"\n'

random.seed(1)
with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    (folder / "Kconfig").write_text(KCONFIG)
    for _ in range(int(sys.argv[2]) if len(sys.argv) > 2 else 300):
        data = bytearray(SEED)
        for _ in range(random.randint(1, 3)):
            at = random.randrange(len(data))
            data[at:at + random.randint(0, 5)] = random.choices(b'\0\n\r"\\#=$-0.9xyn \xff\xfe', k=random.randint(0, 2))
        (folder / "sdkconfig").write_bytes(data)
        try:
            tool.configure(argparse.Namespace(sdkconfig=[folder / "sdkconfig"], kconfig=[folder / "Kconfig"],
                                              target=None, version=None, output=folder))
        except tool.Failure:
            continue
        for line in (folder / "sdkconfig.h").read_text(encoding="utf-8").split("\n")[1:-1]:
            assert re.fullmatch(r'#define \w+ ([-\w.]+|"([^"\\]|\\.)*")', line), (line, data)
