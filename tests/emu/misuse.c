/* A mistake of the caller is a negative status, and changes nothing. */
#include "tests/emu/host/scene.h"
#include "tests/suite.h"

#include <string.h>

static uint8_t bytes[128 * 64], before[OLEDEMU_MEMORY_BYTES], after[OLEDEMU_MEMORY_BYTES];
static float light[128 * 64];

static void assert_all(const int *statuses, size_t count, oledemu_status_t expected)
{
    for (size_t i = 0; i < count; i++)
        ck_assert_msg(statuses[i] == expected, "call %zu gives %d, not %d", i, statuses[i], expected);
}

#define ASSERT_ALL(expected, ...)                           \
    do {                                                    \
        const int statuses[] = {__VA_ARGS__};               \
        assert_all(statuses, LENGTH(statuses), (expected)); \
    } while (0)

static void assert_changes_refused(oledemu_t *oled, oledemu_status_t expected)
{
    ASSERT_ALL(expected, oledemu_write(oled, OLEDEMU_DATA, bytes, 1), oledemu_write(oled, OLEDEMU_COMMAND, bytes, 2),
               oledemu_write_byte(oled, OLEDEMU_DATA, 0), oledemu_read(oled, OLEDEMU_DATA, bytes, 1),
               oledemu_i2c_write(oled, 0x3C, bytes, 2), oledemu_i2c_read(oled, 0x3C, bytes, 1),
               oledemu_i2c_start(oled, 0x3C, false), oledemu_i2c_stop(oled), oledemu_set_clock(oled, 1000),
               oledemu_set_pins(oled, OLEDEMU_PIN_RES, 0), oledemu_set_pin(oled, OLEDEMU_PIN_RES, false),
               oledemu_set_rail(oled, OLEDEMU_VDD, 0), oledemu_wait(oled, 1),
               oledemu_wait_until(oled, OLEDEMU_TIME_LIMIT), oledemu_touch(oled, 0, 0), oledemu_touch_up(oled),
               oledemu_snapshot(oled, after, sizeof after), oledemu_restore(oled, before, sizeof before),
               oledemu_exposure_begin(oled, light, LENGTH(light)),
               oledemu_on_frame(oled, OLEDEMU_EVERY_FRAME, NULL, NULL), oledemu_on_finding(oled, NULL, NULL),
               oledemu_record(oled, scratch_path("refused.oled")));
    ck_assert_int_lt(oledemu_exposure_end(oled), 0);
    ck_assert_int_lt(oledemu_i2c_send(oled, bytes, 1), 0);
    ck_assert_int_lt(oledemu_i2c_receive(oled, bytes, 1), 0);
}

START_TEST(every_call_takes_a_null_instance)
{
    assert_changes_refused(NULL, OLEDEMU_INVALID);
    ASSERT_ALL(OLEDEMU_INVALID, oledemu_pixels(NULL, bytes, sizeof bytes), oledemu_light(NULL, light, LENGTH(light)),
               oledemu_frame_light(NULL, light, LENGTH(light)), oledemu_pixel(NULL, 0, 0),
               oledemu_register(NULL, "contrast"), oledemu_compare(NULL, &(oledemu_golden_t){.path = "a.pbm"}, NULL));
    ck_assert(!oledemu_pins(NULL) && !oledemu_now(NULL) && !oledemu_width(NULL) && !oledemu_height(NULL));
    ck_assert(!oledemu_max_level(NULL) && !oledemu_ram(NULL, bytes, 1) && !oledemu_register_name(NULL, 0));
    ck_assert(!oledemu_finding(NULL, 0) && !oledemu_found(NULL, "x") && !oledemu_unchecked(NULL, 0, NULL));
    ck_assert(oledemu_frame_hz(NULL) == 0 && oledemu_update_hz(NULL) == 0 && oledemu_power_mw(NULL) < 0);
    ck_assert(oledemu_next_frame(NULL) == UINT64_MAX && oledemu_count(NULL, OLEDEMU_ERROR) == 1);
    ck_assert(!oledemu_new(NULL));
    oledemu_free(NULL);
}

