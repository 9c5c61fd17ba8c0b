/* The syntax of C, Python and plain hex, and what pasting does to it. */
#include "tests/frontend/input/code/sent.h"

START_TEST(c_numbers_and_operators)
{
    assert_sends("cmd(0xAEu); cmd(174); cmd(0256); cmd(0b10101110); cmd(B10101110); cmd(0AEH); cmd(AEh); cmd('A');",
                 "AE AE AE AE AE AE AE 41");
    assert_sends("cmd(1 + 2 * 3); cmd(1 << 2 + 1); cmd(0xF0 | 7 & 3); cmd(-7 / 2 + 9); cmd(~0x0F); cmd(2 > 1 ? 5 : 6);"
                 "cmd((uint8_t)0x1AE); cmd(static_cast<uint8_t>(7 % 4)); cmd(6 & 2 == 2); cmd(!0 && 3);",
                 "07 08 F3 06 F0 05 AE 03 00 01");
}
END_TEST

START_TEST(c_constants)
{
    assert_sends("enum { A = 0xA0, B, C = B + 5 };\ntypedef enum { D = 0xD5 } kind_t;\n"
                 "enum class Op : uint8_t { On = 0xAF };\nstatic const int rows = 64;\nconstexpr auto top = rows - 1;\n"
                 "void init() { cmd(B); cmd(C); cmd(D); cmd(top); cmd((uint8_t)Op::On); }",
                 "A1 A6 D5 3F AF");
}
END_TEST

START_TEST(macros)
{
    assert_sends(
        "#define SUM 1 + 2\n#define LOW_OF(x) ((x) & 15)\n#define TWICE(c) do { cmd(c); \\\n cmd(c); } while (0)\n"
        "#define OP_ON 0xAF\n#define OP(name) OP_##name\n#define ALIAS LOW_OF\n#define ALL(...) "
        "write_data(__VA_ARGS__)\n"
        "#define SELF SELF\nconst int SELF = 9;\n"
        "cmd(SUM * 3); cmd(LOW_OF(LOW_OF(0x37) + 16)); TWICE(OP(ON)); cmd(ALIAS(0x21)); ALL(1, 2); cmd(SELF);",
        "07 07 AF AF 01 data 01 02 cmd 09");
}
END_TEST

START_TEST(conditional_compilation)
{
    assert_sends(
        "#define H 32\n#if H == 64\ncmd(1);\n#elif defined(H) && !defined G\ncmd(2);\n#if 0\nit's off\n#else\ncmd(3);\n"
        "#endif\n#else\ncmd(4);\n#endif\n#undef H\n#ifndef H\ncmd(5);\n#endif\n",
        "02 03 05");
    assert_sends_and_warns("#if ROWS == 64\ncmd(1);\n#else\ncmd(2);\n#endif\n", "02", ":1: this #if depends on 'ROWS'");
    assert_sends_and_warns("cmd(1);\n#ifdef X\ncmd(2);\n", "01", ":2: this #if has no #endif");
}
END_TEST

START_TEST(a_header_beside_the_file_is_read)
{
    scratch_text("regs.h", "#ifndef REGS_H\n#define REGS_H\n#define DISPLAY_ON 0xAF\n#include \"regs.h\"\n#endif\n");
    assert_sends("#include <stdint.h>\n#include \"absent.h\"\n#include \"regs.h\"\ncmd(DISPLAY_ON);\n", "AF");
}
END_TEST

START_TEST(c_loops_and_pointers)
{
    assert_sends("const uint8_t s[4] PROGMEM = {0xAE, 0xA1};\nvoid init(void) {\n"
                 "  for (unsigned i = 0; i < sizeof s / sizeof s[0]; ++i) cmd(pgm_read_byte(&s[i]));\n"
                 "  const uint8_t *p = s; while (*p) cmd(*p++);\n  for (auto c : s) { if (!c) break; cmd(c); }\n"
                 "  uint8_t n = 255; do cmd(n++); while (n != 1);\n"
                 "  switch (2) { case 1: cmd(1); case 2: cmd(2); case 3: cmd(3); break; default: cmd(4); }\n}",
                 "AE A1 00 00 AE A1 AE A1 FF 00 02 03");
}
END_TEST

START_TEST(a_table_of_structs)
{
    assert_sends("typedef struct { uint8_t op; uint8_t count; uint8_t args[2]; } row_t;\n"
                 "static const row_t rows[] = {{0xAE, 0, {0}}, {0x21, 2, {0, 127}}};\n"
                 "void init(void) { for (int i = 0; i < sizeof(rows) / sizeof(row_t); i++) {\n"
                 "  cmd(rows[i].op); cmd_list(rows[i].args, rows[i].count); } }",
                 "AE 21 00 7F");
}
END_TEST

