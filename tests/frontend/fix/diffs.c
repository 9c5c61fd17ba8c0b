/* Each diff is applied by `patch`, and must give the text that a person would have written. */
#include "tests/frontend/session/command.h"

typedef struct {
    const char *name, *panel;
    const char *text; /* with <before|after> where it changes */
} case_t;

static void take_side(char *out, const char *text, int side)
{
    for (int in = -1; *text; text++) {
        if (*text == '<' || (in >= 0 && strchr("|>", *text)))
            in = *text == '>' ? -1 : *text == '|';
        else if (in < 0 || in == side)
            *out++ = *text;
    }
    *out = '\0';
}

static void check_cases(const case_t *cases, size_t count)
{
    for (const case_t *one = cases; one < cases + count; one++) {
        char before[2000], after[2000], arguments[400];
        take_side(before, one->text, 0);
        take_side(after, one->text, 1);
        scratch_text(one->name, before);
        snprintf(arguments, sizeof arguments, "fix '%s' -p %s --fill 00 && patch -s -p0 <out", one->name,
                 one->panel ? one->panel : "ssd1306-128x64");
        outcome_t run = oledemu("", arguments);
        const char *patched = read_scratch(one->name, NULL);
        ck_assert_msg(run.status == 0 && strcmp(patched, after) == 0, "%s became:\n%.600s\nafter:\n%.1200s%.300s",
                      one->name, patched, run.out, run.err);
    }
}

#define PICTURE "cmd 20 00 A1 C8\ndata 55*1024\n"

START_TEST(traces)
{
    static const case_t cases[] = {
        {"value.oled", NULL, "  CMD 0x8d,0x<10|14>  # pump\r\n" PICTURE "cmd AF"},
        {"with space.oled", NULL, "cmd 8D 14\n" PICTURE "cmd 81< | CF ># contrast\ncmd AF\n"},
        {"line.oled", NULL, "\tcmd 0xa1, 0xc8, 0x20, 0x00\n<|\tcmd 0x8d, 0x14\n>\tcmd 0xaf\ndata 0x55*1024\n"},
        {"last.oled", NULL, "cmd 8D 14\ncmd 20 00 A1 C8\ndata 55*1024<|\ncmd AF>"},
        {"kind.oled", NULL, "cmd AE\n<data|cmd> 8D 14 # pump\n" PICTURE "cmd AF\n"},
        {"control.oled", NULL, "i2c 3C 00 AE\ni2c 3C <40|00> 8D 14\ni2c 3C 00 20 00 A1 C8 AF\ni2c 3C 40 55*1024\n"},
        {"pairs.oled", NULL, "i2c 3C 80 8D 80 <10|14> 80 20 80 00 80 A1 80 C8 80 AF\ni2c 3C 40 55*1024\n"},
        {"i2c-address.oled", NULL, "i2c <78|3C> 00 8D 14 20 00 A1 C8 AF\ni2c <78|3C> 40 78*1024\n"},
        {"strap.oled", NULL, "pins dc=1\ni2c <3C|3D> 00 8D 14 20 00 A1 C8 AF\ni2c <3C|3D> 40 55*1024\n"},
        {"remove.oled", NULL, "cmd 8D 14< FF|> # pump\n" PICTURE "cmd AF\n"},
        {"clock.oled", NULL, "bus i2c <1 MHz|400kHz> # fast\ncmd 8D 14\n" PICTURE "cmd AF\n"},
        {"wait.oled", NULL, "pin res 0\nwait <1|3>us\npin res 1\nwait 1ms\ncmd 8D 14\n" PICTURE "cmd AF\n"},
    };
    check_cases(cases, LENGTH(cases));
}

#define CALLS "    cmd(0xA1);\n    cmd(0xC8);\n"

