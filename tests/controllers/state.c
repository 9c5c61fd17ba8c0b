/* A chip at power-up, when its supplies move, and as its listener sees it. After a reset, a row of the SSD1306 is 54
 * clocks at 370 kHz, which is 145.9 us. A frame is 64 rows, which is 9340.5 us. */
#include "tests/controllers/bare_chip.h"

#define US INT64_C(1000000)

static const supplies_t pumped = {{3300, 3700, 0}, false};

START_TEST(a_new_chip_does_not_depend_on_what_its_memory_held)
{
    static chip_t chips[2];
    memset(&chips[1], 0xA5, sizeof chips[1]);
    for (size_t i = 0; i < LENGTH(chips); i++) {
        chip_t *chip = &chips[i];
        chip_init(chip, &ssd1306, TOLERANCE_SLOW, pumped);
        ck_assert(!chip->in_reset && !chip->scan.running && !chip->scan.frames && !chip->effects.has_setup);
        ck_assert(!chip->parser.command && !chip->port.has_half && !chip->listener->context);
        ck_assert_int_eq(chip->scan.clock_ps, 3003003); /* 333 kHz */
    }
    chip_init(chips, &ssd1306, TOLERANCE_FAST, pumped);
    ck_assert_int_eq(chips->scan.clock_ps, 2457002); /* 407 kHz */
    ck_assert_int_eq(bare_chip("ssd1306", "cmd E3")->scan.clock_ps, 2702703);
}

/* A recording has only the seed, so the noise can never change. It is the top bytes of Marsaglia's 32-bit xorshift with
 * the shifts 13, 17 and 5. From 1, that goes to 270369, 67634689, 2647435461, 307599695 and 2398689233. */
START_TEST(the_noise_is_xorshift)
{
    static const uint32_t seeds[] = {0x9A31B4C8, 0x8BA68577}; /* They hash to 1, and to 0, which is replaced by 1. */
    for (size_t i = 0; i < LENGTH(seeds); i++) {
        chip_t *chip = bare_chip("ssd1306", "cmd E3");
        memset(chip->ram, 0x77, sizeof chip->ram);
        chip_fill_ram_with_noise(chip, seeds[i]);
        const uint8_t wanted[] = {0, 67634689 >> 24, 2647435461 >> 24, 307599695 >> 24, 2398689233 >> 24};
        ck_assert_mem_eq(chip->ram, wanted, sizeof wanted);
        ck_assert_uint_eq(chip->ram[1024], 0x77);
    }
}

START_TEST(the_pump_needs_its_supply_and_its_command)
{
    chip_t *chip = bare_chip("ssd1306", "cmd 8D 14");
    settings_t off = chip->settings;
    off.reg[REG_PUMP] = 0;
    ck_assert_int_eq(chip_vcc_mv(chip, &chip->settings), 12000);
    chip_supply(chip, 0, pumped);
    ck_assert(chip_vcc_mv(chip, &chip->settings) == 7500 && chip_vcc_mv(chip, &off) == 0);
    chip_supply(chip, 0, (supplies_t){{3300, 0, 0}, false});
    ck_assert_int_eq(chip_vcc_mv(chip, &chip->settings), 0);
}

START_TEST(preset_settings_start_the_scan_only_if_it_is_not_running)
{
    chip_t *chip = bare_chip("ssd1306", "cmd E3");
    settings_t settings = chip->settings;
    chip_preset(chip, 5 * US, &settings);
    ck_assert(!chip->scan.running && !chip->scan.light_ps);
    settings.reg[REG_DISPLAY_ON] = settings.reg[REG_SEGMENT_REMAP] = 1;
    chip_preset(chip, 10 * US, &settings);
    ck_assert(chip_next_frame_ps(chip) == 10 * US && chip->port.map.is_mirrored);
    chip_run(chip, 200 * US);
    chip_preset(chip, 200 * US, &settings);
    ck_assert(chip->scan.light_ps == 10 * US && chip->scan.step == 1);
}

static char told[512];

static void note_scroll(void *context, unsigned first_cell, unsigned count, unsigned up)
{
    APPEND(told, "%s%u cells from %u up %u, ", context ? "" : "?", count, first_cell, up);
}

