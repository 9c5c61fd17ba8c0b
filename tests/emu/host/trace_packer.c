/* The packer replaces a run of statements with the nearest of its longest earlier copies, within the format's limits.
 */
#include "emu/host/trace_packer.h"
#include "tests/frontend/session/command.h"

#include <unistd.h>

static trace_packer_t packer;
static long start;

static void put(const char *text, size_t count)
{
    uint8_t counting[40];
    for (size_t i = 0; i < count; i++)
        counting[i] = (uint8_t)(i + 1);
    trace_statement_t statement = {.bytes = counting, .count = count};
    APPEND(statement.text, "%s", text);
    trace_packer_put(&packer, &statement);
}

static void put_number(unsigned number)
{
    char text[16];
    snprintf(text, sizeof text, "s%u", number);
    put(text, 0);
}

/* Fills the 2048 characters that are always plain, and so many more. */
static void begin_on(FILE *file, int extra)
{
    memset(&packer, 0xA5, sizeof packer);
    trace_packer_begin(&packer, file, true);
    for (int line = 0; line < 32; line++) {
        char text[80];
        snprintf(text, sizeof text, "%0*d", 63 + (line == 31) * extra, line);
        put(text, 0);
    }
    start = 2048 + extra;
}

static void begin(void)
{
    begin_on(fopen(scratch_path("packed.oled"), "w"), 1);
}

static const char *written(void)
{
    return read_scratch("packed.oled", NULL) + start;
}

static const char *end(void)
{
    trace_packer_end(&packer);
    fclose(packer.file);
    return written();
}

enum { COUNT = 3000 };

/* Phrases of earlier statements, and new ones from so many that some share a bucket. */
static void invent_statements(unsigned *numbers)
{
    uint32_t dice = 1;
    for (unsigned at = 0; at < COUNT;) {
        dice = dice * 1664525 + 1013904223;
        unsigned roll = dice >> 8, distance = at ? 1 + roll / 64 % at : 0;
        for (unsigned length = distance ? roll % 8 : 0; length-- && at < COUNT - 1; at++)
            numbers[at] = numbers[at - distance];
        numbers[at++] = roll / 16 % (roll & 8 ? 3 : 2000);
    }
}

START_TEST(each_run_is_the_nearest_of_the_longest)
{
    static unsigned numbers[COUNT];
    static char wanted[16 * COUNT];
    invent_statements(numbers);
    begin();
    for (unsigned at = 0; at < COUNT; at++)
        put_number(numbers[at]);
    char *line = wanted;
    for (unsigned at = 0, longest; at < COUNT; at += longest) {
        unsigned nearest = 0;
        longest = 1;
        for (unsigned distance = 1; distance <= at; distance++) {
            unsigned length = 0;
            while (at + length < COUNT && numbers[at + length] == numbers[at + length - distance])
                length++;
            nearest = length > longest ? distance : nearest;
            longest = length > longest ? length : longest;
        }
        line += nearest ? sprintf(line, "again %u %u\n", nearest, longest) : sprintf(line, "s%u\n", numbers[at]);
    }
    ck_assert(strcmp(end(), wanted) == 0);
}

START_TEST(a_trace_is_plain_up_to_2048_characters_and_five_for_each_byte)
{
    for (int extra = -5; extra <= -4; extra++) {
        begin_on(fopen(scratch_path("packed.oled"), "w"), extra);
        put("abcdefgh", 2); /* 15 characters */
        put("abcdefgh", 2);
        put("abcdefgh", 2);
        ck_assert_str_eq(end(), extra == -4 ? "abcdefgh 01 02\nagain 1 2 01 02 01 02\n"
                                            : "abcdefgh 01 02\nabcdefgh 01 02\nabcdefgh 01 02\n");
    }
}

START_TEST(statements_are_alike_if_only_their_bytes_or_their_times_differ)
{
    begin();
    put("data", 1);
    put("data", 2);
    put("data", 1);
    put("data", 2);
    static const trace_statement_t times[] = {
        {"at 1ps", .step_ps = 1}, {"at 3ps", .step_ps = 2}, {"at 4ps", .step_ps = 1}, {"at 6ps", .step_ps = 2}};
    for (size_t i = 0; i < LENGTH(times); i++)
        trace_packer_put(&packer, &times[i]);
    ck_assert_str_eq(end(), "data 01\ndata 01 02\nagain 2 2 01 01 02\nat 1ps\nat 3ps\nagain 2 2\n");
}

