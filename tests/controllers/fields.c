/* Each chip's command table against its datasheet's, bit by bit. The rows here are written from the datasheets.
 *
 * A row has the bytes of a command, a bar, and what the command sets. A byte is two hex digits, or eight bits in which
 * a letter is a field and x is a spare bit. `multiplex=m+1:15-63` says that the register gets the field m plus 1, and
 * that m may be 15 to 63. A field that sets no register is written `=m`. */
#include "tests/controllers/bare_chip.h"

#include <ctype.h>
#include <stdlib.h>

/* clang-format off */
#define MONO \
    "0000cccc | column=c", \
    "1010000r | segment_remap=r", \
    "1010010s | shows=s", \
    "1010011i | invert=i", \
    "1010111d | display=d", \
    "D5 oooodddd | oscillator=o divider=d+1", \
    "E3 |"
#define COLUMN_7_BITS "0001hccc | column=c*16 =h:0"
#define COLUMN_8_BITS "0001cccc | column=c*16"
#define CONTRAST "81 cccccccc | contrast=c"
#define CONTRAST_FROM_1 "81 cccccccc | contrast=c:1-255"
#define ROWS_64 "01ssssss | start_line=s", "D3 xxoooooo | offset=o"
#define SOLOMON \
    MONO, \
    "20 xxxxxxmm | addressing=m:0-2", \
    "2E | scrolling=0", \
    "2F | scrolling=1", \
    "C0 | com_scan=0", \
    "C8 | com_scan=1", \
    "D9 ppppdddd | discharge=d:1-15 precharge=p:1-15"
#define SOLOMON_64 \
    SOLOMON, ROWS_64, \
    "22 xxxxxsss xxxxxeee | first_page=s page=s last_page=e", \
    "A3 xxffffff xmmmmmmm | fixed_rows=f moving_rows=m", \
    "A8 xxmmmmmm | multiplex=m+1:15-63", \
    "10110ppp | page=p", \
    "DA 00ra0010 | com_pads=a com_swap=r"
#define COLUMNS_128 COLUMN_7_BITS, "21 xsssssss xeeeeeee | first_column=s column=s last_column=e"
#define FADE "23 xxmmiiii | fade=m:0,2,3 fade_interval=i", "D6 0000000z | zoom=z"
#define LOCK "FD 00010k10 | lock=k"
#define SCROLL "scroll_direction=d scroll_first_page=b scroll_interval=c scroll_last_page=l "
#define SCROLL_IN_5_PAGES "scroll_direction=d scroll_first_page=b:0-4 scroll_interval=c scroll_last_page=l:0-4 "
#define SIDEWAYS "scroll_columns=1 scroll_rows=0 "
#define SCROLL_WINDOW "scroll_first_column=f scroll_last_column=g"
#define DIAGONAL_SCROLL \
    "001010dd 0000000a 00000bbb 00000ccc 00000lll 00eeeeee 0fffffff 0ggggggg | scroll_direction=d/2:1-2 " \
    "scroll_first_page=b scroll_interval=c scroll_last_page=l scroll_columns=a scroll_rows=e " SCROLL_WINDOW
#define SHIFT "shift_direction=d shift_first_column=f shift_last_column=g "
#define SINO_WEALTH \
    MONO, CONTRAST, \
    "1100cfff | com_scan=c =f", \
    "DB vvvvvvvv | vcomh_level=v", \
    "E0 |", \
    "EE |"
#define SINO_WEALTH_132 \
    SINO_WEALTH, COLUMN_8_BITS, ROWS_64, \
    "A8 xxmmmmmm | multiplex=m+1", \
    "AD 1000101p | charge_pump=p", \
    "1011pppp | page=p:0-7", \
    "D9 ddddpppp | discharge=d:1-15 precharge=p:1-15", \
    "DA 000a0010 | com_pads=a"
#define GRAY \
    LOCK, \
    "A1 xsssssss | start_line=s", \
    "A2 xooooooo | offset=o", \
    "75 xsssssss xeeeeeee | first_row=s row=s last_row=e", \
    "A5 | shows=1 invert=0", \
    "A7 | shows=0 invert=1", \
    "AB 0000000r | regulator=r", \
    "1010111d | display=d", \
    "B6 xxxxssss | second_precharge=s", \
    "BE 00000vvv | vcomh_level=v"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): a row is joined from parts. */
