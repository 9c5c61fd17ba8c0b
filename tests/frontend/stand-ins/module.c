#include "tests/frontend/stand-ins/module.h"

oledemu_t *oled;

static FILE *warnings;

/* Each test is a process of its own. A sanitizer's report goes to the descriptor, and so is still seen. */
static void catch_warnings(void)
{
#ifdef _WIN32
    warnings = freopen(scratch_path("warnings"), "w+b", stderr);
#else
    if (warnings)
        fclose(warnings);
    stderr = warnings = tmpfile();
#endif
}

static const char *warnings_so_far(void)
{
    static char text[2048];
    rewind(warnings);
    text[fread(text, 1, sizeof text - 1, warnings)] = '\0';
    fseek(warnings, 0, SEEK_END);
    return text;
}

void assert_warned(const char *part)
{
    assert_contains(warnings_so_far(), part);
}

void assert_not_warned(void)
{
    ck_assert_str_eq(warnings_so_far(), "");
}

static void connect_module(oledemu_config_t config, const oledemu_wiring_t *wiring)
{
    static char memory[OLEDEMU_MEMORY_BYTES];
    catch_warnings();
    config.filled = true;
    config.address = 0x3C;
    oled = oledemu_init(memory, sizeof memory, &config, NULL);
    ck_assert_ptr_nonnull(oled);
    ck_assert_int_eq(oledemu_connect(oled, wiring), OLEDEMU_OK);
}

void connect_display(oledemu_bus_t bus, oledemu_wiring_t wiring)
{
    connect_module((oledemu_config_t){.panel = "ssd1306-128x64", .bus = bus}, &wiring);
}

void connect_touch_module(oledemu_wiring_t wiring)
{
    connect_module((oledemu_config_t){.panel = "rex012864a", .bus = OLEDEMU_I2C}, &wiring);
}

unsigned first_column(oledemu_t *module)
{
    unsigned byte = 0;
    for (unsigned y = 0; y < 8; y++)
        byte |= (unsigned)oledemu_pixel(module, 0, y) << y;
    return byte;
}

void assert_no_errors(void)
{
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++)
        ck_assert_msg(finding->severity != OLEDEMU_ERROR, "%s: %s", finding->rule, finding->message);
}
