#include "frontend/session/option_table.h"

#include "frontend/common/platform.h"
#include "frontend/input/names.h"
#include "frontend/input/number.h"
#include "frontend/output/animation.h"
#include "frontend/session/known_names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* `choices` is like "slow|fast". */
static bool choose(const char *value, const char *choices, unsigned *index, error_text_t *error)
{
    size_t length = strlen(value);
    *index = 0;
    for (const char *at = choices; *at; at += *at == '|', ++*index) {
        if (strcspn(at, "|") == length && strncasecmp(at, value, length) == 0)
            return true;
        at += strcspn(at, "|");
    }
    return fail(error, "'%.40s' is not one of %s", value, choices);
}

static bool hex_byte(const char *value, uint8_t *byte)
{
    char *end;
    unsigned long number = strtoul(value, &end, 16);
    *byte = (uint8_t)number;
    return isxdigit((unsigned char)*value) && !*end && number <= UINT8_MAX;
}

static bool whole_number(const char *value, uint32_t least, uint32_t most, uint32_t *number, error_text_t *error)
{
    uint64_t count;
    if (!parse_count(value, &count) || count < least || count > most)
        return fail(error, "'%.40s' is not a whole number from %u to %u", value, least, most);
    *number = (uint32_t)count;
    return true;
}

#define PARSER(name) static bool name(options_t *options, const char *value, error_text_t *error)

/* A recording gets the panel's full name. A name that is not known is refused when the panel is loaded. */
PARSER(take_panel)
{
    (void)error;
    const panel_t *panel = panel_named(value);
    options->config.panel = panel ? panel->name : value;
    return true;
}

PARSER(take_bus)
{
    return parse_bus(value, &options->reading.bus, error);
}

PARSER(take_clock)
{
    return parse_frequency(value, &options->config.clock_hz, error);
}

PARSER(take_resolution)
{
    return parse_duration(value, &options->reading.resolution_ps, error);
}

PARSER(take_rate)
{
    return parse_sample_rate(value, &options->reading.rate_hz, error);
}

PARSER(take_address)
{
    uint8_t *address = &options->config.address;
    bool is_hex = hex_byte(value, address);
    if (is_hex && (*address == 0x78 || *address == 0x7A))
        return fail(error, "%02X has the direction bit appended; give %02X", *address, *address >> 1);
    return (is_hex && (*address == 0x3C || *address == 0x3D)) || fail(error, "'%.40s' is not 3C or 3D", value);
}

PARSER(take_fill)
{
    options->has_fill = true;
    options->config.filled = strcasecmp(value, "noise") != 0;
    return !options->config.filled || hex_byte(value, &options->config.fill) ||
           fail(error, "'%.40s' is neither 'noise' nor a byte in hex", value);
}

PARSER(take_seed)
{
    options->has_seed = true;
    return whole_number(value, 0, UINT32_MAX, &options->config.seed, error);
}

PARSER(take_supply)
{
    unsigned index;
    options->has_supply = choose(value, "board|external", &index, error);
    options->config.external_vcc = index;
    return options->has_supply;
}

PARSER(take_oscillator)
{
    unsigned index;
    options->has_oscillator = choose(value, "typical|slow|fast", &index, error);
    options->config.oscillator = (oledemu_oscillator_t)index;
    return options->has_oscillator;
}

PARSER(take_rotation)
{
    unsigned index;
    options->has_rotation = choose(value, "0|180", &index, error);
    options->config.rotated = index;
    return options->has_rotation;
}

PARSER(take_at)
{
    return parse_duration(value, &options->at_ps, error);
}

PARSER(take_definition)
{
    input_options_t *reading = &options->reading;
    size_t length = 0;
    while (isalnum((unsigned char)value[length]) || value[length] == '_')
        length++;
    if (!length || isdigit((unsigned char)*value) || (value[length] && value[length] != '='))
        return fail(error, "'%.40s' is not like NAME or NAME=VALUE", value);
    if (reading->definition_count == MAX_DEFINITIONS)
        return fail(error, "the limit is %d definitions", MAX_DEFINITIONS);
    reading->definitions[reading->definition_count++] = value;
    return true;
}

PARSER(take_include_folder)
{
    input_options_t *reading = &options->reading;
    if (platform_file_info(value).kind != FILE_FOLDER)
        return fail(error, "'%.200s' is not a folder", value);
    if (reading->include_folder_count == MAX_INCLUDE_FOLDERS)
        return fail(error, "the limit is %d folders", MAX_INCLUDE_FOLDERS);
    reading->include_folders[reading->include_folder_count++] = value;
    return true;
}

