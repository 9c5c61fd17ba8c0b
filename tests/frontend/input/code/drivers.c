/* The ways in which drivers are laid out: their variants, tables, classes, headers and arguments. */
#include <sys/stat.h>

#include "tests/frontend/input/code/sent.h"

#define TALL "ssd1306-128x64"
#define SHORT "ssd1306-128x32"
#define GRAY "ssd1322-256x64"
#define SINO "sh1106-128x64"

START_TEST(the_panel_chooses_among_variants)
{
    assert_reads(SHORT,
                 "void init() { cmd(0xA8);\n"
                 "#if defined(OLED_128_64)\n"
                 " cmd(63);\n"
                 "#elif defined(OLED_128X32)\n"
                 " cmd(31);\n"
                 "#endif\n"
                 "}\n",
                 "A8 1F");
    assert_reads(SHORT,
                 "#define OLED_128_64\n"
                 "void init() {\n"
                 "#ifdef OLED_128_64\n"
                 " cmd(0xA8, 63);\n"
                 "#endif\n"
                 "#ifdef OLED_128_32\n"
                 " cmd(0xA8, 31);\n"
                 "#endif\n"
                 "}\n",
                 "A8 3F");
    assert_reads(SINO,
                 "void init() {\n"
                 "#if CHIP == USE_SH1106\n"
                 " cmd(0xAD, 0x8B);\n"
                 "#else\n"
                 " cmd(0x8D, 0x14);\n"
                 "#endif\n"
                 "}\n",
                 "AD 8B");
    assert_reads(
        SHORT,
        "void init(int kind) { switch (kind) { case W128xH64: cmd(0xA8, 63); break; case W128xH32: cmd(0xA8, 31); } }",
        "A8 1F");
    assert_reads(SHORT,
                 "#ifndef OLED_HEIGHT\n"
                 "#define OLED_HEIGHT 64\n"
                 "#endif\n"
                 "void init() { cmd(0xA8, OLED_HEIGHT - 1); }\n",
                 "A8 1F");
    assert_reads(SHORT,
                 "#define OLED_HEIGHT 64\n"
                 "void init() { cmd(0xA8, OLED_HEIGHT - 1); }\n",
                 "A8 3F");
    assert_reads(TALL, "void init(int vcc) { cmd(0x8D, vcc == EXTERNAL_VCC ? 0x10 : 0x14); cmd(flip ? 0xA0 : 0xA1); }",
                 "8D 14 A1");
    assert_reads(SHORT,
                 "uint8_t a[] = {0xAE, 0xA8, 63, 0x8D, 0x14, 0xA1, 0xAF};\n"
                 "uint8_t b[] = {0xAE, 0xA8, 31, 0x8D, 0x14, 0xA1, 0xAF};\n",
                 "AE A8 1F 8D 14 A1 AF");
}
END_TEST

START_TEST(constructors_and_defaults_supply_settings)
{
    assert_reads(TALL,
                 "class Oled { public: Oled(int n = 5) : level(n), rows{63} {} ~Oled() { cmd(0xAE); } void begin(int "
                 "pads = 0x12);\n"
                 " int level, rows; };\n"
                 "void Oled::begin(int pads) { cmd(0x81, level); cmd(0xA8, this->rows); cmd(0xDA, pads); }\n",
                 "81 05 A8 3F DA 12");
    assert_reads(SHORT,
                 "Oled::Oled() { shape = SHAPE_128_64; }\n"
                 "void Oled::init() { cmd(0xA8); cmd(shape == SHAPE_128_64 ? 63 : 31); }\n",
                 "A8 1F");
    assert_reads(SHORT,
                 "class A:\n"
                 "  def __init__(self, **kw):\n"
                 "    self.cmd(0xA8, kw[\"height\"] - 1)\n",
                 "A8 1F");
    assert_reads(TALL,
                 "template <int N, typename T = Bus<N>> class Oled : public Base<T> { public:\n"
                 " void init() { cmd(0xAF); }\n"
                 " void off() { cmd(0xAE); } };\n",
                 "AF");
    assert_reads(
        TALL,
        "class Oled { public: Oled(int n) { cmd(0xAE); cmd(0x8D, 0x14); cmd(0xA1); cmd(0xC8); cmd(0x81, n); } };\n"
        "Oled oled(9);\n"
        "void setup() { cmd(0xAF); }\n",
        "AE 8D 14 A1 C8 81 09 AF");
}
END_TEST