static void note_rows(void *context, unsigned first_step, unsigned count)
{
    APPEND(told, "%srows %u+%u, ", context ? "" : "?", first_step, count);
}

static void note_redrive(void *context, float share)
{
    APPEND(told, "%s%.0f clocks left, ", context ? "" : "?", share * 54);
}

/* Times are in microseconds since the outputs came on. */
static void note_frames(void *context, int64_t start_ps, int64_t end_ps, uint64_t repeats)
{
    APPEND(told, "%sframe %d-%d x%u, ", context ? "" : "?", (int)(start_ps / US - 100000), (int)(end_ps / US - 100000),
           (unsigned)repeats);
}

static const chip_listener_t listener = {told, note_scroll, note_rows, note_redrive, note_frames, false};

static const char *told_of(chip_t *chip, const char *lines)
{
    chip->listener = &listener;
    *told = '\0';
    play(chip, "%s", lines);
    return told;
}

START_TEST(the_listener_is_told_of_rows_and_frames)
{
    chip_t *chip = bare_chip("ssd1306", "cmd AF");
    ck_assert_str_eq(told_of(chip, "us 99999; cmd 81 10"), "");
    ck_assert_str_eq(told_of(chip, "us 1; us 291; us 1"), "rows 0+1, rows 1+1, rows 2+1, ");
    ck_assert_str_eq(told_of(chip, "us 50000"), "rows 3+61, frame 0-9340 x0, rows 0+64, frame 9340-18681 x0, "
                                                "frame 18681-28021 x3, rows 0+25, ");
    ck_assert_uint_eq(chip->scan.frames, 5);
    ck_assert_str_eq(told_of(chip, "cmd AE"), "frame 46702-50292 x0, frame 50292-50292 x0, ");
    ck_assert_str_eq(told_of(chip, "cmd AF; us 1000; cmd AE; us 200000"), "");
    ck_assert_str_eq(told_of(bare_chip("ssd1306", "cmd AF"), "us 100000; cmd AE"), "rows 0+1, frame 0-0 x0, ");
}

/* The clock that is under way keeps its length, so 11 clocks have begun after 27.1 us. */
START_TEST(a_change_of_drive_counts_from_the_next_clock)
{
    chip_t *chip = bare_chip("ssd1306", "cmd AF; us 100028");
    ck_assert_str_eq(told_of(chip, "cmd 81 10 81 11"), "43 clocks left, 43 clocks left, ");
    ck_assert_str_eq(told_of(chip, "us 27; cmd 81 11 81 12"), "33 clocks left, ");
    *told = '\0';
    chip_supply(chip, chip_time_ps(), pumped);
    ck_assert_str_eq(told, "33 clocks left, ");
    told_of(chip, "cmd D5 81");
    ck_assert_int_eq(chip->scan.row_end_ps, 100000 * US + (21 + 2 * 33) * INT64_C(2702703));

    /* A row that has had more clocks than the new phases give it ends with the present one. */
    chip = bare_chip("ssd1306", "cmd D9 FF AF; us 100201");
    ck_assert_str_eq(told_of(chip, "cmd D9 22"), "0 clocks left, ");
    ck_assert_int_eq(chip->scan.row_end_ps, 100000 * US + 75 * INT64_C(2702703));
}

START_TEST(the_frames_between_two_steps_of_an_effect_come_as_a_count)
{
    chip_t *chip = bare_chip("ssd1306", "cmd 26 00 01 00 01 00 FF 2F AF; frames 6");
    ck_assert_str_eq(told_of(chip, "us 47000"), "rows 1+63, frame 46702-56043 x0, frame 56043-65383 x4, "
                                                "128 cells from 128 up 1, rows 0+3, ");
}

static uint64_t changes_in(chip_t *chip, const char *lines)
{
    uint64_t before = chip->scan.revision;
    play(chip, "%s", lines);
    return chip->scan.revision - before;
}

