"""Draws a clock on an SSD1306 that is on a Raspberry Pi's SPI port, with D/C# on GPIO 25 and RES# on GPIO 27."""
import math
import time

import spidev
from gpiozero import DigitalOutputDevice

WIDTH, HEIGHT = 128, 64
INIT = [
    0xAE,        # display off
    0x20, 0x00,  # horizontal addressing
    0xA1, 0xC8,  # upright
    0x8D, 0x14,  # charge pump on
]


class Display:
    def __init__(self) -> None:
        self.dc = DigitalOutputDevice(25)
        self.reset = DigitalOutputDevice(27)
        self.spi = spidev.SpiDev(0, 0)
        self.spi.max_speed_hz = 8_000_000
        time.sleep(0.001)
        self.reset.on()
        time.sleep(0.001)
        self.command(INIT)
        self.show(set())
        self.command([0xAF])  # display on

    def command(self, words: list[int]) -> None:
        self.dc.off()
        self.spi.writebytes(words)

    def show(self, lit: set[tuple[int, int]]) -> None:
        frame = [0] * (WIDTH * HEIGHT // 8)
        for x, y in lit:
            frame[y // 8 * WIDTH + x] |= 1 << y % 8
        self.dc.on()
        self.spi.writebytes(frame)


def ray(turns: float, inner: int, outer: int) -> set[tuple[int, int]]:
    """The pixels between two distances from the middle, that far round from twelve o'clock."""
    across, up = math.sin(turns * math.tau), math.cos(turns * math.tau)
    return {(WIDTH // 2 + round(round(r * across, 6)), HEIGHT // 2 - round(round(r * up, 6)))
            for r in range(inner, outer)}


def main() -> None:
    display = Display()
    dial = {pixel for hour in range(12) for pixel in ray(hour / 12, 28, 32)}
    while True:
        now = time.localtime()
        display.show(dial | ray((now.tm_hour + now.tm_min / 60) / 12, 0, 15) | ray(now.tm_min / 60, 0, 25))
        time.sleep(60 - now.tm_sec)


if __name__ == "__main__":
    main()
