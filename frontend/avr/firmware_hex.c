/* Intel HEX, after Intel's "Hexadecimal Object File Format Specification". */
#include "frontend/avr/firmware.h"
#include "frontend/input/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { DATA, END_OF_FILE, SEGMENT_ADDRESS, SEGMENT_START, LINEAR_ADDRESS, LINEAR_START };

/* A record has a count, two bytes of address and a type before its data, and a checksum after it. */
enum { HEADER_BYTES = 4, MAX_RECORD_BYTES = HEADER_BYTES + UINT8_MAX + 1 };

static const char *next_record(source_t *source)
{
    for (const char *line; (line = text_line(source));)
        if (line[strspn(line, " \t")])
            return line + strspn(line, " \t");
    return NULL;
}

bool firmware_is_hex(source_t *source)
{
    const char *first = source->text ? next_record(source) : NULL;
    return first && *first == ':';
}

static bool decode(source_t *source, const char *line, uint8_t record[MAX_RECORD_BYTES])
{
    if (*line++ != ':')
        return source_fail_here(source, "a record of Intel HEX must begin with a colon");
    size_t count = 0;
    uint8_t sum = 0;
    for (; count < MAX_RECORD_BYTES && isxdigit((unsigned char)line[0]) && isxdigit((unsigned char)line[1]); line += 2)
        sum += record[count++] = (uint8_t)strtoul((char[]){line[0], line[1], '\0'}, NULL, 16);
    if (line[strspn(line, " \t")])
        return source_fail_here(source, "'%.8s' is not a pair of hex digits", line);
    if (count != HEADER_BYTES + record[0] + 1U)
        return source_fail_here(source, "the record should have %u bytes, but it has %u", HEADER_BYTES + record[0] + 1U,
                                (unsigned)count);
    return !sum || source_fail_here(source, "the checksum is %02X, but the record's bytes need %02X", record[count - 1],
                                    (uint8_t)(record[count - 1] - sum));
}

bool firmware_read_hex(firmware_t *firmware, source_t *source)
{
    uint32_t base = 0;
    bool has_ended = false;
    text_rewind(source);
    /* A program and its bootloader are often two files joined together, so records may follow an end record. */
    for (const char *line; (line = next_record(source)) && (!has_ended || *line == ':');) {
        uint8_t record[MAX_RECORD_BYTES] = {0}, *room;
        if (!decode(source, line, record))
            return false;
        uint32_t count = record[0], address = base + (uint32_t)(record[1] << 8 | record[2]), type = record[3];
        const uint8_t *data = record + HEADER_BYTES;
        has_ended = type == END_OF_FILE;
        if (type == DATA) {
            if (!firmware_find_room(firmware, address, count, &room))
                return source_fail_here(source, "no AVR has memory at address %X", address);
            if (room)
                memcpy(room, data, count);
        } else if ((type == SEGMENT_ADDRESS || type == LINEAR_ADDRESS) && count == 2) {
            base = (uint32_t)(data[0] << 8 | data[1]) << (type == SEGMENT_ADDRESS ? 4 : 16);
        } else if (has_ended) {
            base = 0;
        } else if (type != SEGMENT_START && type != LINEAR_START) {
            return source_fail_here(source, "Intel HEX has no record of type %02X with %u bytes", type, count);
        }
    }
    return !source->failed && (has_ended || source_fail(source, "it is cut short: the end record is missing"));
}
