/* The rules that only the edges of the pins can break, and what the timing rules say. */
#include "tests/emu/check/cases.h"
#include "tests/emu/pins.h"

typedef struct {
    const char *lines, *script;
    unsigned gap_ns;
    const char *rule, *pattern;
} edge_case_t;

#define SPI "bus spi4"
#define I2C "bus i2c"
#define MODE_1 "K1TD1_K0_ K1TD0_K0_ "
#define MODE_2 "K0_K1TD1_ K0_K1TD0_ "
#define MODE_0 "D1_K1_K0_ D0_K1_K0_ "

static void check_edge_cases(const edge_case_t *cases, size_t count)
{
    for (const edge_case_t *test = cases; test < cases + count; test++) {
        oledemu_t *oled = bench("ssd1306-128x64", test->lines);
        drive(oled, test->script, test->gap_ns);
        check_finding(oled, test->rule, test->pattern);
    }
}

START_TEST(parts_of_bytes)
{
    static const edge_case_t cases[] = {
        {SPI, "S0_ xE3 5 S1_", 0, "bus.partial-byte", "warning L0 B1 x1: CS# rises when 5 of a byte's 8 bits"},
        {SPI, "S0_ 2 S1_", 0, "bus.partial-byte", "warning *when 2 of"},
        {SPI, "S0_ xE3 S1_ S0_ 1 S1_", 0, "bus.partial-byte", NULL},
        {SPI "; pin res 0", "S0_ 5 S1_", 0, "bus.partial-byte", NULL},
        {"bus spi3", "S0_ xE3 S1_", 0, "bus.partial-byte", "warning *8 of a word's 9 bits"},
        {I2C, "[x78 L1_L0_L1_L0_L1_L0_ ]", 0, "bus.partial-byte", "warning *An I2C transfer ends when 3 of"},
        {I2C, "[x78 L1_L0_ [", 0, "bus.partial-byte", "warning *when 1 of"},
        {I2C, "[x79 L1_L0_L1_L0_ ]", 0, "bus.partial-byte", NULL},
        {I2C, "[ L1_L0_L1_L0_ ]", 0, "bus.partial-byte", NULL},
        {"panel ssd1315-128x64; " SPI, "S0_ 3 C1_ 5", 0, "bus.dc-unsteady",
         "warning *after 3 of a byte's 8 clocks; the SSD1315"},
        {"panel ssd1315-128x64; bus spi3", "S0_ 3 C1_ 6", 0, "bus.dc-unsteady", NULL},
        {SPI, "S0_ 3 C1_ 5", 0, "bus.dc-unsteady", NULL},
        {SPI, "S0_ x81 3 C1_ 5", 0, "bus.dc-early", "note L0 B1 x1: D/C# changes while a byte is still being sent"},
        {SPI, "S0_ x81 C1_ 8", 0, "bus.dc-early", NULL},
    };
    check_edge_cases(cases, LENGTH(cases));
}