PARSER(take_cpu_clock)
{
    return parse_frequency(value, &options->cpu_hz, error) &&
           ((options->cpu_hz >= 1000 && options->cpu_hz <= 100000000) || fail(error, "the range is 1kHz to 100MHz"));
}

PARSER(take_touch)
{
    char x[5], y[5], when[64];
    int used = 0;
    if (sscanf(value, "%4[0-9],%4[0-9]@%63s%n", x, y, when, &used) != 3 || value[used])
        return fail(error, "'%.40s' is not like 64,32@1s or 64,32@1s+250ms", value);
    tap_t tap = {(uint16_t)strtoul(x, NULL, 10), (uint16_t)strtoul(y, NULL, 10), .up_ps = 100 * PS_MS};
    char *length = strchr(when, '+');
    if (length)
        *length++ = '\0';
    if (!parse_duration(when, &tap.down_ps, error) || (length && !parse_duration(length, &tap.up_ps, error)))
        return false;
    tap.up_ps += tap.down_ps;
    if (options->tap_count == MAX_TAPS)
        return fail(error, "the limit is %d touches", MAX_TAPS);
    if (options->tap_count && tap.down_ps < options->taps[options->tap_count - 1].up_ps)
        return fail(error, "'%.40s' begins before the touch ahead of it has ended", value);
    options->taps[options->tap_count++] = tap;
    return true;
}

static bool repeat(repeated_t *repeated, const char *value, error_text_t *error)
{
    if (repeated->count == MAX_REPEATS)
        return fail(error, "it can be given at most %d times", MAX_REPEATS);
    repeated->values[repeated->count++] = value;
    return true;
}

PARSER(take_input)
{
    return repeat(&options->inputs, value, error);
}

PARSER(take_serial)
{
    return repeat(&options->serial, value, error);
}

PARSER(take_library)
{
    return repeat(&options->libraries, value, error);
}

PARSER(take_expect_at)
{
    return repeat(&options->expect_at, value, error);
}

PARSER(take_scale)
{
    return whole_number(value, 1, MAX_SCALE, &options->scale, error);
}

PARSER(take_reply_fd)
{
    return whole_number(value, 1, 1023, &options->reply_fd, error);
}

PARSER(take_average)
{
    return parse_duration(value, &options->average_ps, error) &&
           (options->average_ps <= MAX_AVERAGE_PS || fail(error, "the limit is 1 s"));
}

PARSER(take_compare)
{
    unsigned index = 0;
    bool chosen = choose(value, "pixels|light", &index, error);
    options->compares_light = index;
    return chosen;
}

PARSER(take_color)
{
    unsigned index;
    bool chosen = choose(value, "auto|always|never", &index, error);
    options->color = index;
    return chosen;
}

PARSER(take_fail_on)
{
    return choose(value, "note|warning|error|never", &options->fail_on, error);
}

PARSER(take_ignore)
{
    unsigned numbers[4];
    const char *at = value;
    for (size_t i = 0; i < LENGTH(numbers); i++) {
        char *end;
        unsigned long number = strtoul(at, &end, 10);
        if (!isdigit((unsigned char)*at) || number > UINT16_MAX || *end != (i + 1 < LENGTH(numbers) ? ',' : '\0'))
            return fail(error, "'%.40s' is not X,Y,WIDTH,HEIGHT in pixels", value);
        numbers[i] = (unsigned)number;
        at = end + 1;
    }
    if (options->ignored_count == MAX_IGNORED)
        return fail(error, "the limit is %d regions", MAX_IGNORED);
    options->ignored[options->ignored_count++] = (oledemu_region_t){numbers[0], numbers[1], numbers[2], numbers[3]};
    return true;
}

PARSER(take_allow)
{
    const char *unknown = rules_select(value, options->allowed);
    return !unknown || refuse_rule(unknown, strcspn(unknown, ","), error);
}

PARSER(take_overclock)
{
    uint32_t clock_hz;
    if (!parse_frequency(value, &clock_hz, error))
        return false;
    options->config.overclock_hz = clock_hz;
    return true;
}