static unsigned count_of(const char *text, const char *part)
{
    unsigned count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

START_TEST(a_run_has_statements_of_up_to_32_bytes_and_512_in_all)
{
    for (size_t count = 32; count <= 33; count++) {
        begin();
        for (unsigned i = 0; i < 19; i++)
            put("data", count);
        const char *text = end();
        ck_assert_uint_eq(count_of(text, "data 01"), count == 32 ? 1 : 19);
        ck_assert_uint_eq(count_of(text, "again 1 16 01") + count_of(text, "again 1 2 01"), count == 32 ? 2 : 0);
    }
}

START_TEST(a_run_has_up_to_8192_statements)
{
    begin();
    for (unsigned i = 0; i < 1 + 8192 + 2; i++)
        put("s", 0);
    ck_assert_str_eq(end(), "s\nagain 1 8192\nagain 1 2\n");
}

START_TEST(a_run_reaches_back_65536_statements)
{
    for (unsigned distance = 65536; distance <= 65537; distance++) {
        begin();
        put("a", 0);
        put("b", 0);
        for (unsigned i = 2; i < distance; i++)
            put("s", 0);
        put("a", 0);
        put("b", 0);
        const char *text = end(), *tail = distance == 65536 ? "\nagain 65536 2\n" : "\na\nb\n";
        ck_assert_str_eq(text + strlen(text) - strlen(tail), tail);
    }
}

START_TEST(a_run_of_more_than_256_statements_stays_where_it_is)
{
    for (unsigned length = 256; length <= 257; length++) {
        begin();
        for (const char *last = "xyx"; *last; last++) {
            for (unsigned i = 0; i < length; i++)
                put_number(i);
            put((char[]){*last, '\0'}, 0);
        }
        ck_assert_str_eq(strstr(end(), "y\n"), length == 256 ? "y\nagain 514 257\n" : "y\nagain 258 257\nx\n");
    }
}

START_TEST(a_preview_is_written_over)
{
    begin();
    for (int i = 0; i < 3; i++)
        put("s", 0);
    ck_assert(!trace_packer_preview(&packer, &(trace_statement_t){.text = "at 1.25us"}));
    ck_assert_str_eq(written(), "s\nagain 1 2\nat 1.25us\n");
    put("s", 0);
    ck_assert(!trace_packer_preview(&packer, &(trace_statement_t){.text = "at 2us"}));
    ck_assert_str_eq(written(), "s\nagain 1 3\nat 2us\n  \n");
    ck_assert_str_eq(end(), "s\nagain 1 3\n         \n");

    packer.file = fopen(scratch_path("packed.oled"), "w");
    trace_packer_begin(&packer, packer.file, true);
    start = 0;
    ck_assert(!trace_packer_preview(&packer, &(trace_statement_t){.text = "at 1s"}));
    ck_assert_str_eq(end(), "     \n");
}

START_TEST(a_pipe_gets_each_statement_for_good)
{
    int ends[2];
    char text[4096] = "";
    ck_assert_int_eq(pipe(ends), 0);
    begin_on(fdopen(ends[1], "w"), 1);
    for (int i = 0; i < 3; i++)
        put("s", 0);
    ck_assert(trace_packer_preview(&packer, &(trace_statement_t){.text = "at 1s"}));
    close(ends[1]);
    ck_assert_int_gt(read(ends[0], text, sizeof text - 1), start);
    ck_assert_str_eq(text + start, "s\ns\ns\nat 1s\n");
}

SUITE(trace_packer, each_run_is_the_nearest_of_the_longest,
      a_trace_is_plain_up_to_2048_characters_and_five_for_each_byte,
      statements_are_alike_if_only_their_bytes_or_their_times_differ,
      a_run_has_statements_of_up_to_32_bytes_and_512_in_all, a_run_has_up_to_8192_statements,
      a_run_reaches_back_65536_statements, a_run_of_more_than_256_statements_stays_where_it_is,
      a_preview_is_written_over, a_pipe_gets_each_statement_for_good)