static const struct {
    const char *chip, *rows[48];
} command_tables[] = {
    {"ssd1305", {SOLOMON_64, COLUMN_8_BITS, CONTRAST,
        "21 ssssssss eeeeeeee | first_column=s:0-131 column=s last_column=e:0-131",
        "0010011d xxxxxaaa xxxxxbbb xxxxxccc xxxxxlll | scroll_direction=d scroll_columns=a:0-4 scroll_first_page=b "
            "scroll_interval=c:0-6 scroll_last_page=l scroll_rows=0 scroll_first_column=0 scroll_last_column=131",
        "001010dd xxxxxaaa xxxxxbbb xxxxxccc xxxxxlll xxeeeeee | scroll_direction=d/2:1-2 scroll_columns=a:0-4 "
            "scroll_first_page=b scroll_interval=c:0-6 scroll_last_page=l scroll_rows=e scroll_first_column=0 "
            "scroll_last_column=131",
        "82 bbbbbbbb | bank_brightness=b",
        "91 xxwwwwww xxaaaaaa xxbbbbbb xxcccccc | pulse_width=w+1:31-63 color_a_width=a+1:31-63 "
            "color_b_width=b+1:31-63 color_c_width=c+1:31-63",
        "92 aaaaaaaa bbbbbbbb cccccccc dddddddd | =a =b =c =d",
        "93 aaaaaaaa bbbbbbbb cccccccc dddddddd | =a =b =c =d",
        "AB 00 cccccccc bbbbbbbb | dim_contrast=c dim_bank_brightness=b",
        "AC | display=1 dim_mode=1",
        "AF | display=1 dim_mode=0",
        "AD 1000111v | dc_dc=v:0",
        "D8 00cc0p0p | area_color=c/3:0,3 low_power=p/3:0,3",
        "DB 00vvvv00 | vcomh_level=v:0,13,15",
        "E0 |", "EE |"}},
    /* 2C, 2D, AD and the pump's other voltages are the SSD1306B's. */
    {"ssd1306", {SOLOMON_64, COLUMNS_128, CONTRAST, FADE,
        "0010011d 00 xxxxxbbb xxxxxccc xxxxxlll 00 FF | " SCROLL SIDEWAYS "scroll_first_column=0 scroll_last_column=127",
        "001010dd 00 xxxxxbbb xxxxxccc xxxxxlll xxeeeeee | scroll_direction=d/2:1-2 scroll_first_page=b "
            "scroll_interval=c scroll_last_page=l scroll_rows=e scroll_columns=1 scroll_first_column=0 "
            "scroll_last_column=127",
        "0010110d 00 xxxxxbbb 01 xxxxxlll xfffffff xggggggg | " SHIFT "shift_first_page=b shift_last_page=l",
        "8D mx010p0m | charge_pump=p pump_mode=m",
        "AD 00hi0000 | iref=i internal_iref=h",
        "DB 0vvv0000 | vcomh_level=v:0,2,3"}},
    {"ssd1309", {SOLOMON_64, COLUMNS_128, CONTRAST, LOCK,
        "0010011d 00 xxxxxbbb xxxxxccc xxxxxlll 00 0fffffff 0ggggggg | " SCROLL SIDEWAYS SCROLL_WINDOW,
        DIAGONAL_SCROLL,
        "0010110d 00 xxxxxbbb 01 xxxxxlll 00 0fffffff 0ggggggg | " SHIFT "shift_first_page=b shift_last_page=l",
        "DB 00vvvv00 | vcomh_level=v:0,13,15",
        "DC 000000gg | gpio=g"}},
    /* The datasheet does not list 8D 15, which is taken to be 8D 14. */
    {"ssd1315", {SOLOMON_64, COLUMNS_128, CONTRAST_FROM_1, FADE,
        "0010011d 00 00000bbb 00000ccc 00000lll 0fffffff 0ggggggg | " SCROLL SIDEWAYS SCROLL_WINDOW,
        DIAGONAL_SCROLL,
        "0010110d 00 00000bbb 01 00000lll 0fffffff 0ggggggg | " SHIFT "shift_first_page=b shift_last_page=l",
        "8D m0010p0m | charge_pump=p pump_mode=m",
        "AD 00hi0000 | iref=i internal_iref=h",
        "DB 00vv0000 | vcomh_level=v"}},
    {"ssd1316", {SOLOMON, COLUMNS_128, CONTRAST_FROM_1,
        "22 xxxxxsss xxxxxeee | first_page=s:0-4 page=s last_page=e:0-4",
        "23 xxmmiiii | fade=m fade_interval=i",
        "0010011d 00 xxxxxbbb xxxxxccc xxxxxlll 00 xfffffff xggggggg | " SCROLL_IN_5_PAGES SIDEWAYS SCROLL_WINDOW,
        "001010dd xxxxxxxa xxxxxbbb xxxxxccc xxxxxlll xxeeeeee xfffffff xggggggg | scroll_direction=d/2:1-2 "
            "scroll_first_page=b:0-4 scroll_interval=c scroll_last_page=l:0-4 scroll_columns=a scroll_rows=e:0-38 "
            SCROLL_WINDOW,
        "0010110d 00 xxxxxbbb 01 xxxxxlll 00 0fffffff 0ggggggg | " SHIFT "shift_first_page=b:0-4 shift_last_page=l:0-4",
        "01ssssss | start_line=s:0-38",
        "8D xx010p0m | charge_pump=p pump_mode=m",
        "A3 xxffffff xxmmmmmm | fixed_rows=f moving_rows=m",
        "A8 xxmmmmmm | multiplex=m+1:7-38",
        "AD 000i00e0 | iref=i vcomh=e",
        "10110ppp | page=p:0-4",
        "D3 xxoooooo | offset=o:0-38",
        "D6 0000000z | zoom=z",
        "DA 00ra0010 | seg_pads=a seg_swap=r",
        "DB 0vvv0000 | vcomh_level=v:0,2,3"}},
    {"ssd1322", {GRAY,
        "15 xsssssss xeeeeeee | first_column=s:0-119 column=s last_column=e:0-119",
        "A0 00ac0nrv xx0d0001 | addressing=v segment_remap=r nibble_remap=n com_scan=c com_pads=a dual_com=d",
        "A4 | shows=2 invert=0",
        "A6 | shows=0 invert=0",
        "A8 0fffffff 0lllllll | partial_display=1 partial_first_row=f partial_last_row=l",
        "A9 | partial_display=0",
        "B1 ppppdddd | discharge=d*2+1:2-15 precharge=p:3-15",
        "B3 oooodddd | oscillator=o divider=d:0-10",
        "B4 101000v0 eeeeeeee | vsl=v*-1+1 enhancement_a=e",
        "B5 xxxxgggg | gpio=g",
        "BB xxxppppp | precharge_level=p",
        "C1 cccccccc | contrast=c",
        "C7 xxxxmmmm | master_current=m",
        "CA xmmmmmmm | multiplex=m+1:15-127",
        "D1 eeeeeeee 20 | enhancement_b=e"}},
    {"ssd1327", {GRAY, CONTRAST,
        "15 xxssssss xxeeeeee | first_column=s column=s last_column=e",
        "0010011d 00 xbbbbbbb xxxxxccc xlllllll xxffffff xxgggggg 00 | scroll_direction=d scroll_first_row=b "
            "scroll_interval=c scroll_last_row=l scroll_columns=1 " SCROLL_WINDOW,
        "2E | scrolling=0",
        "2F | scrolling=1",
        "A0 0a0c0vnr | segment_remap=r nibble_remap=n addressing=v com_scan=c com_pads=a",
        "A4 | shows=0 invert=0",
        "A6 | shows=2 invert=0",
        "A8 xmmmmmmm | multiplex=m+1:15-127",
        "B1 ppppdddd | discharge=d:1-15 precharge=p:1-15",
        "B3 oooodddd | oscillator=o divider=d+1",
        "B5 000000gg | gpio=g",
        "BC 0000pppp | precharge_level=p:0,5,7-15",
        "D5 011000sv | use_second_precharge=s vsl=v"}},
    {"sh1101a", {SINO_WEALTH_132}},
    {"sh1106", {SINO_WEALTH_132, "001100mm | pump_mode=m"}},
    {"sh1107", {SINO_WEALTH, COLUMN_7_BITS,
        "0010000m | addressing=m+2",
        "A8 xmmmmmmm | multiplex=m+1",
        "AD 1000fffe | dc_dc=e dc_dc_rate=f",
        "1011pppp | page=p",
        "D3 xooooooo | offset=o",
        "D9 ddddpppp | discharge=d:1-15 precharge=p",
        "DC xsssssss | start_line=s"}},
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */
/* clang-format on */

typedef struct {
    register_id_t id;
    char letter; /* 0 if the register gets `add` alone */
    unsigned times, over, add;
    const char *valid; /* NULL if every value is */
} clause_t;

typedef struct {
    const char *text;
    char bits[1 + MAX_PARAMS][9]; /* from bit 7 */
    unsigned byte_count, clause_count;
    clause_t clauses[MAX_FIELDS];
} row_t;

static clause_t parse_clause(const chip_t *chip, char **text)
{
    char name[40] = "", *at = strchr(*text, '=') + 1;
    sscanf(*text, " %39[^=]", name);
    clause_t clause = {.id = *name ? register_named(chip, name) : REG_NONE, .times = 1, .over = 1};
    if (islower(*at))
        clause.letter = *at++;
    if (*at == '*')
        clause.times = strtoul(at + 1, &at, 10);
    if (*at == '/')
        clause.over = strtoul(at + 1, &at, 10);
    if (*at == '+' || !clause.letter)
        clause.add = strtoul(at, &at, 10);
    clause.valid = *at == ':' ? at + 1 : NULL;
    *text = at + strcspn(at, " ");
    return clause;
}

static row_t parse_row(const chip_t *chip, const char *text)
{
    row_t row = {.text = text};
    char *at = (char *)text;
    for (; *at != '|'; at = strchr(at, ' ') + 1, row.byte_count++) {
        for (unsigned bit = 0; bit < 8; bit++)
            row.bits[row.byte_count][bit] =
                (char)(at[2] == ' ' ? '0' + (strtol(at, NULL, 16) >> (7 - bit) & 1) : at[bit]);
    }
    for (at++; strchr(at, '=');)
        row.clauses[row.clause_count++] = parse_clause(chip, &at);
    return row;
}

static bool is_valid(const clause_t *clause, unsigned value)
{
    for (char *at = (char *)clause->valid; at; at = *at == ',' ? at + 1 : NULL) {
        unsigned first = strtoul(at, &at, 10), last = *at == '-' ? strtoul(at + 1, &at, 10) : first;
        if (value >= first && value <= last)
            return true;
    }
    return !clause->valid;
}

/* `values` has the value of each letter. Gives false if one of them does not fit its bits. */
static bool assemble(const row_t *row, const unsigned values[128], uint8_t *bytes)
{
    unsigned left[128], over = 0;
    memcpy(left, values, sizeof left);
    for (unsigned byte = 0; byte < row->byte_count; byte++) {
        bytes[byte] = 0;
        for (unsigned bit = 0; bit < 8; bit++) {
            int letter = (unsigned char)row->bits[byte][7 - bit];
            bytes[byte] |= (letter == '1' || left[letter] & 1) << bit;
            left[letter] >>= 1;
        }
    }
    for (int letter = 'a'; letter <= 'z'; letter++)
        over |= left[letter];
    return !over;
}

/* Whether the table has nothing against these bytes: no value out of range, and no spare bit that is wrong. */
static bool is_accepted(const command_t *command, const uint8_t *bytes)
{
    uint8_t proper[1 + MAX_PARAMS] = {bytes[0]};
    for (const field_t *field = command->fields; field_exists(field); field++) {
        unsigned bits = field_bits(field, bytes);
        if (field->kind <= FIELD_GUARDED
                ? !field_in_range(field, bits) || (field->listed && !(field->listed >> bits & 1))
                : (bytes[field->byte] & field->mask) != field->min)
            return false;
        proper[field->byte] |= bytes[field->byte] & field->mask;
    }
    return memcmp(proper, bytes, 1U + command->params) == 0;
}

#define require(condition, what)                                                                                  \
    do {                                                                                                          \
        if (!(condition))                                                                                         \
            ck_abort_msg("%s, %.40s: %02X %02X %s", chip->controller->name, row->text, bytes[0], bytes[1], what); \
    } while (0)

/* A register that gets a constant starts from another value, so that it shows if it is not set. */
static void check_effect(const chip_t *chip, const row_t *row, const unsigned values[128], const uint8_t *bytes)
{
    const command_t *command = command_find(chip->controller, bytes[0]);
    settings_t got = {0}, wanted = {0};
    for (const clause_t *clause = row->clauses; clause < row->clauses + row->clause_count; clause++) {
        wanted.reg[clause->id] =
            clause->id ? values[(int)clause->letter] * clause->times / clause->over + clause->add : 0;
        got.reg[clause->id] = clause->letter ? 0 : ~wanted.reg[clause->id];
    }
    settings_run(&got, chip->controller, (bytes_t){bytes, row->byte_count});
    require(memcmp(&got, &wanted, sizeof got) == 0, "sets other values");
    command_bytes_t encoded = settings_encode_command(&got, command);
    settings_t again = {0};
    settings_run(&again, chip->controller, (bytes_t){encoded.bytes, encoded.count});
    require(memcmp(&again, &got, sizeof got) == 0 && is_accepted(command, encoded.bytes), "is not encoded back");
}

static void check_spare_bits(const chip_t *chip, const row_t *row, uint8_t *bytes)
{
    for (unsigned bit = 8; bit < 8 * row->byte_count; bit++) {
        if (!strchr("01x", row->bits[bit / 8][7 - bit % 8]))
            continue;
        bytes[bit / 8] ^= 1 << bit % 8;
        require(!is_accepted(command_find(chip->controller, bytes[0]), bytes), "may have a wrong spare bit");
        bytes[bit / 8] ^= 1 << bit % 8;
    }
}

/* Takes each field through all of its values, with the others at their highest valid one. */
static void check_row(const chip_t *chip, const row_t *row, bool is_covered[256])
{
    unsigned values[128] = {0};
    uint8_t bytes[1 + MAX_PARAMS] = {0};
    for (const clause_t *clause = row->clauses; clause < row->clauses + row->clause_count; clause++) {
        unsigned *value = &values[(int)clause->letter];
        if (!clause->letter || *value)
            continue;
        for (*value = 255; !assemble(row, values, bytes) || !is_valid(clause, *value);)
            *value = assemble(row, values, bytes) ? *value - 1 : *value / 2;
    }
    assemble(row, values, bytes);
    require(command_find(chip->controller, bytes[0]), "is not a command");
    require(command_find(chip->controller, bytes[0])->params + 1U == row->byte_count, "has another length");
    is_covered[command_find(chip->controller, bytes[0])->opcode] = true;
    check_effect(chip, row, values, bytes);
    check_spare_bits(chip, row, bytes);
    bool is_swept[128] = {true};
    for (const clause_t *clause = row->clauses; clause < row->clauses + row->clause_count; clause++) {
        unsigned *value = &values[(int)clause->letter], usual = *value;
        for (*value = 0; !is_swept[(int)clause->letter] && assemble(row, values, bytes); ++*value) {
            const command_t *command = command_find(chip->controller, bytes[0]);
            require((command && is_accepted(command, bytes)) == is_valid(clause, *value), "has another range");
            if (is_valid(clause, *value))
                check_effect(chip, row, values, bytes);
        }
        is_swept[(int)clause->letter] = true;
        *value = usual;
    }
}

START_TEST(every_field_of_every_command)
{
    ck_assert(controller_at(LENGTH(command_tables) - 1) && !controller_at(LENGTH(command_tables)));
    for (size_t i = 0; i < LENGTH(command_tables); i++) {
        const chip_t *chip = bare_chip(command_tables[i].chip, "cmd");
        bool is_covered[256] = {false};
        for (const char *const *text = command_tables[i].rows; *text; text++) {
            row_t row = parse_row(chip, *text);
            check_row(chip, &row, is_covered);
        }
        for (unsigned opcode = 0; opcode < 256; opcode++) {
            const command_t *command = command_find(chip->controller, opcode);
            if (command && field_exists(command->fields) && !is_covered[command->opcode])
                ck_abort_msg("%s: no row here has %02X", chip->controller->name, opcode);
        }
    }
}

/* These fields choose between behaviours, and the chip has none for the other values. */
START_TEST(some_values_out_of_range_change_nothing)
{
    check_registers(bare_chip("ssd1306", "cmd 20 01 20 03"), "addressing=1");
    check_registers(bare_chip("ssd1305", "cmd 26 01 00 05 07 26 01 00 07 07"), "scroll_interval=5");
    check_registers(bare_chip("ssd1322", "cmd B3; data 53; cmd B3; data 5B"), "divider=8");
    check_registers(bare_chip("ssd1306", "cmd A8 01 D9 00"), "multiplex=2 discharge=0");
}

SUITE(fields, every_field_of_every_command, some_values_out_of_range_change_nothing)