START_TEST(the_init_is_what_sends_one)
{
    assert_reads(TALL,
                 "void init_pins() { cmd(0xE3); }\n"
                 "void wake() { cmd(0xAE); cmd(0x8D, 0x14); cmd(0xA1); cmd(0xC8); cmd(0xAF); }\n",
                 "AE 8D 14 A1 C8 AF");
    assert_reads(TALL,
                 "uint8_t acorn[] = {0x0C, 0xFE, 0xAE, 0xFF, 0xA1, 0xFC, 0xC8, 0xF8, 0xAF};\n"
                 "#ifdef SDK\n"
                 "void start() { cmd(0xAE); cmd(0x8D, 0x14); cmd(0xA1); cmd(0xC8); cmd(0xAF); }\n"
                 "void stop() { cmd(0xAE); }\n"
                 "#endif\n",
                 "AE 8D 14 A1 C8 AF");
    assert_reads(TALL,
                 "void init() { cmd(0xAE); cmd(0x8D, 0x14); cmd(0xA1); cmd(0xC8); }\n"
                 "void power(int on) { cmd(on ? 0xAF : 0xAE); }\n",
                 "AE 8D 14 A1 C8 AF");
    assert_reads(TALL,
                 "void init() { cmd(0xAE); cmd(0x8D, 0x14); cmd(0xA1); cmd(0xC8); }\n"
                 "void on() { cmd(0xAF); }\n"
                 "int main() { init(); }\n",
                 "AE 8D 14 A1 C8");
    assert_reads_in_part(TALL,
                         "void init() { cmd(0xAE); cmd(0xA6); cmd(0xA1); cmd(0xAF); }\n"
                         "void boost() { cmd(0x8D, 0x14); }\n",
                         "AE A6 A1 AF");
    assert_contains(sent_for(TALL, "void init() { cmd(0xAE); cmd(0x8D, 0x14); cmd(0xA1); cmd(0xC8); }")->warnings,
                    "as if AF followed");
    assert_reads(TALL,
                 "void init() { cmd(0xAE); cmd(0x8D, 0x14); cmd(0xA1); cmd(0xC8); }\nvoid dim() { cmd(0x81, 1); }",
                 "AE 8D 14 A1 C8");
}
END_TEST

START_TEST(arguments_that_are_no_bytes)
{
    assert_reads(TALL,
                 "void init(ctx *p) { cmd(p, 0xAE, 100); cmd(p, 0x81, 100); cmd(p, 0x20, 100); cmd(p, 0xAF, 100); }",
                 "AE 81 20 AF");
    assert_reads(TALL, "cmd(0xAE, true); cmd(0xD3, true); cmd(0x00, false); cmd(0xAF, true);", "AE D3 00 AF");
    assert_reads(TALL, "cmd(0xAE, 0, 0); cmd(0xA8, 1, 0x3F); cmd(0xAF, 0, 0);", "AE A8 3F AF");
    assert_reads(TALL, "lcd_tx_param(io, 0xA8, (uint8_t[]){63}, 1); lcd_tx_param(io, 0xAF, NULL, 0);", "A8 3F AF");
    assert_reads(TALL,
                 "#define COUNT(...) (sizeof((int[]){__VA_ARGS__}) / sizeof(int))\n"
                 "#define put(...) write_register(par, COUNT(__VA_ARGS__), __VA_ARGS__)\n"
                 "put(0xAE); put(0x81, 1);\n",
                 "AE 81 01");
    assert_reads(TALL,
                 "int fd = 0; uint8_t s[] = {0x80, 0xAF};\n"
                 "void init() { write(fd, s, 2); cmd_list(s, 2); }\n",
                 "AF AF");
    assert_reads(TALL,
                 "void run_cmd(int what, int n) { uint8_t b[] = {0, what ? 0xAF : 0xAE}; write(fd, b, 2); }\n"
                 "void init() { run_cmd(0, 5); run_cmd(1, 6); }\n",
                 "AE AF");
    assert_reads(TALL, "I2C_Cmd(I2C1, ENABLE); cmd(0xAF);", "AF");
    assert_reads(TALL, "auto Oled::init() -> bool { command(static_cast<std::uint8_t>(0x1AF)); }", "AF");
    assert_reads(TALL, "gpiod_set_value(reset, 1); gpiod_set_value(reset, 0); cmd(0xAF);", "res 0 res 1 cmd AF");
}
END_TEST

