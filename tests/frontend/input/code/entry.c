/* Which part of a file is read, what the user is told, and the limits. */
#include "tests/frontend/input/code/sent.h"

START_TEST(events_carry_their_lines)
{
    const sent_t *sent = sent_by("#define ON 0xAF\nuint8_t s[] = {\n 0xAE,\n 0xA8, 0x3F};\nvoid init() {\n"
                                 " for (int i = 0; i < 3; i++) cmd(s[i]);\n delay(1);\n cmd(ON);\n}\n",
                                 NULL);
    ck_assert_str_eq(sent->lines, "3 4 7 8 ");
}
END_TEST

START_TEST(the_init_is_found)
{
    assert_sends("void off() { cmd(0xAE); }\nvoid init_pump() { cmd(0x8D, 0x14); }\nvoid oled_init() { init_pump(); "
                 "cmd(0xAF); }",
                 "8D 14 AF");
    assert_sends("void init() { cmd(0xAF); }\nint main() { init(); cmd(0xA7); while (1) { delay(1); } }",
                 "AF A7 wait 1ms");
    assert_sends("uint8_t font[] = {0xAE};\nuint8_t init_table[] = {0xAF};\nvoid off() { cmd(0xAE); }", "AF");
    assert_refused("void init() { if (chip == 1) cmd(0xAF); }\nvoid off() { cmd(0xAE); }",
                   "Line 1: 'chip' is not defined");
    assert_sends_and_warns("void init() { cmd(0xAE); }\n cmd(0xAF); }", "AF", ":1: nothing calls init()");
}
END_TEST

START_TEST(entry_picks_among_several)
{
    const char *code =
        "void init_32() { cmd(0xA8, 31); }\nuint8_t init_64[] = {0xA8, 63};\nvoid on() { cmd(0xAF); }\nint idle() {}";
    assert_refused(code, "--entry NAME:\n  init_32()\n  init_64[]\n  on()");
    ck_assert_str_eq(sent_by(code, "init_64")->traffic, "A8 3F");
    ck_assert_str_eq(sent_by(code, "init_32(),on")->traffic, "A8 1F AF");
    assert_contains(sent_by(code, "absent")->error.text, "no function or array named 'absent'.\nChoose");
    assert_contains(sent_by(code, "idle")->error.text, "idle sends no command");
}
END_TEST

START_TEST(what_is_unknown_is_reported)
{
    assert_sends_and_warns("cmd(0xAE);\ncmd(0xA8);\ncmd(HEIGHT - 1);\ncmd(0xAF);", "AE A8 ?? AF",
                           "init:3: 'HEIGHT' is not defined, so the parameter of A8 is unknown");
    assert_sends_and_warns("void oled_write(uint8_t b) { spi_write(b); }\n"
                           "void init(void) { oled_write(0xAE); oled_write(0xA8); oled_write(MUX); oled_write(0xAF); }",
                           "AE A8 ?? AF", "'MUX' is not defined, so the parameter of A8 is unknown");
    assert_sends_and_warns("void init(int vcc) {\n cmd(0x8D, vcc ? 0x10 : 0x14); }", "8D ??",
                           ":2: 'vcc' is a parameter with no value");
    assert_sends("int vcc = 1;\nvoid init(int vcc) { cmd(vcc ? 0x10 : 0x14); }", "10");
    assert_sends_and_warns("cmd(0xAF); cmd(0x1G);", "AF", "'0x1G' is not a number");
    assert_sends_and_warns("cmd(0xAF); cmd(1 / 0);", "AF", "a divisor is 0");
    assert_sends_and_warns("cmd(0x1AF);", "AF", "431 does not fit in a byte");
    assert_sends_and_warns("uint8_t s[] = {0xAF}; cmd_list(s, 2);", "AF", "sends 2 bytes from an array of 1");
    assert_sends_and_warns("cmd(0xAF); write_data(buffer, 128);", "AF", "'buffer' is not defined");
    assert_sends_and_warns("cmd(0xAF); /* cmd(0xAE);", "AF", "never ends");
}
END_TEST

START_TEST(an_open_size_is_the_panels)
{
    const sent_t *sent = sent_for("ssd1306-128x32", "def init(self):\n  cmd(0xA8, self.height - 1, 0xDA, 2 if "
                                                    "SCREEN_WIDTH > 64 else 18)\n  cmd(0x81, font_height)\n");
    ck_assert_str_eq(sent->traffic, "A8 1F DA 02 81 ??");
    ck_assert_str_eq(sent->choices, "init(), for the panel's 128x32");
    assert_contains(sent->warnings, "'font_height' is not defined");
}
END_TEST

static const char *repeated(const char *start, const char *piece, size_t count)
{
    static char text[1 << 20];
    char *end = stpcpy(text, start);
    while (count--)
        end = stpcpy(end, piece);
    return text;
}

START_TEST(work_is_bounded)
{
    assert_refused("void init() { for (uint8_t i = 0; i < 256; i++) cmd(i); }", "limit");
    assert_refused("void init() { cmd(0xAE); init(); }", "deeper than the limit");
    assert_refused(repeated("cmd(", "(", 100000), "limit");
    assert_refused(repeated("cmd(", "x", 2000), "at most 1000");
    assert_refused(repeated("cmd(1", "+1", 100000), "limit");
    assert_refused(repeated("cmd(1);", "{", 100000), "limit");
    assert_refused(repeated("cmd(1);\n", "#if 1\n", 100), "limit");
    assert_refused("uint8_t init[99999999999] = {0xAE};", "limit");
    assert_refused("cmd(0xAF); delay(99999999999999);", "30 days");
    assert_refused("#define A(x) x x x x x x x x\ncmd(A(A(A(A(A(A(A(A(A(A(A(1))))))))))));", "limit");
}
END_TEST

SUITE(code_entry, events_carry_their_lines, the_init_is_found, entry_picks_among_several, what_is_unknown_is_reported,
      an_open_size_is_the_panels, work_is_bounded)
