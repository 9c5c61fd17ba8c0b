/* What front ends see of an instance: its bytes as they arrive, its state, and its findings as they are made. */
#include "tests/bench.h"

#define PANEL "ssd1306-128x64"

static char told[1024];

static void note_seen(void *context, const seen_t *seen)
{
    (void)context;
    static const char *const kinds[] = {"command", "ignored", "store", "read"};
    APPEND(told, "%s%s %u@%u %s%s", *told ? ", " : "", kinds[seen->kind], (unsigned)seen->at.byte_index,
           (unsigned)(seen->at.time_ps / PS_US), seen->dc ? "d" : "", hex_words(seen->bytes, seen->count).text);
    if (seen->kind == SEEN_STORE)
        APPEND(told, " %u,%u=%u", seen->page, seen->column, seen->cell);
    if (seen->kind == SEEN_COMMAND && !seen->command)
        APPEND(told, "?");
}

START_TEST(an_observer_is_told_of_each_byte)
{
    /* Each is the byte's number, its time in microseconds, and for a store the page, the column and the cell. */
    static const char *const cases[][3] = {
        {"bus spi4 8MHz", "cmd A1 81 20 FE B1; data 01 02",
         "command 1@1 A1, command 2@2 81 20, command 4@4 FE?, command 5@5 B1, store 6@6 d01 1,0=255, store 7@7 d02 "
         "1,1=254"},
        {"bus 8080 1MHz", "read status; read data 1", "read 0@1 46, read 0@2 d00"},
        {"pin res 0", "cmd AE; data 01 02", "ignored 1@0 AE, ignored 2@0 d01, ignored 3@0 d02"},
        {"panel rex012864a; cmd FD 16", "cmd AF; data 01", "ignored 3@0 AF, ignored 4@0 d01"},
        {"panel sh1106-128x64; cmd 03 18", "cmd 04; data 01", "command 3@0 04, ignored 4@0 d01"},
        {"panel ssd1322-256x64", "cmd C1 5C; data 01 02 03",
         "ignored 1@0 C1, command 2@0 5C, store 3@0 d01 0,0=1, store 4@0 d02 0,0=0, store 5@0 d03 0,1=3"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++) {
        oledemu_t *oled = bench(PANEL, cases[i][0]);
        *told = '\0';
        inspect_observe(oled, &(observer_t){.seen = note_seen});
        play(oled, "%s", cases[i][1]);
        inspect_observe(oled, NULL);
        play(oled, "cmd AE");
        ck_assert_str_eq(told, cases[i][2]);
    }
}

static void note_event(void *context, const event_t *event)
{
    APPEND(told, "%d L%u %u%s, ", event->kind, event->line, (unsigned)(event->time_ps / PS_US),
           oledemu_wait(context, 1) == OLEDEMU_BUSY ? "" : " not busy");
}

START_TEST(an_observer_is_told_of_each_event_with_its_time)
{
    oledemu_t *oled = bench(PANEL, "cmd 00*20");
    inspect_observe(oled, &(observer_t){oled, .traffic = note_event});
    play(oled, "wait 5us; data 01; data 02");
    ck_assert_str_eq(told, words_of("%d L1 0, %d L2 5, %d L3 5, ", EVENT_WAIT, EVENT_WRITE, EVENT_WRITE).text);
}

static const char *state_words(oledemu_t *oled)
{
    state_t state = inspect_state(oled);
    snprintf(told, sizeof told, "%d %d %d%s%s%s%s%s, step %u of frame %u, %u uA, address %02X", state.rail_mv[RAIL_VDD],
             state.rail_mv[RAIL_VBAT], state.rail_mv[RAIL_VCC], state.in_reset ? " reset" : "", state.lit ? " lit" : "",
             state.scanning ? " scanning" : "", state.animating ? " animating" : "",
             state.command_pending ? " pending" : "", state.step, (unsigned)state.frame_number, state.sleep_ua,
             state.address);
    return told;
}

START_TEST(the_state)
{
    static const char *const cases[][2] = {
        {"cmd 8D 14 81", "3000 3700 0 pending, step 0 of frame 0, 10 uA, address 00"},
        {"pin res 0", "3000 3700 0 reset, step 0 of frame 0, 0 uA, address 00"},
        {"cmd 8D 95 AF", "3000 3700 9000 lit, step 0 of frame 0, 0 uA, address 00"},
        {"cmd 8D 14 AF; wait 100ms", "3000 3700 7500 lit scanning, step 0 of frame 0, 0 uA, address 00"},
        {"cmd 23 30 AF; wait 119ms", "3000 3700 0 scanning animating, step 2 of frame 2, 0 uA, address 00"},
        {"bus i2c; rail vcc 12V; i2c 3D 00", "3000 0 12000, step 0 of frame 0, 10 uA, address 3D"},
        {"panel vgm128064c9a06", "3000 3700 0, step 0 of frame 0, 20 uA, address 00"},
        {"panel ssd1327-128x128", "3300 0 15000, step 0 of frame 0, 60 uA, address 00"},
        {"panel ssd1327-128x128; cmd AB 00", "3300 0 15000, step 0 of frame 0, 10 uA, address 00"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_str_eq(state_words(bench(PANEL, cases[i][0])), cases[i][1]);
    ck_assert_int_eq(inspect_state(bench(PANEL, "wait 1ms; cmd AF")).light_ps, 101 * PS_MS);
}

static const char *source_words(oledemu_t *oled, unsigned x, unsigned y)
{
    pixel_source_t source;
    bool is_scanned = inspect_pixel(oled, x, y, &source);
    snprintf(told, sizeof told, "SEG%u COM%u", source.seg_pad, source.com_pad);
    if (is_scanned)
        APPEND(told, " step %u, page %u column %u, cell %u & %02X", source.step, source.address.page,
               source.address.column, source.cell, source.mask);
    return told;
}

START_TEST(where_a_pixel_comes_from)
{
    ck_assert_str_eq(source_words(bench(PANEL, "cmd A1 C8"), 2, 9),
                     "SEG125 COM27 step 9, page 1 column 2, cell 253 & 02");
    ck_assert_str_eq(source_words(bench(PANEL, "cmd A8 0F"), 0, 0), "SEG127 COM63");
    ck_assert_str_eq(source_words(bench("sh1107-64x128", "cmd A8 3F D3 60"), 3, 9),
                     "SEG9 COM35 step 3, page 1 column 3, cell 131 & 02");
    oledemu_t *oled =
        bench("ssd1322-256x64", "cmd A0; data 14 01; cmd CA; data 3F; cmd 15; data 1D 1D; cmd 5C; data 12 34");
    ck_assert_str_eq(source_words(oled, 5, 1), "SEG117 COM62 step 1, page 1 column 29, cell 298 & F0");
    ck_assert_uint_eq(inspect_cell(oled, 0, 29), 58);
    ck_assert(inspect_ram(oled)[58] == 0x21 && inspect_written(oled, 58) && !inspect_written(oled, 60));
}

START_TEST(registers_and_ram_by_their_public_names)
{
    oledemu_t *oled = bench("ssd1327-128x128", "cmd A0 53 75 01 7F; data 12 34");
    uint8_t ram[68] = {[67] = 0xAA};
    ck_assert_uint_eq(oledemu_ram(oled, ram, 67), 8192);
    ck_assert_mem_eq(ram + 63, "\x00\x12\x34\x00\xAA", 5);
    ck_assert_str_eq(oledemu_register_name(oled, 0), "display");
    ck_assert_str_eq(oledemu_register_name(oled, 4), "regulator");
    ck_assert(oledemu_register(oled, "row") == 1 && oledemu_register(oled, "zoom") == OLEDEMU_INVALID);
    ck_assert_str_eq(oledemu_panel_name(0), "ie-b-150128128w2");
    ck_assert_ptr_null(oledemu_panel_name(builtin_panel_count));
}

START_TEST(a_second_display_on_the_bus)
{
    ck_assert_uint_eq(inspect_second_display(bench(PANEL, "bus i2c; i2c 3D 00; i2c 3C 00")), 0x3C);
    ck_assert_uint_eq(inspect_second_display(bench(PANEL, "bus i2c; i2c 3C 00; i2c 3D 00")), 0x3D);
    ck_assert_uint_eq(inspect_second_display(bench(PANEL, "bus i2c; i2c 3C 00; i2c 3D")), 0);
}

static void note_finding(void *context, const oledemu_finding_t *finding)
{
    (void)context;
    APPEND(told, "%s ", finding->rule);
}

START_TEST(each_finding_is_announced_once)
{
    oledemu_t *oled = bench(PANEL, "");
    oledemu_on_finding(oled, note_finding, NULL);
    play(oled, "pin res 0; pin res 1; cmd FE FE");
    ck_assert_str_eq(told, "command.undefined ");
    play(oled, "wait 1ms");
    ck_assert_str_eq(told, "command.undefined power.reset-width ");
    *told = '\0';
    inspect_report(oled, RULE_WRITE_PAST_RAM, 1, "It is wrong.", "Mend it.");
    ck_assert_str_eq(told, "firmware.write-past-ram ");
    *told = '\0';
    inspect_skip_causes(oled);
    for (int i = 0; i < 2; i++, play(oled, "cmd E3"))
        ck_assert_str_eq(finding_of(oled, "firmware.write-past-ram")->fix, "Mend it.");
    ck_assert_str_eq(told, "panel.display-off ");
}

START_TEST(findings_can_be_allowed)
{
    oledemu_t *oled = bench(PANEL, "set assume-init; rail vdd 3.4V; cmd FE 20 03");
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_WARNING), 3);
    static const char *const unknown[] = {"command.range,x", "command.r", "comman", "command.*x", "commands"};
    for (size_t i = 0; i < LENGTH(unknown); i++)
        ck_assert_int_eq(oledemu_allow(oled, unknown[i]), OLEDEMU_INVALID);
    ck_assert_int_eq(oledemu_allow(oled, "command.undefined,timing,bus.,ram.*"), OLEDEMU_OK);
    ck_assert_uint_eq(oledemu_count(oled, OLEDEMU_WARNING), 2);
    ck_assert(finding_of(oled, "command.undefined")->allowed && !finding_of(oled, "command.range")->allowed);
    ck_assert(oledemu_allow(oled, "power") == OLEDEMU_OK && !oledemu_count(oled, OLEDEMU_ERROR));
}

START_TEST(a_byte_can_be_found_again_on_its_line)
{
    oledemu_t *oled = bench("ssd1306-128x64", "cmd 00; cmd D3 00 20 00 00; data 01*20");
    logged_byte_t sent;
    ck_assert(inspect_logged_byte(oled, 5, &sent));
    ck_assert(sent.value == 0 && sent.line == 2 && sent.same_before == 1 && sent.same_on_line == 3);
    ck_assert(inspect_logged_byte(oled, 4, &sent) && sent.value == 0x20 && !sent.same_before);
    ck_assert(inspect_logged_byte(oled, 22, &sent) && !inspect_logged_byte(oled, 23, &sent));
    for (unsigned i = 0; i < 1000; i++)
        play(oled, "cmd 81 %02X; wait 2ms", i % 256);
    ck_assert(inspect_logged_byte(oled, 4, &sent) && !inspect_logged_byte(oled, 1200, &sent));
    ck_assert(inspect_logged_byte(oled, 2026, &sent) && sent.value == 999 % 256);
}

/* The log has room for only a few pictures. The settings between later ones are kept. */
START_TEST(a_setting_is_remembered_among_many_pictures)
{
    oledemu_t *oled = bench("ssd1306-128x64", "");
    logged_byte_t sent;
    for (unsigned i = 0; i < 2000; i++)
        play(oled, "cmd B0 %s; data 01*128", i == 500 ? "A7" : "00");
    ck_assert(inspect_logged_byte(oled, 500 * 130 + 2, &sent) && sent.value == 0xA7);
    ck_assert(inspect_logged_byte(oled, 20 * 130 + 1, &sent) && !inspect_logged_byte(oled, 30 * 130 + 1, &sent));
}

START_TEST(decoded_bytes_have_the_line_of_their_edges)
{
    oledemu_t *oled = bench("ssd1306-128x64", "bus 8080");
    inspect_observe(oled, &(observer_t){oled, .traffic = note_event});
    play(oled, "pins wr=0; pins wr=1");
    ck_assert_str_eq(told, words_of("%d L2 0, ", EVENT_WRITE).text);
}

SUITE(inspect, an_observer_is_told_of_each_byte, an_observer_is_told_of_each_event_with_its_time, the_state,
      where_a_pixel_comes_from, registers_and_ram_by_their_public_names, a_second_display_on_the_bus,
      each_finding_is_announced_once, findings_can_be_allowed, a_byte_can_be_found_again_on_its_line,
      a_setting_is_remembered_among_many_pictures, decoded_bytes_have_the_line_of_their_edges)