START_TEST(the_rows_change_only_when_an_effect_takes_a_step)
{
    chip_t *chip = bare_chip("ssd1306", "cmd AF; frames 1");
    ck_assert_uint_eq(changes_in(chip, "frames 20; cmd 81 7F B1 E3"), 0);
    play(chip, "cmd 26 00 00 00 07 00 FF 2F");
    ck_assert(!changes_in(chip, "frames 4") && changes_in(chip, "frames 1") && chip->scan.still_frames == 1);
    play(chip, "cmd 2E 23 20");
    ck_assert(!changes_in(chip, "frames 7") && changes_in(chip, "frames 1") && !changes_in(chip, "frames 7"));
    ck_assert(changes_in(chip, "cmd 23 20") && chip_fade(chip) == 1);

    chip = bare_chip("ssd1309", "cmd 2C 00 00 01 07 00 00 7F AF; frames 1");
    ck_assert(changes_in(chip, "cmd 2C 00 00 01 07 00 00 7F") && changes_in(chip, "frames 1"));
    chip = bare_chip("ssd1315", "cmd 23 20 AF; frames 9; cmd 2C 00 00 01 07 00 7F");
    ck_assert_float_eq(chip_fade(chip), 15.0F / 16);
}

START_TEST(the_fr_pin_is_high_in_the_first_row_of_every_frame_but_the_first)
{
    chip_t *chip = bare_chip("ssd1306", "cmd AF; frames 1");
    ck_assert(!chip_frame_pulse(chip));
    play(chip, "frames 1; us 145");
    ck_assert(chip_frame_pulse(chip));
    play(chip, "us 1");
    ck_assert(!chip_frame_pulse(chip));
    play(chip, "frames 1; cmd AE");
    ck_assert(!chip_frame_pulse(chip) && chip_next_frame_ps(chip) == INT64_MAX);
}