START_TEST(habits_of_the_host)
{
    static const edge_case_t cases[] = {
        {SPI, "S0_ " MODE_1 MODE_1, 40, "bus.spi-mode", "warning * x4: *That is SPI mode 1."},
        {SPI, "S1K1_ S0_ " MODE_2 MODE_2 MODE_2, 40, "bus.spi-mode", "warning *That is SPI mode 2."},
        {SPI, "S0_ " MODE_1 "K1TD1_K0_", 40, "bus.spi-mode", NULL},
        {SPI, "S0_ " MODE_1 MODE_1, 3300, "bus.spi-mode", "warning"},
        {SPI, "S0_ " MODE_1 MODE_1, 3400, "bus.spi-mode", NULL},
        {SPI, "S0_ " MODE_1 MODE_1 MODE_0, 40, "bus.spi-mode", "warning"},
        {SPI, "S0_ " MODE_1 MODE_1 MODE_0 MODE_0, 40, "bus.spi-mode", NULL},
        {"panel sh1106-128x64; " SPI, "S0_ xE3", 0, "bus.cs-never-falls", "warning L0 B1 x1: *The SH1106"},
        {"panel sh1106-128x64; bus spi3", "S0_ 9", 0, "bus.cs-never-falls", "warning"},
        {"panel sh1106-128x64; " SPI, "xE3", 0, "bus.cs-never-falls", NULL},
        {"panel sh1106-128x64; " SPI, "S0_ 7", 0, "bus.cs-never-falls", NULL},
        {"panel sh1106-128x64; bus 8080", "S0_ xE3", 0, "bus.cs-never-falls", NULL},
        {SPI, "S0_ xE3", 0, "bus.cs-never-falls", NULL},
        {SPI, "S1_ 8", 0, "bus.no-traffic", "error *only while CS# is high"},
        {SPI, "S1_ 7", 0, "bus.no-traffic", "error *There is no display traffic"},
        {"bus 8080", "S1_ x00 x00 x00 x00 x00 x00 x00 x00", 0, "bus.no-traffic", "error *only while CS# is high"},
        {"bus 8080", "S1_ x00 x00 x00 x00 x00 x00 x00", 0, "bus.no-traffic", "error *There is no display traffic"},
        {I2C, "[x78 L1_ D0TD1_ L0_", 99, "bus.spike", "note *a spike of under 100 ns"},
        {I2C, "[x78 L1_ D0TD1_ L0_", 100, "bus.spike", NULL},
        {I2C, "[x78 L1TL0_", 50, "bus.spike", "note"},
        {I2C, "[x78 L1TL0_", 51, "bus.spike", NULL},
        {I2C, "[ L1TL0_", 50, "bus.spike", NULL},
        {"panel rex012864a; " I2C, "[ L1_L0TD1_L1_L0TL1_L0TL1_L0TD0_L1_L0TL1_L0TL1_L0TL1_L0_", 100000,
         "touch.clock-slow", "error"},
        {"panel rex012864a; " I2C, "[ L1_L0TD1_L1_L0TL1_L0TL1_L0TD0_L1_L0TL1_L0TL1_L0TL1_L0_", 80000,
         "touch.clock-slow", NULL},
        {SPI, "S0_ x8D x14 xAF xAE 3 S1_", 0, "panel.display-off", "error"},
        {SPI,
         "S0_ x8D x14 xAF xAE " MODE_1 MODE_1 MODE_1 MODE_1 MODE_1 MODE_1 MODE_1 MODE_1 MODE_1 MODE_1 MODE_1 MODE_1, 40,
         "panel.display-off", "error"},
        {SPI, "S0_ x8D x14 xAF xAE S1_", 0, "panel.display-off", NULL},
        {SPI, "S0_ xFE xE3 xE3 xE3 xE3 3 C1_ 5 C0_", 0, "bus.dc-early", "note"},
        {SPI, "S0_ xFE xE3 xE3 xE3 xE3 xE3 3 C1_ 5 C0_", 0, "bus.dc-early", NULL},
        {SPI, "S0_ 3 C1_ 5 C0_ xE3 xE3 xFE", 0, "bus.dc-early", "note"},
    };
    check_edge_cases(cases, LENGTH(cases));
}

