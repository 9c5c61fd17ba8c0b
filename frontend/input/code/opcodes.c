/* The opcode that an undefined name stands for. Its words name a register, and the chip's table gives the command. */
#include <ctype.h>
#include <stdlib.h>

#include "frontend/input/code/interpreter.h"
#include "frontend/input/code/sense.h"

enum { OPEN = -1 }; /* a direction that the name does not give */

/* The first row that matches, and that the chip has, counts. The name is taken in lower case, with no underscores and
 * with '$' at its end. It must have one of the parts between each two spaces, and none of those after a '!'. */
static const struct {
    const char *pattern;
    register_id_t target;
    int value; /* of the register; with no register, the opcode of the monochrome chips */
    bool is_doubtful;
} meanings[] = {
    {"master", REG_MASTER_CURRENT, .value = 0},
    {"contrast|brightness", REG_CONTRAST, .value = 0},
    {"pump volt|vpp", REG_PUMP_MODE, .value = 0},
    {"chargepump", REG_NONE, .value = 0x8D},
    {"pump|dcdc", REG_PUMP, .value = 0},
    {"mux|multiplex", REG_MULTIPLEX, .value = 0},
    {"offset !col", REG_OFFSET, .value = 0},
    {"startline", REG_START_LINE, .value = 0},
    {"clk|clock|osc", REG_DIVIDER, .value = 0},
    {"second|2nd|secpre charge", REG_SECOND_PRECHARGE, .value = 0},
    {"precharge !period", REG_PRECHARGE_LEVEL, .value = 0},
    {"precharge|phase", REG_PRECHARGE, .value = 0},
    {"vcom|desel", REG_VCOMH, .value = 0},
    {"compin|compad|comconf|comhw|comhard|padconf|commonpad", REG_NONE, .value = 0xDA},
    {"scroll deact|stop|disable|off", REG_SCROLLING, .value = 0},
    {"scroll activ|enable|on$", REG_SCROLLING, .value = 1},
    {"setscroll$", REG_SCROLLING, .value = 0},
    {"scan|comout|comdir dec|rev|remap|inv|flip", REG_COM_REVERSE, .value = 1},
    {"scan|comout|comdir inc|norm", REG_COM_REVERSE, .value = 0},
    {"scan|comout|comdir", REG_COM_REVERSE, .value = OPEN},
    {"remap|segdir 127|1$|inv|rev|flip", REG_SEGMENT_REMAP, .value = 1},
    {"remap|segdir 0$|norm", REG_SEGMENT_REMAP, .value = 0},
    {"remap|segdir", REG_SEGMENT_REMAP, .value = OPEN},
    {"resume|followram|displayram|setentireon$", REG_OVERRIDE, .value = 0},
    {"entire|allon off|disable|disent|norm", REG_OVERRIDE, .value = 0},
    {"entdispon|entire|allon", REG_OVERRIDE, 0, .is_doubtful = true},
    {"norminv|normal$|normaldisp|normalmode|dispnorm|normdisp|dispmode$ !horiz|vert|seg|comnorm", REG_INVERT,
     .value = 0},
    {"inver off|no|disable", REG_INVERT, .value = 0},
    {"inver", REG_INVERT, 0, .is_doubtful = true},
    {"sleep off$|out$|exit", REG_DISPLAY_ON, .value = 1},
    {"sleep$|sleepon$|sleepin$|sleepmodeon$|onoff$|setdisp$|setdisplay$", REG_DISPLAY_ON, .value = 0},
    {"dispoff$|displayoff$|poweroff$|oledoff$|paneloff$|screenoff$|turnoff$", REG_DISPLAY_ON, .value = 0},
    {"dispon$|displayon$|poweron$|oledon$|panelon$|screenon$|turnon$|wake$|wakeup$", REG_DISPLAY_ON, .value = 1},
    {"memorymode|memmode|memaddr|memoryaddr|addrmode|addressmode|addressingmode", REG_NONE, .value = 0x20},
    {"low col", REG_NONE, .value = 0x00},
    {"high col", REG_NONE, .value = 0x10},
    {"col|clmn addr|range", REG_COLUMN_START, .value = 0},
    {"pagestart|startpage", REG_NONE, .value = 0xB0},
    {"page|row addr|range", REG_PAGE_START, .value = 0},
    {"page addr", REG_NONE, .value = 0xB0},
    {"lock", REG_LOCKED, .value = 0},
    {"iref", REG_INTERNAL_IREF, .value = 0},
    {"setgpio$", REG_GPIO, .value = 0},
    {"fnsel|funcsel|functionsel b$", REG_SECOND_PRECHARGE_ON, .value = 0},
    {"fnsel|funcsel|functionsel|regulator", REG_REGULATOR, .value = 0},
    {"enhance b$", REG_ENHANCEMENT_B, .value = 0},
    {"enhancement|enhancea$", REG_ENHANCEMENT_A, .value = 0},
    {"partial exit|disable|end|off", REG_PARTIAL, .value = 0},
    {"zoom", REG_ZOOM, .value = 0},
    {"fade", REG_FADE, .value = 0},
    {"nop$", REG_NONE, .value = 0xE3},
};

