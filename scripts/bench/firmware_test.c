/* firmware-test SECONDS [RECORDING]: firmware.c under a test program of its own. It is linked with --wrap=main. */
#include "frontend/stand-ins/stm32/oledemu_stm32.h"

#include <stdlib.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names. */
int __real_main(void);

/* Firmware that never waits runs for this much longer than it is asked to. */
#define GRACE_PS OLEDEMU_S

static void start(void)
{
    __real_main();
}

int __wrap_main(int count, char **arguments)
{
    const char *driver = getenv("BENCH_DRIVER");
    bool waits = driver && strcmp(driver, "polling") == 0;
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .bus = OLEDEMU_SPI4});
    if (count < 2 || (count > 2 && oledemu_record(oled, arguments[2]) != OLEDEMU_OK))
        return 2;
    oledemu_connect(oled, &(oledemu_wiring_t){.dc = OLEDEMU_GPIO(GPIOA, GPIO_PIN_0),
                                              .cs = OLEDEMU_GPIO(GPIOA, GPIO_PIN_1),
                                              .strict = true});
    oledemu_run(start, strtoull(arguments[1], NULL, 10) * OLEDEMU_S - (waits ? 0 : GRACE_PS));
    bool is_right = oledemu_clock_hz(oled) == 8000000 && oledemu_count(oled, OLEDEMU_ERROR) == 0;
    oledemu_free(oled);
    return !is_right;
}
/* NOLINTEND(bugprone-reserved-identifier) */