START_TEST(what_the_timing_rules_say)
{
    static const edge_case_t cases[] = {
        {SPI, "S0_ K1TK0_ 7", 10, "timing.clock-high",
         "error L0 B0 x1: SCLK is high for 10 ns; the SSD1306 needs 20 ns. Slow the clock to 10 MHz or "
         "less.*--overclock 50MHz."},
        {SPI, "S0_ D1TK1_K0_ 7", 5, "timing.data-setup",
         "error *The data set-up time before SCLK is 5 ns; *Change the data earlier*{none}"},
        {"set gaps unknown; " SPI, "S0_ D1TK1_K0_ 7", 5, "timing.data-setup", "warning"},
        {SPI, "S0_ D1TK1_K0_ 6 S1_", 5, "timing.data-setup", NULL},
        {SPI "; rail vdd off", "S0_ D1TK1_K0_ 7", 5, "timing.data-setup", NULL},
        {"panel sh1106-128x64; " I2C, "[x78 L1TL0_", 500, "timing.clock-high",
         "error *SCL is high *change its duty cycle. [*{none}"},
        {"bus 8080", "S0_ W1_ C1_ W0_", 0, "timing.dc-setup", "error *before WR# or RD# is 0 ns"},
        /* A limit that is broken only because the clock is fast is not said twice. */
        {SPI, "S0_ K1hK0hD1K1hK0_ 6", 20, "timing.clock-high", NULL},
        {SPI, "S0_ K1hK0D1hK1_K0_ 6", 20, "timing.data-setup", NULL},
        {SPI, "S0_ K1TTTTTTTTK0TTTTTTTTTTD1TK1_K0_ 6", 2, "timing.data-setup", "error"},
        {SPI, "S1_S0hK1hK0hK1_K0_ 6", 20, "timing.cs-setup", "error"},
        /* With --overclock, the limits that depend on the clock are scaled, and the others stay. */
        {"set overclock 20MHz; " SPI, "S0_ K1hK0hK1_K0_ 6", 50, "timing.clock-cycle", NULL},
        {"set overclock 20MHz; " SPI, "S0_ K1hK0hK1_K0_ 6", 49, "timing.clock-cycle",
         "error *49 ns; with the overclock that was accepted, the SSD1306 needs 50 ns"},
        {"set overclock 20MHz; " SPI, "S0_ D1TK1_K0_ 7", 7, "timing.data-setup", NULL},
        {"set overclock 20MHz; " SPI, "S1_S0TK1_K0_ 7", 19, "timing.cs-setup", "error *19 ns; the SSD1306 needs 20 ns"},
        {"set overclock 20MHz; " SPI, "S0_ 7 K1TS1_", 9, "timing.cs-hold", "error"},
        {"set overclock 20MHz; " SPI, "S0_ 7 C1TK1_K0_", 14, "timing.dc-setup", "error"},
        {"set overclock 20MHz; " SPI, "S0_ 7 K1TC1_K0_", 14, "timing.dc-hold", "error"},
        {"set overclock 1MHz; " SPI, "S0_ K1hK0hK1_K0_ 6", 100, "timing.clock-cycle", NULL},
        {SPI, "S0_ 7 K1hS1hC1_", 10, "timing.data-hold", NULL},
    };
    check_edge_cases(cases, LENGTH(cases));
}

/* The pin has a glitch of 30 ns once the script has run. */
static oledemu_t *after_glitch(const char *lines, const char *script, uint32_t pin)
{
    oledemu_t *oled = bench("ssd1306-128x64", lines);
    drive(oled, script, 0);
    edge_t edge = {(ps_t)oledemu_now(oled), oledemu_pins(oled) & pin};
    instance_apply(
        oled,
        &(event_t){
            .kind = EVENT_EDGES, .mask = pin, .edges = &edge, .count = 1, .value = pin, .duration_ps = 30 * PS_NS},
        NULL);
    return oled;
}

START_TEST(a_glitch_counts_only_while_the_chip_listens)
{
    check_finding(after_glitch(SPI, "S0_ xE3", OLEDEMU_PIN_SCK), "bus.spike", "note *SCLK has a glitch of 30 ns");
    check_finding(after_glitch(SPI, "S0_ xE3 S1_", OLEDEMU_PIN_CS), "bus.spike", "note *CS# has a glitch");
    check_finding(after_glitch(SPI, "S0_ xE3 S1_", OLEDEMU_PIN_RES), "bus.spike", "note *RES# has a glitch");
    check_finding(after_glitch(SPI, "S0_ xE3 S1_", OLEDEMU_PIN_SCK), "bus.spike", NULL);
    check_finding(after_glitch(SPI, "S0_", OLEDEMU_PIN_SCK), "bus.spike", NULL);
    check_finding(after_glitch(I2C, "[x78", OLEDEMU_PIN_SCL), "bus.spike", "note *SCL has a glitch");
    check_finding(after_glitch(I2C, "[xA0", OLEDEMU_PIN_SCL), "bus.spike", NULL);
    check_finding(after_glitch(I2C, "[x78 ]", OLEDEMU_PIN_SCL), "bus.spike", NULL);
    check_finding(after_glitch(I2C, "[x78 ] [", OLEDEMU_PIN_SDA), "bus.spike", "note *SDA has a glitch");
}

SUITE(edge_rules, parts_of_bytes, habits_of_the_host, what_the_timing_rules_say,
      a_glitch_counts_only_while_the_chip_listens)