/* Commands that set no register. */
static const struct {
    const char *pattern;
    action_t action;
} actions[] = {{"linear|defaultgray", ACTION_GRAY_LINEAR},
               {"writeram|ramwrite", ACTION_WRITE_RAM},
               {"gray|grey table|lut !enable", ACTION_GRAY_TABLE}};

static void squash(const char *name, char *text, size_t size)
{
    size_t length = 0;
    for (; *name && length + 2 < size; name++)
        if (*name != '_')
            text[length++] = (char)tolower((uint8_t)*name);
    if (length > 3 && (!strncmp(text + length - 3, "cmd", 3) || !strncmp(text + length - 3, "reg", 3)))
        length -= 3;
    memcpy(text + length, "$", 2);
}

static bool matches(const char *text, const char *pattern)
{
    while (*pattern) {
        bool is_excluded = *pattern == '!', has_part = false;
        pattern += is_excluded;
        for (char separator = '|'; separator == '|'; pattern += separator != '\0') {
            size_t length = strcspn(pattern, "| ");
            has_part |= memmem(text, strlen(text), pattern, length) != NULL;
            pattern += length;
            separator = *pattern;
        }
        if (has_part == is_excluded)
            return false;
    }
    return true;
}

/* The first opcode that takes the register as a parameter, or that gives it this value and lights no test pattern. */
static int opcode_setting(const controller_t *chip, register_id_t target, int value)
{
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        const command_t *command = command_find(chip, (uint8_t)opcode);
        for (const field_t *field = command ? command->fields : NULL; field && field_exists(field); field++) {
            settings_t settings = {0};
            if (field->target != target || (command->params && (target == REG_PARTIAL || target == REG_SCROLLING)))
                continue;
            settings_run(&settings, chip, (bytes_t){&(uint8_t){(uint8_t)opcode}, 1});
            if (command->params || (settings.reg[target] == value && settings.reg[REG_OVERRIDE] == SHOW_RAM))
                return (int)opcode;
        }
    }
    return -1;
}

static int opcode_acting(const controller_t *chip, const char *text)
{
    for (size_t i = 0; i < LENGTH(actions); i++) {
        for (unsigned opcode = 0; opcode <= UINT8_MAX && matches(text, actions[i].pattern); opcode++) {
            const command_t *command = command_find(chip, (uint8_t)opcode);
            if (command && command->action == actions[i].action)
                return (int)opcode;
        }
    }
    return -1;
}

/* SSD1306_CHARGEPUMP is the SSD1306's, whatever the panel is. */
static const controller_t *chip_of_name(const program_t *program, const char *name)
{
    const controller_t *chip;
    for (size_t i = 0; (chip = controller_at(i)); i++)
        if (strcasestr(name, chip->id))
            return chip;
    return program->chip;
}