START_TEST(scanned_and_pasted_c)
{
    assert_sends_and_warns(
        "void Init IC()\n Write Command(0xAE);\n // off\n Write_Command(OxD5)\n Write Command(0x8O);\n"
        " Clear Screen();\n Write Command(0xAF);\n",
        "AE D5 80 AF", ":6: Clear_Screen() is not defined");
    assert_sends("```c\n12 cmd(0\xC3\x97"
                 "AE);\n13 cmd\xEF\xBC\x88"
                 "0xAF\xEF\xBC\x89\xEF\xBC\x9B\n}\n```\n",
                 "AE AF");
    assert_sends("void off() {\n cmd(0xAE);\nvoid init() {\n off();\n cmd(0xAF);\n", "AE AF");
    assert_sends("case OFF: cmd(0xAE); break;\n} cmd(0xAF);", "AE AF");
    assert_sends("0xAE, // off\n0xA8, 63,\n0xA0 | 1\n", "AE A8 3F A1");
    assert_sends_and_warns("Here's my code, it does not work\ncmd(0xAE);\ncmd(1 +);\ncmd(0xAF);\n", "AE AF",
                           ":3: ');' cannot be read as C");
}
END_TEST

START_TEST(python_expressions)
{
    assert_sends("write_cmd(64 // 2)\n", "20");
    assert_sends(
        "for op, *rest in ((0xAE,), (0xA8, 63)):\n  cmd(op, *rest)\nfor i, c in enumerate(b'\\xaf'):\n  cmd(i, c)\n",
        "AE A8 3F 00 AF");
    assert_sends(
        "import time\nH = const(32)\nfor c in (H // 8, 1 if H > 2 * 8 else 2, 6 & 2 == 2, -7 // 2 + 9, 2 ** 3,\n"
        "          H in (32, 64), not H, *b'\\xae\\n'):\n    write_cmd(c)\n"
        "write_cmd(bytes.fromhex('a1 c8') + bytes([1] * 2))\nwrite_cmd([1, 2, 3, 4][1:-1])\n",
        "04 01 01 05 08 01 00 AE 0A A1 C8 01 01 02 03");
}
END_TEST

START_TEST(python_classes)
{
    const char *driver =
        "class Base:\n    \"\"\"A (small) driver.\"\"\"\n    def __init__(self, rows: int = 32, *, flip=False):\n"
        "        self.rows = rows\n        self.start_up_init()\n"
        "    def start_up_init(self) -> None:\n        try:\n"
        "            for op, value in ((0xA8, self.rows - 1),):\n                self.write_cmd(op); "
        "self.write_cmd(value)\n"
        "        except OSError:\n            self.write_cmd(0)\n"
        "class Tall(Base):\n    def __init__(self):\n        super().__init__(rows=64)\n";
    ck_assert_str_eq(sent_by(driver, "Base.__init__")->traffic, "A8 1F");
    assert_sends(driver, "A8 3F");
    char used[1024];
    stpcpy(stpcpy(used, driver), "if __name__ == '__main__':\n    oled = Tall()\n");
    assert_sends(used, "A8 3F");
}
END_TEST

START_TEST(plain_hex)
{
    assert_sends("AE A8 3F  # rows\n/* flip\n it */ a1 AF", "AE A8 3F A1 AF");
    assert_sends("AEh, 0A8H ; multiplex\n3Fh $A1 0xAF\n", "AE A8 3F A1 AF");
    assert_sends("78 00 AE AF\n78 40 01\n", "AE AF data 01");
    assert_sends("174, 168, 63\n", "AE A8 3F");
    assert_sends_and_warns("AE A8 3F\nA1 AG C8\n", "AE A8 3F A1", ":2: 'AG C8' is not a byte");
}
END_TEST

START_TEST(what_is_no_code_is_refused)
{
    assert_refused("Dear all,\nmy display (a small one) stays dark.\n", "known format");
    assert_refused("Please call me(today), or add 1, 2 and 3.\n", "known format");
    assert_refused("cmnd AE A8 3F\ncmnd AF\n", "known format");
    assert_refused("comand 0xAE, 0xA8  # off(sleep)\n0x3F, 0xAF\nwiat 10ms\n", "");
    assert_refused("10 20 30\n40 50 60\n", "known format");
    assert_refused("int main(void) { printf(\"%d\", 200); add(1, 2); add(3, 4); }\n", "sends no command");
    assert_refused("const uint8_t logo[] = {0xAE, 0xAF, 0x81};\n", "sends no command");
}
END_TEST

SUITE(code_languages, c_numbers_and_operators, c_constants, macros, conditional_compilation,
      a_header_beside_the_file_is_read, c_loops_and_pointers, a_table_of_structs, scanned_and_pasted_c,
      python_expressions, python_classes, plain_hex, what_is_no_code_is_refused)
