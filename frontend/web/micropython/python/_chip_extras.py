"""The modules `esp`, `esp32` and `rp2`. They have the calls that scripts often make, and those lead nowhere."""
from _idle_parts import giving, nothing

WAKEUP_ALL_LOW, WAKEUP_ANY_HIGH = False, True

osdebug = sleep_type = wake_on_ext0 = wake_on_ext1 = wake_on_touch = country = nothing
flash_size, bootsel_button, hall_sensor = giving(4 << 20), giving(0), giving(0)
mcu_temperature, raw_temperature = giving(27), giving(81)

# The program is not assembled, so its body never runs.
asm_pio = giving(giving(None))


class PIO:
    IN_LOW, IN_HIGH, OUT_LOW, OUT_HIGH = 0, 1, 2, 3
    SHIFT_LEFT, SHIFT_RIGHT = 0, 1
    JOIN_NONE, JOIN_TX, JOIN_RX = 0, 1, 2
    __init__ = remove_program = irq = nothing


class StateMachine:
    __init__ = init = active = restart = exec = put = irq = nothing
    get = rx_fifo = tx_fifo = giving(0)