START_TEST(tables_with_counts_and_delays)
{
    assert_reads(TALL, "uint8_t init[] = {3, 0xAE, 0, 0xA8, 0x81, 63, 5, 0xAF, 0};", "AE A8 3F wait 5ms cmd AF");
    assert_reads(TALL, "uint8_t init[] = {1, 0xAE, 2, 0xA8, 63, 1, 0xAF, 0};", "AE A8 3F AF");
    assert_reads(TALL, "uint8_t init[] = {0, 0xAE, 1, 0xA8, 63, 0, 0xAF, 0xFF};", "AE A8 3F AF");
    assert_reads(TALL,
                 "#define DELAY 0xFE\n"
                 "uint8_t init[] = {0xAE, DELAY, 10, 0xAF, 0xFF};\n",
                 "AE wait 10ms cmd AF");
    assert_reads(GRAY, "row_t init[] = {{0xAE, {0}, 0}, {0xA0, {0x14, 0x11}, 2}, {0xAF, {0}, 0}, {0, {0}, 0xFF}};",
                 "AE A0 data 14 11 cmd AF");
    assert_reads(TALL, "uint8_t init[] = {4, 0xAE, 0xA8, 63, 0xAF};", "AE A8 3F AF");
    assert_reads_in_part(TALL, "int init[] = {0xAE, -2, 100, 0xAF};", "AE AF");
    assert_reads(TALL,
                 "void pick(int &op) { op = 0xA1; }\n"
                 "void cmd_list(uint8_t *p, int n) { bool ok = true; for (int i = 0; ok && i < n; i += 1 + p[i]) ok = "
                 "cmd(p + i + 1, p[i]); }\n"
                 "void init() { int op = 0xA0; pick(op); uint8_t s[] = {1, 0xAE, 1, op, 1, 0xAF}; cmd_list(s, 6); }",
                 "AE A1 AF");
    assert_reads(TALL, "uint8_t init[][2] = {{0x80, 0xAE}, {0x80, 0x81}, {0x80, 0x00}};", "AE 81 00");
    assert_reads(TALL,
                 "typedef struct { int op, n; } row_t;\n"
                 "row_t rows[] = {{.op = 0xAE}, {.n = 1, .op = 0xA0}};\n"
                 "void init() { for (int i = 0; i < 2; i++) cmd(rows[i].op + rows[i].n); }\n",
                 "AE A1");
}
END_TEST

START_TEST(wrappers_of_numbers)
{
    assert_reads(TALL,
                 "#define RESET_LEVEL _u(0x7F)\n"
                 "cmd(0x81, RESET_LEVEL); cmd(0xDA, BIT(4) | FIELD_PREP(GENMASK(2, 1), 1));\n",
                 "81 7F DA 12");
    assert_reads(TALL,
                 "typedef unsigned short word; word w[3];\n"
                 "cmd(0x81, sizeof w); cmd(0x81, sizeof(uint32_t));\n",
                 "81 06 81 04");
    assert_reads(TALL,
                 "void put(uint8_t *p) { cmd(0x81, sizeof(p)); }\n"
                 "void init() { uint8_t s[] = {1}; put(s); }\n",
                 "81 ??");
}
END_TEST

START_TEST(python_objects)
{
    assert_reads(TALL,
                 "class A:\n"
                 "  OPS = (0xAE,)\n"
                 "  def __init__(self):\n"
                 "    self.start()\n"
                 "  def start(self):\n"
                 "    self.cmd(0xE3)\n"
                 "class B(A):\n"
                 "  OPS = (0xA1, 0xAF)\n"
                 "  def start(self):\n"
                 "    A.start(self)\n"
                 "    self.cmd(*self.OPS)\n",
                 "E3 A1 AF");
    assert_reads(SHORT,
                 "def init(width, height):\n"
                 "  pads = {(128, 32): dict(n=2), (128, 64): dict(n=18)}.get((width, height))\n"
                 "  cmd(0xDA, pads[\"n\"])\n",
                 "DA 02");
    assert_reads(SHORT,
                 "T = b\"\\xae\\x00\\xa8\\x01\\x3f\\xa1\\x00\\xaf\\x00\"\n"
                 "class A(Display):\n"
                 "  def __init__(self, bus, height):\n"
                 "    t = bytearray(T)\n"
                 "    t[4] = height - 1\n"
                 "    t[5:5] = b\"\\xc8\\x00\"\n"
                 "    super().__init__(bus, t)\n",
                 "AE A8 1F C8 A1 AF");
    assert_reads(TALL,
                 "n = 1\n"
                 "def bump():\n"
                 "  global n\n"
                 "  n += 1\n"
                 "def init():\n"
                 "  bump()\n"
                 "  cmd(0x81, n)\n",
                 "81 02");
}
END_TEST