START_TEST(bad_arguments_change_nothing)
{
    oledemu_t *oled = scene_new();
    oledemu_wait(oled, OLEDEMU_MS);
    oledemu_pixel(oled, 0, 0);
    oledemu_snapshot(oled, before, sizeof before);
    ASSERT_ALL(OLEDEMU_INVALID, oledemu_write(oled, OLEDEMU_DATA, NULL, 1), oledemu_write(oled, 2, bytes, 1),
               oledemu_write_byte(oled, -1, 0), oledemu_read(oled, OLEDEMU_DATA, NULL, 1),
               oledemu_read(oled, 9, bytes, 1), oledemu_i2c_write(oled, 0x80, bytes, 1),
               oledemu_i2c_write(oled, 0x3C, NULL, 1), oledemu_i2c_read(oled, 0x3C, NULL, 1),
               oledemu_i2c_send(oled, bytes, 1), oledemu_i2c_receive(oled, bytes, 1),
               oledemu_set_pins(oled, UINT32_MAX, 0), oledemu_set_pin(oled, OLEDEMU_PIN_FR, true),
               oledemu_set_rail(oled, 0, 0), oledemu_set_rail(oled, 3, 0), oledemu_set_rail(oled, 8, 0),
               oledemu_set_rail(oled, OLEDEMU_VDD, -1), oledemu_touch(oled, UINT32_MAX, 0), oledemu_pixel(oled, 128, 0),
               oledemu_pixel(oled, 0, 64), oledemu_pixels(oled, NULL, SIZE_MAX), oledemu_light(oled, NULL, SIZE_MAX),
               oledemu_exposure_begin(oled, NULL, SIZE_MAX), oledemu_exposure_end(oled),
               oledemu_frame_light(oled, light, LENGTH(light)), oledemu_on_frame(oled, 7, NULL, NULL),
               oledemu_register(oled, NULL), oledemu_register(oled, "none"), oledemu_snapshot(oled, NULL, SIZE_MAX),
               oledemu_restore(oled, NULL, SIZE_MAX), oledemu_restore(oled, after, sizeof after),
               oledemu_compare(oled, NULL, NULL), oledemu_compare(oled, &(oledemu_golden_t){0}, NULL));
    ASSERT_ALL(OLEDEMU_TOO_SMALL, oledemu_pixels(oled, bytes, sizeof bytes - 1), oledemu_light(oled, light, 1),
               oledemu_exposure_begin(oled, light, 1), oledemu_snapshot(oled, after, 1),
               oledemu_restore(oled, before, 1));
    ASSERT_ALL(OLEDEMU_BAD_TIME, oledemu_wait(oled, UINT64_MAX), oledemu_wait(oled, OLEDEMU_TIME_LIMIT),
               oledemu_wait_until(oled, 0), oledemu_wait_until(oled, UINT64_MAX),
               oledemu_record(oled, scratch_path("late")));
    ASSERT_ALL(OLEDEMU_UNSUPPORTED, oledemu_touch(oled, 0, 0), oledemu_touch_up(oled),
               oledemu_set_pin(oled, OLEDEMU_PIN_SCK, true));
    oledemu_snapshot(oled, after, sizeof after);
    ck_assert(memcmp(before, after, sizeof before) == 0);

    ck_assert(!oledemu_finding(oled, SIZE_MAX) && !oledemu_unchecked(oled, SIZE_MAX, NULL) &&
              !oledemu_found(oled, NULL));
    ck_assert(!oledemu_register_name(oled, SIZE_MAX) && !oledemu_panel_name(SIZE_MAX) && oledemu_status_text(-99));
    ck_assert_uint_eq(oledemu_ram(oled, NULL, SIZE_MAX), 1024);
    oledemu_free(oled);
}

START_TEST(a_bad_config_says_why)
{
    static const struct {
        oledemu_config_t config;
        oledemu_status_t status;
    } cases[] = {
        {{.panel = NULL}, OLEDEMU_INVALID},
        {{.panel = ""}, OLEDEMU_NO_PANEL},
        {{.panel = "ssd1306-128x64", .bus = 6}, OLEDEMU_INVALID},
        {{.panel = "ssd1306-128x64", .address = 0x78}, OLEDEMU_INVALID},
        {{.panel = "ssd1306-128x64", .rails = 8}, OLEDEMU_INVALID},
        {{.panel = "ssd1306-128x64", .oscillator = 3}, OLEDEMU_INVALID},
        {{.panel = "ssd1306-128x64", .resolution_ps = UINT64_MAX}, OLEDEMU_INVALID},
        {{.panel = "ssd1306-128x64", .resolution_ps = OLEDEMU_TIME_LIMIT + 1}, OLEDEMU_INVALID},
        {{.panel = "ssd1306-128x64", .overclock_hz = UINT64_C(1) << 32}, OLEDEMU_INVALID},
        {{.panel = "ssd1309-128x64", .rails = OLEDEMU_VBAT}, OLEDEMU_UNSUPPORTED},
        {{.panel = "ssd1306"}, OLEDEMU_NO_PANEL},
        {{.panel = "ts012832-a04", .bus = OLEDEMU_I2C}, OLEDEMU_UNSUPPORTED},
    };
    oledemu_status_t status;
    for (size_t i = 0; i < LENGTH(cases); i++) {
        ck_assert(!oledemu_new_sized(&cases[i].config, sizeof cases[i].config, &status));
        ck_assert_int_eq(status, cases[i].status);
        status = OLEDEMU_OK;
        ck_assert(!oledemu_init(before, sizeof before, &cases[i].config, &status) && status == cases[i].status);
        ck_assert(!oledemu_init(before, sizeof before, &cases[i].config, NULL));
    }
    const oledemu_config_t good = {.panel = "ssd1306-128x64"};
    ck_assert(!oledemu_init(before, oledemu_size() - 1, &good, &status) && status == OLEDEMU_TOO_SMALL);
    ck_assert(!oledemu_init(NULL, SIZE_MAX, &good, &status) && status == OLEDEMU_INVALID);
}

