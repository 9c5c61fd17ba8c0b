/* The public API. The input is a config, and then calls: a byte that picks one, and its arguments. */
#include "emu/oledemu.h"
#include "tests/fuzz/harness.h"

enum { MOST_PIXELS = 256 * 128, MOST_FRAMES = 50, MOST_LOOKS = 8 };

typedef struct {
    const uint8_t *at, *end;
    oledemu_t *oled;
    unsigned frames, looks;
} script_t;

static uint32_t take(script_t *script, int bytes)
{
    uint32_t value = 0;
    for (; bytes && script->at < script->end; bytes--)
        value = value << 8 | *script->at++;
    return value;
}

static const uint8_t *take_bytes(script_t *script, size_t *count)
{
    size_t wanted = take(script, 1), left = (size_t)(script->end - script->at);
    *count = wanted < left ? wanted : left;
    script->at += *count;
    return script->at - *count;
}

static oledemu_config_t take_config(script_t *script)
{
    size_t panels = 0;
    while (oledemu_panel_name(panels))
        panels++;
    oledemu_config_t config = {.panel = oledemu_panel_name(panels ? take(script, 1) % panels : 0)};
    config.bus = (oledemu_bus_t)(take(script, 1) % (OLEDEMU_6800 + 1));
    config.clock_hz = take(script, 1) << 17;
    uint32_t flags = take(script, 2);
    config.rails = flags & 7;
    config.external_vcc = flags & 8;
    config.assume_init = flags & 16;
    config.rotated = flags & 32;
    config.unknown_gaps = flags & 64;
    config.oscillator = (oledemu_oscillator_t)((flags >> 8) % 3);
    config.resolution_ps = (flags >> 12) * OLEDEMU_NS;
    return config;
}

static void watch_frame(void *context, const oledemu_frame_t *frame)
{
    script_t *script = context;
    size_t last = oledemu_width(script->oled) * oledemu_height(script->oled) - 1;
    REQUIRE(frame->end_ps >= frame->start_ps && frame->levels[last] <= oledemu_max_level(script->oled));
    script->frames++;
}

static void look(script_t *script)
{
    static uint8_t levels[MOST_PIXELS];
    static float light[MOST_PIXELS];
    oledemu_t *oled = script->oled;
    REQUIRE(oledemu_pixels(oled, levels, sizeof levels) == OLEDEMU_OK);
    REQUIRE(oledemu_light(oled, light, MOST_PIXELS) == OLEDEMU_OK);
    const oledemu_finding_t *finding;
    for (size_t i = 0; (finding = oledemu_finding(oled, i)); i++)
        REQUIRE(*finding->rule && *finding->message && *finding->fix && *finding->source);
    const char *why;
    for (size_t i = 0; oledemu_unchecked(oled, i, &why); i++)
        REQUIRE(*why);
    REQUIRE(oledemu_next_frame(oled) >= oledemu_now(oled) && oledemu_frame_hz(oled) >= 0);
    oledemu_power_mw(oled);
    oledemu_update_hz(oled);
    oledemu_ram(oled, levels, sizeof levels);
}

/* Every frame of a long wait would be hours of honest work, so the callback goes first. */
static void wait_for(script_t *script, uint32_t number)
{
    uint64_t duration_ps = (uint64_t)(number & 0xFF) << (number >> 8) % 56;
    if (duration_ps > 50 * OLEDEMU_MS || script->frames > MOST_FRAMES)
        oledemu_on_frame(script->oled, OLEDEMU_EVERY_FRAME, NULL, NULL);
    oledemu_wait(script->oled, duration_ps);
}

static void call_i2c(script_t *script, uint32_t choice)
{
    static const uint8_t addresses[] = {0x3C, 0x3D, 0x38, 0x78};
    uint8_t address = addresses[choice / 8 % 4], answer[256];
    size_t count;
    const uint8_t *bytes = take_bytes(script, &count);
    switch (choice % 8) {
    case 0:
        oledemu_i2c_read(script->oled, address, answer, count);
        break;
    case 1:
        oledemu_i2c_start(script->oled, address, choice & 0x80);
        break;
    case 2:
        oledemu_i2c_send(script->oled, bytes, count);
        break;
    case 3:
        oledemu_i2c_receive(script->oled, answer, count);
        break;
    case 4:
        oledemu_i2c_stop(script->oled);
        break;
    default:
        oledemu_i2c_write(script->oled, address, bytes, count);
    }
}

static void call(script_t *script)
{
    static uint8_t snapshot[OLEDEMU_MEMORY_BYTES];
    oledemu_t *oled = script->oled;
    uint32_t choice = take(script, 1);
    oledemu_dc_t dc = choice & 16 ? OLEDEMU_DATA : OLEDEMU_COMMAND;
    size_t count;
    const uint8_t *bytes;
    switch (choice % 16) {
    case 0:
        bytes = take_bytes(script, &count);
        oledemu_write(oled, dc, bytes, count);
        break;
    case 1:
        oledemu_read(oled, dc, (uint8_t[256]){0}, take(script, 1));
        break;
    case 2:
        call_i2c(script, take(script, 1));
        break;
    case 3:
        oledemu_set_pins(oled, take(script, 3) & (OLEDEMU_PIN_TOUCH_INT - 1), choice & 16 ? UINT32_MAX : 0);
        break;
    case 4:
    case 5:
        count = take(script, 1);
        oledemu_set_pin(oled, 1U << count % 32, !(oledemu_pins(oled) >> count % 32 & 1));
        break;
    case 6:
        wait_for(script, take(script, 2));
        break;
    case 7:
        oledemu_set_rail(oled, (oledemu_rail_t)(1 << choice / 32 % 3),
                         choice & 16 ? OLEDEMU_RAIL_ON : (int32_t)take(script, 2));
        break;
    case 8:
        choice & 16 ? oledemu_touch_up(oled) : oledemu_touch(oled, take(script, 1), choice / 32 * 16);
        break;
    case 9:
        oledemu_set_clock(oled, take(script, 4) | 0x10000);
        break;
    case 10:
        oledemu_on_frame(oled, choice & 16 ? OLEDEMU_EVERY_FRAME : OLEDEMU_CHANGED_FRAMES, watch_frame, script);
        break;
    case 11:
        if (choice == 11 && script->looks++ < MOST_LOOKS)
            look(script);
        if (choice == 27 && oledemu_snapshot(oled, snapshot, sizeof snapshot) == OLEDEMU_OK)
            REQUIRE(oledemu_restore(oled, snapshot, sizeof snapshot) == OLEDEMU_OK);
        break;
    default:
        oledemu_write_byte(oled, dc, (uint8_t)take(script, 1));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    script_t script = {.at = data, .end = data + size};
    oledemu_config_t config = take_config(&script);
    script.oled = oledemu_new(&config);
    if (!script.oled)
        return 0;
    while (script.at < script.end) {
        uint64_t before_ps = oledemu_now(script.oled);
        call(&script);
        REQUIRE(oledemu_now(script.oled) >= before_ps && oledemu_now(script.oled) <= OLEDEMU_TIME_LIMIT);
    }
    look(&script);
    oledemu_free(script.oled);
    return 0;
}