named_opcode_t opcode_named(program_t *program, const char *name, bool has_bits)
{
    const controller_t *chip = chip_of_name(program, name);
    char text[80];
    squash(name, text, sizeof text);
    program_work(program, 0, 100);
    for (size_t i = 0; i < LENGTH(meanings); i++) {
        register_id_t target = meanings[i].target;
        int value = meanings[i].value;
        if (!matches(text, meanings[i].pattern) || (has_bits && target == REG_PAGE_START))
            continue;
        int opcode = target ? opcode_setting(chip, target, value == OPEN ? 0 : value) : is_gray(chip) ? -1 : value;
        if (opcode < 0 && target == REG_SCROLLING && !is_gray(chip)) /* borrowed, and harmless */
            opcode = opcode_setting(controller_at(0), target, value);
        if (opcode >= 0)
            return (named_opcode_t){opcode, meanings[i].is_doubtful && !has_bits,
                                    value == OPEN && !has_bits && !is_gray(chip) ? target : REG_NONE};
    }
    return (named_opcode_t){.opcode = opcode_acting(chip, text)};
}

/* The comment has one byte in hex: 0xAE or AEh anywhere, or AE alone. */
int byte_in_comment(const program_t *program, uint32_t line)
{
    const char *comment = program->comments && line <= program->line_count ? program->comments[line] : NULL;
    int byte = -1, count = 0, words = 0, bare = -1;
    for (const char *at = comment; at && *at && *at != '\n' && strncmp(at, "*/", 2) != 0;) {
        size_t length = 0;
        while (isalnum((uint8_t)at[length]))
            length++;
        char *end;
        long number = length ? strtol(at, &end, 16) : 0;
        bool is_marked = (length == 4 && tolower((uint8_t)at[1]) == 'x' && end == at + 4) ||
                         (length == 3 && end == at + 2 && tolower((uint8_t)*end) == 'h');
        count += is_marked && number != byte;
        byte = is_marked ? (int)number : byte;
        bare = length == 2 && end == at + 2 && (*at == '0' || strspn(at, "0123456789") < 2) ? (int)number : bare;
        words += length > 0;
        at += length ? length : 1;
    }
    return count == 1 ? byte : words == 1 ? bare : -1;
}

/* Sure words count for more than the comment, which may be about the parameter. */
named_opcode_t opcode_of(program_t *program, value_t value)
{
    if (value.kind == VALUE_INTEGER || !value.is_name)
        return (named_opcode_t){.opcode =
                                    value.kind == VALUE_INTEGER && !(value.integer & ~0xFF) ? (int)value.integer : -1};
    named_opcode_t named = opcode_named(program, value.name, value.has_bits);
    int commented = byte_in_comment(program, value.line);
    bool is_variant =
        named.opcode >= 0 && (named.is_doubtful || named.open_direction) && (commented ^ named.opcode) <= 8;
    if (commented >= 0 && (is_variant || (named.opcode < 0 && command_find(program->chip, (uint8_t)commented))))
        named = (named_opcode_t){commented, .is_doubtful = named.opcode < 0 && commented < 0x80};
    /* In 0x10 + COLUMN_OFFSET, the number is the opcode, and the name is only a part of its value. */
    const command_t *command = named.opcode < 0 ? NULL : command_find(program->chip, (uint8_t)named.opcode);
    if (command && command->params && value.has_bits)
        named.opcode = -1;
    named.opcode |= named.opcode < 0 ? 0 : value.bits;
    return named;
}

int parameter_count_of(program_t *program, value_t value)
{
    int opcode = opcode_of(program, value).opcode;
    const command_t *command = opcode < 0 ? NULL : command_find(program->chip, (uint8_t)opcode);
    return command ? command->params : -1;
}

void settle_directions(program_t *program)
{
    const input_options_t *options = program->source->options;
    uint8_t upright[REG_COUNT] = {[REG_SEGMENT_REMAP] = 1, [REG_COM_REVERSE] = 1};
    bool is_open[REG_COUNT] = {false};
    if (options->chip)
        memcpy(upright, options->recommended.reg, sizeof upright);
    for (size_t i = 0; i < program->step_count; i++)
        is_open[program->steps[i].open_direction] = true;
    sense_t sense = sense_for(program, 0, program->chip);
    for (step_t *step = program->steps; step < program->steps + program->step_count; step++) {
        register_id_t own = step->open_direction, other = own == REG_COM_REVERSE ? REG_SEGMENT_REMAP : REG_COM_REVERSE;
        bool is_turned = !is_open[other] && sense.result.reg[other] != upright[other];
        int opcode = own ? opcode_setting(program->chip, own, upright[own] != is_turned) : -1;
        step->value = opcode < 0 ? step->value : opcode;
    }
}