START_TEST(the_config_of_another_release_is_read_as_far_as_it_is_known)
{
    struct {
        oledemu_config_t config;
        uint8_t later[8];
    } grown = {.config = {"ssd1306-128x64", OLEDEMU_6800, .oscillator = OLEDEMU_FAST, .address = 0x3D,
                          .resolution_ps = OLEDEMU_TIME_LIMIT, .overclock_hz = UINT32_MAX}};
    static const struct {
        size_t size;
        int bus; /* or -1 if it is refused */
    } cases[] = {{sizeof(char *) - 1, -1}, {sizeof(char *), OLEDEMU_DIRECT}, {sizeof grown, OLEDEMU_6800}};
    for (size_t i = 0; i < 2 * LENGTH(cases); i++) {
        size_t size = cases[i / 2].size;
        oledemu_t *oled = i % 2 ? oledemu_new_sized(&grown.config, size, NULL)
                                : oledemu_init_sized(before, sizeof before, &grown.config, size, NULL);
        ck_assert_int_eq(oled ? (int)oledemu_bus(oled) : -1, cases[i / 2].bus);
        oledemu_free(oled);
    }
    for (size_t i = 0; i < sizeof grown.later; i++) {
        oledemu_status_t status;
        memset(grown.later, 0, sizeof grown.later);
        grown.later[i] = 1;
        ck_assert(!oledemu_init_sized(before, sizeof before, &grown.config, sizeof grown, &status));
        ck_assert_int_eq(status, OLEDEMU_INVALID);
        ck_assert(!oledemu_new_sized(&grown.config, sizeof grown, NULL));
    }
}

START_TEST(buffers_of_exactly_the_right_size_will_do)
{
    oledemu_t *oled = scene_new();
    ASSERT_ALL(OLEDEMU_TOO_SMALL, oledemu_snapshot(oled, before, oledemu_size() - 1),
               oledemu_restore(oled, before, oledemu_size() - 1));
    ASSERT_ALL(OLEDEMU_OK, oledemu_snapshot(oled, before, oledemu_size()),
               oledemu_restore(oled, before, oledemu_size()), oledemu_exposure_begin(oled, light, LENGTH(light)));
    ASSERT_ALL(OLEDEMU_BUSY, oledemu_restore(oled, before, sizeof before),
               oledemu_exposure_begin(oled, light, LENGTH(light)));
    ASSERT_ALL(OLEDEMU_OK, oledemu_exposure_end(oled), oledemu_restore(oled, before, sizeof before),
               oledemu_set_pin(oled, OLEDEMU_PIN_TOUCH_RES, true), oledemu_set_pin(oled, OLEDEMU_PIN_DC, true));
    ASSERT_ALL(OLEDEMU_INVALID, oledemu_set_pin(oled, OLEDEMU_PIN_TOUCH_INT, true), oledemu_set_rail(oled, 5, 0));
    ASSERT_ALL(OLEDEMU_UNSUPPORTED, oledemu_set_pin(oled, OLEDEMU_PIN_WR, true),
               oledemu_set_pin(oled, OLEDEMU_PIN_E, true));
    ck_assert_double_eq(oledemu_power_mw(NULL), -1);
    oledemu_free(oled);
}

static unsigned callbacks;

static void meddle(oledemu_t *oled)
{
    callbacks++;
    assert_changes_refused(oled, OLEDEMU_BUSY);
    oledemu_free(oled);
    ck_assert_int_eq(oledemu_pixel(oled, 5, 8), 1);
    ck_assert_int_eq(oledemu_compare(oled, &(oledemu_golden_t){.path = scene_file("seen.pbm", '4', 1)}, NULL),
                     OLEDEMU_OK);
    oledemu_count(oled, OLEDEMU_NOTE);
}

static void meddle_in_frame(void *context, const oledemu_frame_t *frame)
{
    ck_assert_int_eq(frame->levels[8 * 128 + 5], 1);
    meddle(context);
}

static void meddle_in_finding(void *context, const oledemu_finding_t *finding)
{
    ck_assert_ptr_nonnull(finding->rule);
    meddle(context);
}

START_TEST(a_callback_can_only_look)
{
    oledemu_t *oled = scene_new();
    oledemu_on_frame(oled, OLEDEMU_CHANGED_FRAMES, meddle_in_frame, oled);
    oledemu_wait(oled, OLEDEMU_S);
    ck_assert_uint_eq(callbacks, 1);
    oledemu_on_finding(oled, meddle_in_finding, oled);
    oledemu_write_byte(oled, OLEDEMU_COMMAND, 0xFF);
    ck_assert_uint_eq(callbacks, 2);
    oledemu_free(oled);
}

SUITE(library_misuse, the_config_of_another_release_is_read_as_far_as_it_is_known,
      buffers_of_exactly_the_right_size_will_do, every_call_takes_a_null_instance, bad_arguments_change_nothing,
      a_bad_config_says_why, a_callback_can_only_look)
