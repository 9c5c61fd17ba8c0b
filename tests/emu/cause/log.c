/* What the log keeps of the traffic, and what it drops. */
#include "tests/emu/cause/replay.h"

#define PANEL "ssd1306-128x64"

/* An entry is like "data L2 B3+1024", with its line, its first byte and its count. Its marks follow. */
static const char *entries_in_words(const log_part_t *part)
{
    static const char *const kinds[] = {"cmd", "data", "lost", "reset", "rail"};
    static char text[2048];
    *text = '\0';
    for (const log_entry_t *entry = part->entries; entry < part->entries + part->count; entry++)
        APPEND(text, "%s%s L%u B%u+%u%s%s%s", *text ? ", " : "", kinds[entry->kind], entry->at.line,
               (unsigned)entry->at.byte_index, (unsigned)entry->count,
               entry->kind == LOGGED_DATA && entry->is_blank ? " blank" : "", entry->is_guess ? " guess" : "",
               entry->follows_drop ? " after-drop" : "");
    return text;
}

START_TEST(which_bytes_share_an_entry)
{
    static const char *const cases[][2] = {
        {"cmd AE 81 7F; cmd AF", "cmd L1 B1+3, cmd L2 B4+1"},
        {"cmd E3*17", "cmd L1 B1+16, cmd L1 B17+1"},
        {"bus spi4 16kHz; cmd E3*4", "cmd L2 B1+3, cmd L2 B4+1"},
        {"data 00*40; cmd AF; data 00*39 01; cmd AF; data 01*2",
         "data L1 B1+40 blank, cmd L2 B41+1, data L3 B42+40, cmd L4 B82+1, data L5 B83+2"},
        {"data 01*17; data 00*17", "data L1 B1+34"},
        {"data 00*17; data 00*17", "data L1 B1+34 blank"},
        {"data 01*16; data 01*17; data 01*16", "data L1 B1+16, data L2 B17+17, data L3 B34+16"},
        {"data 01; data 02; data 03; data 04; data 05", "data L1 B1+1, data L2 B2+1, data L3 B3+1, data L4 B4+2"},
        {"cmd AF; data 01; data 02; data 03; data 04; data 05",
         "cmd L1 B1+1, data L2 B2+1, data L3 B3+1, data L4 B4+1, data L5 B5+2"},
        {"panel ssd1322-256x64; cmd CA; data 3F 01", "cmd L2 B1+1, data L3 B2+1, data L3 B3+1"},
        {"bus i2c; i2c-start 3C; i2c-send 40 01; i2c-lost 30; i2c-lost 20", "data L3 B1+1, lost L4 B2+50"},
        {"cmd AE; pin res 0; cmd AE; pin res 1; cmd AF", "cmd L1 B1+1, reset L2 B1+1, reset L4 B2+0, cmd L5 B3+1"},
        {"cmd AE; rail vbat 4.1V", "cmd L1 B1+1, rail L2 B1+4100"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_str_eq(entries_in_words(&bench(PANEL, cases[i][0])->log.opening), cases[i][1]);
}

START_TEST(a_guess_has_an_entry_of_its_own)
{
    oledemu_t *oled = bench(PANEL, "cmd 81");
    send_unknown(oled, OLEDEMU_COMMAND);
    play(oled, "cmd AF");
    ck_assert_str_eq(entries_in_words(&oled->log.opening), "cmd L1 B1+1, cmd L1 B2+1 guess, cmd L1 B3+1");
}

START_TEST(the_first_sixteen_bytes_of_a_run_are_kept)
{
    oledemu_t *oled = bench(PANEL, "cmd AF");
    play(oled, "data 01*10");
    play(oled, "data 02*5 03 04*9");
    play(oled, "data 05*3; pin res 0");
    const log_part_t *part = &oled->log.opening;
    ck_assert_str_eq(entries_in_words(part), "cmd L1 B1+1, data L1 B2+28, reset L2 B29+1");
    ck_assert_str_eq(hex_words(part->entries[1].bytes, LOGGED_BYTES).text,
                     "01 01 01 01 01 01 01 01 01 01 02 02 02 02 02 03");
    for (uint64_t index = 0; index < 32; index++)
        ck_assert_ptr_eq(log_entry_of(part, index), index && index <= 17 ? &part->entries[index > 1] : NULL);
}

#define THREE_PICTURES "cmd B0; data 01*3072; "
#define KEPT "cmd L1 B1+1, data L2 B2+3072, "

START_TEST(drawing_is_dropped_after_three_pictures)
{
    static const char *const cases[][2] = {
        {THREE_PICTURES "cmd B1", KEPT "cmd L3 B3074+1"},
        {THREE_PICTURES "cmd B1; cmd 00; data 01; cmd B2; cmd 00", KEPT "cmd L6 B3077+1 after-drop, cmd L7 B3078+1"},
        {THREE_PICTURES "cmd B1; data 01; cmd B2; data 01; cmd B3", KEPT "cmd L7 B3078+1 after-drop"},
        /* A piece that also changes a setting stays, and the next piece is judged on its own. */
        {THREE_PICTURES "cmd B1; data 01; cmd A7 B2; data 01; cmd B3",
         KEPT "cmd L3 B3074+1, data L4 B3075+1, cmd L5 B3076+1, cmd L7 B3079+1 after-drop"},
        {THREE_PICTURES "cmd B1; data 01; pin res 1; cmd B2",
         KEPT "cmd L3 B3074+1, data L4 B3075+1, reset L5 B3075+0, cmd L6 B3076+1"},
    };
    for (size_t i = 0; i < LENGTH(cases); i++)
        ck_assert_str_eq(entries_in_words(&bench(PANEL, cases[i][0])->log.opening), cases[i][1]);
}

START_TEST(small_pieces_of_drawing_take_half_of_the_log_at_most)
{
    oledemu_t *oled = bench(PANEL, "");
    for (unsigned piece = 0; piece < 200; piece++)
        play(oled, "cmd B0; data 01");
    play(oled, "cmd B0");
    ck_assert_uint_eq(oled->log.opening.count, LOG_ENTRIES / 2 + 1);
    ck_assert_uint_eq(oled->log.settings_commands, 0);
    play(oled, "cmd 81 7F A6; pin res 1");
    ck_assert_uint_eq(oled->log.settings_commands, 3);
}

/* The longest command has 16 bytes, and each may be on a line of its own. */
START_TEST(a_second_part_begins_between_two_commands)
{
    for (unsigned before = LOG_ENTRIES - 17; before <= LOG_ENTRIES - 16; before++) {
        oledemu_t *oled = bench("ssd1327-128x128", "rail vcc 14V; cmd 81 33");
        const traffic_log_t *log = &oled->log;
        while (log->opening.count < before)
            play(oled, "wait 2ms; cmd A4");
        for (unsigned i = 0; i < 16; i++)
            play(oled, "wait 2ms; cmd %02X", i ? i : 0xB8);
        bool fits = before + 16 < LOG_ENTRIES;
        ck_assert_uint_eq(log->opening.count, fits ? before + 16 : before);
        ck_assert_uint_eq(log->recent.count, fits ? 0 : 16);
        play(oled, "cmd 81 44");
        ck_assert(log->opening.is_full && !log->opening.has_settings && log->recent.has_settings);
        ck_assert(log->recent.settings.reg[REG_CONTRAST] == 0x33 && log->recent.supplies.mv[RAIL_VCC] == 14000);
    }
}

START_TEST(the_second_part_starts_again_when_it_is_full)
{
    oledemu_t *oled = bench(PANEL, "");
    for (unsigned i = 0; i < 2 * (LOG_ENTRIES - 16) + 3; i++)
        play(oled, "wait 2ms; cmd A6");
    ck_assert_str_eq(entries_in_words(&oled->log.recent), "cmd L2 B609+1, cmd L2 B610+1, cmd L2 B611+1");
}

SUITE(cause_log, which_bytes_share_an_entry, a_guess_has_an_entry_of_its_own, the_first_sixteen_bytes_of_a_run_are_kept,
      drawing_is_dropped_after_three_pictures, small_pieces_of_drawing_take_half_of_the_log_at_most,
      a_second_part_begins_between_two_commands, the_second_part_starts_again_when_it_is_full)