START_TEST(a_writer_sends_the_opcode_that_it_is_given)
{
    assert_reads(TALL,
                 "def write_command(command, value=None):\n"
                 "  serial_port.write(bytearray([command]))\n"
                 "  if value != None:\n"
                 "    write_command(value)\n"
                 "def init():\n"
                 "  write_command(0xAE)\n"
                 "  write_command(0x81, value=0xFF)\n"
                 "  write_command(0xA8, value=0x3F)\n"
                 "  write_command(0x20, value=0)\n"
                 "  write_command(0xAF)\n",
                 "AE 81 FF A8 3F 20 00 AF");
}
END_TEST

START_TEST(a_name_that_is_added_to_a_number_is_no_opcode_with_parameters)
{
    assert_reads_in_part(TALL, "cmd(0xAF); cmd(0x10 + X_OFFSET_UPPER);", "AF");
    assert_reads(TALL, "cmd(0xAF); cmd(SET_START_LINE | 2);", "AF 42");
}
END_TEST

START_TEST(an_init_for_another_chip_is_doubted_if_the_file_has_one_for_this_chip)
{
    const char *other = "uint8_t ssd1322_init_table[] = {0xAE, 0xB3, 0x91, 0xCA, 0x3F, 0xA2, 0, 0xC7, 0x0F, 0xAF};\n";
    char both[300];
    snprintf(both, sizeof both, "%svoid ssd1327_init(void) { cmd(0xA0); cmd(0x51); cmd(0xAF); }\n", other);
    ck_assert(!sent_for("ssd1327-128x128", other)->has_gap);
    const sent_t *sent = sent_for("ssd1327-128x128", both);
    ck_assert(sent->has_gap);
    assert_contains(sent->warnings, "ssd1327_init() may be the init too");
}
END_TEST

START_TEST(pointers_are_not_bytes)
{
    assert_sends("void init() { buffer = new unsigned char[1024]; p = container_of(q, t, base); cmd(0xAF); }", "AF");
    assert_sends_and_warns("cmd(0xAF); sendData(&bytes[this->width * page], 128);", "AF", "this data is left out");
}
END_TEST

START_TEST(headers_are_found)
{
    ck_assert(mkdir(scratch_path("include"), 0700) == 0 && mkdir(scratch_path("far"), 0700) == 0);
    scratch_text("include/Own.h", "#include \"../up.h\"\n#define K1 0xAE\n");
    scratch_text("up.h", "#define K2 0xA1\n");
    scratch_text("far/far.h", "#define K3 0xAF\n");
    const char *code = "#include <Own.h>\n#include \"far.h\"\ncmd(K1); cmd(K2); cmd(K3);\n";
    assert_contains(sent_for(TALL, code)->warnings, "not found: far.h. Give their folder with -I DIR");
    input_options_t options = {.include_folders = {scratch_path("far")}, .include_folder_count = 1};
    ck_assert_str_eq(sent_with(code, TALL, options)->traffic, "AE A1 AF");
}
END_TEST

START_TEST(other_languages_and_libraries_are_named)
{
    assert_refused("pub fn init(&mut self) -> Result<()> {\n self.cmd(0xAE)?;\n}\n", "this is Rust");
    assert_refused("func (d *Dev) Init() {\n d.Command(0xAE)\n}\n", "this is Go");
    assert_reads(TALL,
                 "function init() {\n"
                 " cmd(0xAE);\n"
                 " cmd(0xAF);\n"
                 "}\n",
                 "AE AF");
    assert_refused("#include <U8g2lib.h>\nvoid setup() { u8g2.begin(); }\n", "only calls a library, U8g2lib.h");
    assert_refused("import ssd1306\noled = ssd1306.SSD1306_I2C(128, 64, i2c)\n", "oledemu exec -- python3");
}
END_TEST

SUITE(code_drivers, the_panel_chooses_among_variants, constructors_and_defaults_supply_settings,
      the_init_is_what_sends_one, arguments_that_are_no_bytes, tables_with_counts_and_delays, wrappers_of_numbers,
      python_objects, a_writer_sends_the_opcode_that_it_is_given,
      a_name_that_is_added_to_a_number_is_no_opcode_with_parameters,
      an_init_for_another_chip_is_doubted_if_the_file_has_one_for_this_chip, pointers_are_not_bytes, headers_are_found,
      other_languages_and_libraries_are_named)