enum {
    FOR_FILES = 1 << VERB_RUN | 1 << VERB_DECODE | 1 << VERB_FIX | 1 << VERB_CONVERT | 1 << VERB_VIEW,
    FOR_SKETCHES = 1 << VERB_ARDUINO | 1 << VERB_AVR,
    FOR_PROGRAMS = FOR_SKETCHES | 1 << VERB_EXEC | 1 << VERB_FIRMWARE,
    FOR_MODULES = FOR_FILES | FOR_PROGRAMS,
    FOR_REPORTS = 1 << VERB_RUN | 1 << VERB_DECODE | FOR_PROGRAMS,
    FOR_ALL = (1 << VERB_COUNT) - 1,
};

bool runs_a_program(const options_t *options)
{
    return FOR_PROGRAMS >> options->verb & 1;
}

#define MEMBER(name) .offset = offsetof(options_t, name)

/* clang-format off */
const option_row_t option_table[] = {
    {"panel", "PANEL", FOR_MODULES, "The name of a panel or a chip, or a JSON file. Without it, the panel is guessed from the commands", .parse = take_panel, .letter = 'p', .heading = "The module"},
    {"rotate", "0|180", FOR_MODULES, "180 says that the module is mounted upside down", .parse = take_rotation},
    {"address", "3C|3D", FOR_MODULES, "The I2C address. Without it, the first address that gets a payload is taken", .parse = take_address},
    {"assume-init", NULL, FOR_MODULES, "Start from the panel's own init, for traffic that begins after the init", MEMBER(config.assume_init)},
    {"supply", "board|external", FOR_MODULES, "Where VCC comes from, on a module with a charge pump", .parse = take_supply},
    {"oscillator", "slow|typical|fast", FOR_MODULES, "The speed of the chip's oscillator, within its tolerance", .parse = take_oscillator},
    {"fill", "noise|XX", FOR_MODULES, "What the RAM holds at power-up: noise, or one byte in hex", .parse = take_fill},
    {"seed", "N", FOR_MODULES, "Choose another pattern for that noise", .parse = take_seed},

    {"bus", "i2c|spi4|spi3|8080|6800", FOR_MODULES, "The bus, in place of the one that is detected", .parse = take_bus, .heading = "The bus"},
    {"pins", "sck=3,mosi=D1", FOR_MODULES, "The channel or GPIO of each pin, by name or number. Write res=!rst to invert one, and res=none to leave one out", MEMBER(reading.pins)},
    {"clock", "RATE", FOR_FILES | 1 << VERB_EXEC, "The bus clock, for traffic that has bytes and no edges", .parse = take_clock},
    {"rate", "RATE", FOR_FILES, "The capture's true sample rate, in place of the one in the file", .parse = take_rate},
    {"resolution", "TIME", FOR_FILES, "How exactly the time of an edge is known. The default is one sample period", .parse = take_resolution},

    {"define", "NAME[=VALUE]", FOR_FILES | 1 << VERB_ARDUINO, "Give a value to a name, as a compiler's -D does. It may be repeated", .parse = take_definition, .letter = 'D', .heading = "Source code"},
    {"include", "DIR", FOR_FILES | 1 << VERB_ARDUINO, "Look for headers in this folder too. It may be repeated", .parse = take_include_folder, .letter = 'I'},
    {"library", "DIR", 1 << VERB_ARDUINO, "A library, or a folder of libraries. It may be repeated", .parse = take_library},
    {"entry", "NAME", FOR_FILES, "The function or array that holds the init", MEMBER(reading.entry)},
    {"no-test-card", NULL, FOR_FILES, "Do not draw the test card after the init", MEMBER(no_test_card)},

    {"for", "TIME", FOR_PROGRAMS, "Stop the program after this much emulated time, such as 2s", .parse = take_at, .heading = "Running"},
    {"at", "TIME", FOR_REPORTS | 1 << VERB_VIEW, "Stop at this time, such as 1.5s", .parse = take_at},
    {"view", NULL, FOR_PROGRAMS, "Show the program in the debugger, in real time", MEMBER(view)},
    {"board", "NAME", FOR_SKETCHES | 1 << VERB_EXEC, "The board that the program runs on. An unknown name gets a list of them", MEMBER(board)},
    {"mcu", "NAME", FOR_SKETCHES, "The microcontroller, such as atmega328p, in place of the board's or the ELF file's", MEMBER(mcu)},
    {"cpu-clock", "RATE", FOR_SKETCHES, "The frequency of the CPU. The default is the board's, or 16MHz", .parse = take_cpu_clock},
    {"input", "PIN=VALUE[@TIME[+TIME]]", FOR_SKETCHES | 1 << VERB_FIRMWARE, "Set a level, a voltage or a button, as in A0=2.5V or up=pressed@1s+50ms. It may be repeated", .parse = take_input},
    {"serial", "TEXT[@TIME]", FOR_SKETCHES, "Send this text to the board's serial port. It may be repeated", .parse = take_serial},
    {"touch", "X,Y@TIME[+TIME]", FOR_PROGRAMS, "Touch the glass at that time, by default for 100ms. It may be repeated", .parse = take_touch},
    {"reply-fd", "N", 1 << VERB_VIEW, "Write touches to this file descriptor, for the program that feeds the window", .parse = take_reply_fd},
    {"keys", "up=Up,z=A", 1 << VERB_VIEW, "Write these keys to that descriptor too, as the program's buttons", MEMBER(keys)},

    {"png", "FILE", FOR_REPORTS, "Write a picture of the glass", MEMBER(png), .heading = "Pictures"},
    {"gif", "FILE", FOR_REPORTS, "Write an animation of the glass", MEMBER(gif)},
    {"frames", "DIR", FOR_REPORTS, "Write each frame that differs from the one before, and a list of their times", MEMBER(frames)},
    {"pixels", "FILE.pgm", FOR_REPORTS, "Write the level of each pixel", MEMBER(pixels)},
    {"scale", "N", FOR_REPORTS | 1 << VERB_VIEW, "Draw each dot N pixels wide. The default is 6", .parse = take_scale},
    {"average", "TIME", FOR_REPORTS, "Show the mean light of the last TIME, even if the frames form no cycle", .parse = take_average},

    {"expect", "FILE", FOR_REPORTS, "Compare the last picture with a golden, which is a PBM, PGM or PNG file", MEMBER(expect), .heading = "Comparing with a saved picture (a golden)"},
    {"expect-at", "TIME=FILE", FOR_PROGRAMS, "Compare the picture at that time with a golden. It may be repeated", .parse = take_expect_at},
    {"update-goldens", NULL, FOR_REPORTS, "Write the golden if it is missing or does not match", MEMBER(update_goldens)},
    {"ignore", "X,Y,W,H", FOR_REPORTS, "Leave this region out of the comparison. It may be repeated", .parse = take_ignore},
    {"compare", "pixels|light", FOR_REPORTS, "What a golden holds. Choose light for gray that is made of several frames", .parse = take_compare},
    {"diff", "FILE", FOR_REPORTS, "Draw the difference in this file, and not beside the golden", MEMBER(diff)},

    {"allow", "RULE,...", FOR_REPORTS | 1 << VERB_FIX | 1 << VERB_VIEW, "Do not fail on these rules, or on these families of rules", .parse = take_allow, .heading = "Findings"},
    {"fail-on", "error|warning|note|never", FOR_REPORTS | 1 << VERB_FIX, "The lowest severity that fails the run. The default is error", .parse = take_fail_on},
    {"overclock", "RATE", FOR_REPORTS | 1 << VERB_FIX | 1 << VERB_VIEW, "Accept a bus clock up to this rate, and scale the limits that depend on it", .parse = take_overclock},

    {"output", "OUT", 1 << VERB_FIX | 1 << VERB_CONVERT, "Write the traffic to this file. Give - for standard output", MEMBER(output), .letter = 'o', .heading = "Output"},
    {"record", "FILE.oled", FOR_PROGRAMS, "Write what the program did as a trace", MEMBER(record)},
    {"json", "FILE", FOR_REPORTS, "Write a JSON report. Give - for standard output", MEMBER(json)},
    {"junit", "FILE", FOR_REPORTS, "Write a JUnit report", MEMBER(junit)},
    {"no-picture", NULL, FOR_REPORTS, "Do not print the picture", MEMBER(no_picture)},
    {"verbose", NULL, FOR_REPORTS, "Print every note, and each rule that was not checked", MEMBER(verbose), .letter = 'v'},
    {"quiet", NULL, FOR_REPORTS | 1 << VERB_FIX | 1 << VERB_CONVERT, "Print only what fails the run", MEMBER(quiet), .letter = 'q'},
    {"markdown", NULL, 1 << VERB_PANELS | 1 << VERB_RULES, "Print the whole list as a page of the manual", MEMBER(markdown)},
    {"color", "auto|always|never", FOR_ALL, "Whether the terminal gets colour", .parse = take_color},
    {"help", NULL, FOR_ALL, "Print this help", MEMBER(help), .letter = 'h'},
    {"version", NULL, FOR_ALL, "Print the version", MEMBER(version)},
    {0},
};
/* clang-format on */