START_TEST(calls)
{
    static const case_t cases[] = {
        {"value.c", NULL,
         "void init(void)\n{\n" CALLS "    cmd(0x8d); cmd(<0x10u|0x14u>); // pump\n    cmd(0xaf);\n}\n"},
        {"base.c", NULL,
         "void init(void)\n{\n" CALLS
         "    cmd(0x8D);\n    cmd(0x14);\n    cmd(0xDA);\n    cmd(<|0x>12);\n    cmd(0xAF);\n}\n"},
        {"lines.c", NULL,
         "void init(void)\n{\n" CALLS "<|    cmd(0x8D);\n    cmd(0x14);\n>    cmd(0xAF); /* on */\n}\n"},
        {"flag.c", NULL,
         "void init(void) {\n\tWR_Byte(0xAE,OLED_CMD);\n\tWR_Byte(0xA1,OLED_<DATA|CMD>); "
         "//left\n\tWR_Byte(0xC8,OLED_CMD);\n"
         "\tWR_Byte(0x8D,OLED_CMD);\n\tWR_Byte(0x14,OLED_CMD);\n\tWR_Byte(0xAF,OLED_CMD);\n}\n"},
        {"constant.c", NULL,
         "#define PUMP <0x10|0x14> // on\nvoid init(void)\n{\n" CALLS
         "    cmd(0x8D);\n    cmd(PUMP);\n    cmd(0xAF);\n}\n"},
        {"name.c", NULL,
         "#define OLED_RESUME 0xA4\n#define OLED_ALL_ON 0xA5\nvoid init(void)\n{\n" CALLS
         "    cmd(0x8D);\n    cmd(0x14);\n    cmd(OLED_<ALL_ON|RESUME>);\n    cmd(0xAF);\n}\n"},
        {"operand.c", NULL,
         "#define SHOW 0xA4\nvoid init(void)\n{\n" CALLS "    cmd(0x8D);\n    cmd(0x14);\n    cmd(SHOW + <1|0>);\n"
         "    cmd(0xAF);\n}\n"},
        {"delay.c", NULL,
         "void setup() {\n  digitalWrite(RST, LOW);\n  delayMicroseconds(<1|3>);\n  digitalWrite(RST, HIGH);\n"
         "  delay(1);\n" CALLS "    cmd(0x8D);\n    cmd(0x14);\n    cmd(0xAF);\n}\n"},
        {"wire.ino", NULL,
         "void setup() {\n  Wire.beginTransmission(0x<78|3C>);\n  Wire.write(0x00);\n  Wire.write(0xA1);\n"
         "  Wire.write(0xC8);\n  Wire.write(0x8D);\n  Wire.write(0x14);\n  Wire.write(0xAF);\n"
         "  Wire.endTransmission();\n}\n"},
        {"calls.py", NULL,
         "def init(self):\n    self.command(0xA1)\n    self.command(0xC8)  # up\n    self.command(0xA8, 63)\n"
         "<|    self.command(0x8D, 0x14)\n>    self.command(0xAF)\n"},
    };
    check_cases(cases, LENGTH(cases));
}

START_TEST(arrays)
{
    static const case_t cases[] = {
        {"row.c", NULL, "const uint8_t init[] = {\n  0xA1, 0xC8, // up\n<|  0x8D, 0x14,\n>  0xAF // on\n};\n"},
        {"end.c", NULL,
         "const uint8_t init[] = {\n  0xA1,0xC8,\n  0x81,<|0xCF,> // bright\n  0x8D,0x14,\n  0xAF\n};\n"},
        {"length.c", NULL,
         "static const uint8_t list[<3|5>] = {0xA1, 0xC8, <|0x8D, 0x14, >0xAF};\nvoid init(void)\n{\n"
         "    send_commands(list, <3|5>);\n}\n"},
        {"tuple.py", NULL, "for c in (0xA1, 0xC8, 0x8D, <16|20>, 0xAF):\n    write_cmd(c)\n"},
        {"bytes.py", NULL, "INIT = b\"\\xa1\\xc8\\x8d\\x<10|14>\\xaf\"\n"},
        {"hex.txt", NULL, "A1h, C8h ; up\n8Dh, <10|14>h\nAFh\n"},
    };
    check_cases(cases, LENGTH(cases));
}

/* A new line would become the body of the loop, or share it. */
START_TEST(a_change_that_the_text_cannot_take_is_said)
{
    scratch_text("init.c", "void init(void)\n{\n    for (int i = 0; i < 2; i++)\n        cmd(0xA1 + 0x27 * i);\n"
                           "    for (int i = 0; i < 1; i++)\n        cmd(0xAF + i);\n}\n");
    outcome_t run = oledemu("", "fix init.c -p ssd1306-128x64 -q");
    ck_assert_int_eq(run.status, 0);
    ck_assert_str_eq(run.out, "Line 6: Send 8D 14 before AF.\n");
}

SUITE(fix_diffs, traces, calls, arrays, a_change_that_the_text_cannot_take_is_said)
