/* The start and the end of a recording and of an instance, and that the library gives back all that it takes. */
#include "emu/oledemu.h"
#include "tests/frontend/session/command.h"

#include <fcntl.h>
#include <malloc.h>
#include <unistd.h>

#define HEADING "panel ssd1306-128x64\nbus 8080\nset other-rails board\n"

static oledemu_t *new_recorded(void)
{
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .bus = OLEDEMU_8080});
    ck_assert_int_eq(oledemu_record(oled, scratch_path("short.oled")), OLEDEMU_OK);
    return oled;
}

START_TEST(a_recording_is_whole_whenever_the_state_is_looked_at)
{
    oledemu_t *oled = new_recorded();
    oledemu_write_byte(oled, OLEDEMU_COMMAND, 0xAF);
    oledemu_pixel(oled, 0, 0);
    ck_assert_str_eq(read_scratch("short.oled", NULL), HEADING "cmd AF\n");
    ck_assert_int_eq(oledemu_record(oled, scratch_path("second.oled")), OLEDEMU_BUSY);
    oledemu_set_pins(oled, 0xF0, 0xA0);
    oledemu_set_pins(oled, 0x3F, 0x05);
    oledemu_set_pin(oled, OLEDEMU_PIN_DC, true);
    oledemu_free(oled);
    ck_assert_str_eq(read_scratch("short.oled", NULL), HEADING "cmd AF\npins d=A0\npins d=85\npins dc=1\n");
}

START_TEST(nothing_is_recorded_after_the_end)
{
    static uint8_t snapshot[OLEDEMU_MEMORY_BYTES];
    oledemu_t *oled = new_recorded();
    oledemu_snapshot(oled, snapshot, sizeof snapshot);
    ck_assert_int_eq(oledemu_restore(oled, snapshot, sizeof snapshot), OLEDEMU_BUSY);
    ck_assert_int_eq(oledemu_record(oled, NULL), OLEDEMU_OK);
    oledemu_write_byte(oled, OLEDEMU_COMMAND, 0xAF);
    oledemu_pixel(oled, 0, 0);
    ck_assert_int_eq(oledemu_record(oled, NULL), OLEDEMU_OK);
    ck_assert_int_eq(oledemu_record(oled, scratch_path("late.oled")), OLEDEMU_BAD_TIME);
    ck_assert_int_eq(oledemu_restore(oled, snapshot, sizeof snapshot), OLEDEMU_OK);
    ck_assert_str_eq(read_scratch("short.oled", NULL), HEADING);
    oledemu_free(oled);
}

static void free_from_callback(void *oled, const oledemu_finding_t *finding)
{
    (void)finding;
    oledemu_free(oled);
}

START_TEST(a_callback_cannot_free_its_instance)
{
    oledemu_t *oled = new_recorded();
    oledemu_on_finding(oled, free_from_callback, oled);
    oledemu_write(oled, OLEDEMU_COMMAND, (const uint8_t[]){0xFE, 0xAF}, 2);
    ck_assert_int_eq(oledemu_register(oled, "display"), 1);
    oledemu_on_finding(oled, NULL, NULL);
    oledemu_free(oled);
    ck_assert_str_eq(read_scratch("short.oled", NULL), HEADING "cmd FE AF\n");
}

static void use_the_library(const char *golden)
{
    ck_assert_ptr_null(oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64", .address = 1}));
    oledemu_t *oled = oledemu_new(&(oledemu_config_t){.panel = "ssd1306-128x64"});
    ck_assert_int_eq(oledemu_record(oled, scratch_path("nowhere/a.oled")), OLEDEMU_FILE);
    ck_assert_int_eq(oledemu_record(oled, scratch_path("a.oled")), OLEDEMU_OK);
    ck_assert(!oledemu_matches(oled, golden));
    oledemu_free(oled);
}

static size_t heap_in_use(void)
{
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

static int lowest_free_descriptor(void)
{
    int descriptor = open("/dev/null", O_RDONLY);
    close(descriptor);
    return descriptor;
}

/* The C library keeps a few freed blocks for itself, so the first rounds do not count. */
START_TEST(no_memory_and_no_file_is_left_behind)
{
    char golden[1024] = "";
    size_t heap = 0;
    APPEND(golden, "%s", scratch_text("small.pbm", "P1 1 1 0"));
    ck_assert_ptr_nonnull(freopen("/dev/null", "w", stderr));
    int descriptor = lowest_free_descriptor();
    for (int round = 0; round < 12; round++) {
        heap = heap_in_use();
        use_the_library(golden);
    }
    ck_assert_uint_eq(heap_in_use(), heap);
    ck_assert_int_eq(lowest_free_descriptor(), descriptor);
}

SUITE(lifetime, a_recording_is_whole_whenever_the_state_is_looked_at, nothing_is_recorded_after_the_end,
      a_callback_cannot_free_its_instance, no_memory_and_no_file_is_left_behind)