START_TEST(the_pointer_goes_straight_to_the_end_of_its_window)
{
    static const struct {
        const char *chip, *lines;
        unsigned bytes;
    } cases[] = {
        {"ssd1306", "cmd 20 00 21 05 09; data 00", 4},
        {"ssd1306", "cmd 20 00 21 09 09", 1},
        {"ssd1306", "cmd 20 00 21 70 09", 16},
        {"ssd1306", "cmd 20 01 22 01 03", 3},
        {"ssd1305", "cmd 20 00 21 80 84", 4},
        {"sh1106", "cmd 04 18", 1},
        {"ssd1322", "cmd 15; data 01 02; cmd 5C; data 00", 3},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_uint_eq(chip_straight_bytes(bare_chip(cases[i].chip, "%s", cases[i].lines)), cases[i].bytes);
    chip_t *chip = bare_chip("ssd1306", "cmd 20 00 21 05 06; data 00");
    chip_skip_address(chip);
    check_registers(chip, "column=5 page=1");
}

START_TEST(the_segment_remap_mirrors_the_addresses_unless_it_acts_at_the_scan)
{
    ck_assert(bare_chip("sh1107", "cmd A1")->port.map.is_mirrored &&
              !bare_chip("sh1107", "cmd A0")->port.map.is_mirrored);
    ck_assert(!bare_chip("sh1106", "cmd A1")->port.map.is_mirrored);
}

START_TEST(no_level_is_written_past_the_last_segment)
{
    const controller_t *controller;
    for (size_t i = 0; (controller = controller_at(i)); i++) {
        uint8_t levels[MAX_SEGS + 16];
        memset(levels, 0x77, sizeof levels);
        chip_drive_segs(bare_chip(controller->id, "cmd A7"), 0, levels);
        ck_assert(levels[controller->segs - 1] == controller->layout->max_level && levels[controller->segs] == 0x77);
    }
}

START_TEST(a_list_of_commands_runs_as_far_as_it_is_whole)
{
    settings_t settings;
    settings_reset(&settings, &ssd1306);
    ck_assert_uint_eq(settings_run(&settings, &ssd1306, (bytes_t)BYTES(0xA1, 0x81, 0x10)), 3);
    ck_assert_uint_eq(settings_run(&settings, &ssd1306, (bytes_t)BYTES(0xA1, 0x21, 0x10)), 1);
    ck_assert_uint_eq(settings_run(&settings, &ssd1306, (bytes_t)BYTES(0xA1, 0xFE, 0xA0)), 1);
    ck_assert(settings.reg[REG_SEGMENT_REMAP] && settings.reg[REG_CONTRAST] == 0x10 && !settings.reg[REG_COLUMN]);
    ck_assert_uint_eq(settings_encode(&settings, &ssd1306, REG_MASTER_CURRENT).count, 0);
    ck_assert(!controller_find("ssd1307") && !command_doing(&ssd1306, ACTION_LOCK));
}

START_TEST(a_gray_table_is_encoded_as_it_was_sent)
{
    const chip_t *chip = bare_chip("ssd1322", "cmd B8; data 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 2F");
    command_bytes_t command = settings_encode_command(&chip->settings, command_find(&ssd1322, 0xB8));
    ck_assert_uint_eq(command.count, 16);
    ck_assert_mem_eq(command.bytes, "\xB8\1\2\3\4\5\6\7\10\11\12\13\14\15\16\x2F", 16);
}

START_TEST(every_length_is_copied_backward)
{
    uint8_t from[80], to[82];
    for (size_t i = 0; i < sizeof from; i++)
        from[i] = (uint8_t)(i + 1);
    for (size_t count = 0; count <= sizeof from; count++) {
        uint8_t wanted[sizeof to] = {0};
        for (size_t i = 0; i < count; i++)
            wanted[1 + i] = (uint8_t)(count - i);
        copy_backward((uint8_t *)memset(to, 0, sizeof to) + 1 + count, from, count);
        ck_assert_mem_eq(to, wanted, sizeof to);
    }
}

/* The blocks of a long write have to land where its bytes do one at a time. */
START_TEST(a_long_write_is_the_same_as_single_bytes)
{
    static const char *const cases[][2] = {
        {"ssd1306", "cmd 20 00 21 03 2B 22 01 05"},
        {"ssd1306", "cmd A1 20 00 21 03 2B 22 01 05 B6"},
        {"ssd1306", "cmd A1 20 01 21 03 2B 22 01 05"},
        {"ssd1305", "cmd 20 00 21 7E 85 22 06 01"},
        {"sh1107", "cmd A1 20 B3 05"},
        {"sh1107", "cmd 21 B3 05"},
        {"ssd1327", "cmd A0 03 15 02 16 75 7D 7F"},
        {"ssd1327", "cmd A0 06 15 02 16 75 03 09"},
        {"ssd1322", "cmd A0; data 04 01; cmd 15; data 02 0C; cmd 75; data 03 09; cmd 5C"},
        {"ssd1322", "cmd A0; data 06 01; cmd 15; data 02 0C; cmd 5C; data 11"},
        {"ssd1322", "cmd A0; data 05 01; cmd 75; data 03 09; cmd 5C"},
        {"ssd1322", "cmd A0; data 02 01; cmd 5C"},
    };
    static chip_t singly;
    uint8_t bytes[431];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(i * 7 + i / 16 + 1);
    for (size_t i = 0; i < LENGTH(cases); i++) {
        chip_t *chip = bare_chip(cases[i][0], "%s", cases[i][1]);
        singly = *chip;
        write_bytes(chip, true, bytes, sizeof bytes);
        for (size_t at = 0; at < sizeof bytes; at++)
            write_bytes(&singly, true, bytes + at, 1);
        ck_assert_msg(memcmp(chip->ram, singly.ram, sizeof chip->ram) == 0, "%s: %s", cases[i][0], cases[i][1]);
        ck_assert_mem_eq(&chip->settings, &singly.settings, sizeof singly.settings);
    }
}

SUITE(chip_state, the_segment_remap_mirrors_the_addresses_unless_it_acts_at_the_scan,
      no_level_is_written_past_the_last_segment, a_new_chip_does_not_depend_on_what_its_memory_held,
      the_noise_is_xorshift, the_pump_needs_its_supply_and_its_command,
      preset_settings_start_the_scan_only_if_it_is_not_running, the_listener_is_told_of_rows_and_frames,
      a_change_of_drive_counts_from_the_next_clock, the_frames_between_two_steps_of_an_effect_come_as_a_count,
      the_rows_change_only_when_an_effect_takes_a_step,
      the_fr_pin_is_high_in_the_first_row_of_every_frame_but_the_first,
      the_pointer_goes_straight_to_the_end_of_its_window, a_list_of_commands_runs_as_far_as_it_is_whole,
      a_gray_table_is_encoded_as_it_was_sent, every_length_is_copied_backward, a_long_write_is_the_same_as_single_bytes)
