"""Counts the seconds and the presses of a button, above a wave that moves."""
import math
import time
from machine import I2C, Pin
from ssd1306 import SSD1306_I2C

oled = SSD1306_I2C(128, 64, I2C(0, scl=Pin(22), sda=Pin(21)))
presses = 0


def count_press(pin: Pin) -> None:
    global presses
    presses += 1


Pin(14, Pin.IN, Pin.PULL_UP).irq(count_press, Pin.IRQ_FALLING)

step = 0
while True:
    oled.fill(0)
    oled.fill_rect(0, 0, 128, 12, 1)
    oled.text("MicroPython", 20, 2, 0)
    oled.text("Time    %d s" % (time.ticks_ms() // 1000), 4, 17)  # type: ignore[attr-defined]
    oled.text("Presses %d" % presses, 4, 28)
    for x in range(128):
        oled.vline(x, 51 + round(9 * math.sin((x + 8 * step) / 9)), 24, x % 2)
    oled.show()
    step += 1
    time.sleep(0.25)
