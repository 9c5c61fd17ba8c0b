#include "tests/frontend/view/desk.h"

#include <string.h>

START_TEST(steps_by_byte_and_by_command_both_ways)
{
    debugger_t *debugger =
        desk_open("a.oled", MONO "bus i2c\npin res 1\ni2c 3C 00 81 20 8D 14 AF\ni2c 3C 40 FF FF 01\n");
    ck_assert_uint_eq(glowing_pixels(debugger), 17);
    debugger_step_byte(debugger, -1);
    ck_assert_uint_eq(glowing_pixels(debugger), 16);
    const char *backward[] = {"AF", "8D 14", "81 20", "", ""};
    for (size_t i = 0; i < LENGTH(backward); i++) {
        debugger_step_command(debugger, -1);
        ck_assert(is_at_command(debugger, backward[i]));
    }
    ck_assert_uint_eq(debugger->player.place.step, 0);
    debugger_step_byte(debugger, 1);
    ck_assert_int_eq(oledemu_register(debugger_module(debugger), "contrast"), 0x7F);
    debugger_step_command(debugger, 1);
    ck_assert_int_eq(oledemu_register(debugger_module(debugger), "contrast"), 0x20);
    for (int i = 0; i < 9; i++)
        debugger_step_command(debugger, 1);
    ck_assert(debugger_is_at_end(debugger));
    debugger_free(debugger);
}
END_TEST

START_TEST(steps_by_frame)
{
    debugger_t *debugger = desk_open("a.oled", MONO "bus spi4 10kHz\n" LIGHT_UP "wait 200ms\ndata FF*1024\n");
    debugger_go(debugger, up_to_time(400 * PS_MS));
    debugger_step_frame(debugger, 1);
    ps_t start_ps = debugger->player.place.time_ps;
    for (int i = 0; i < 20; i++)
        debugger_step_frame(debugger, 1);
    double elapsed_s = (double)(debugger->player.place.time_ps - start_ps) / PS_S;
    ck_assert_double_eq_tol(elapsed_s * oledemu_frame_hz(debugger_module(debugger)), 20, 1e-6);
    for (int i = 0; i < 20; i++)
        debugger_step_frame(debugger, -1);
    ck_assert_int_eq(debugger->player.place.time_ps, start_ps);
    debugger_free(debugger);
}
END_TEST

START_TEST(visits_every_finding_and_wraps)
{
    debugger_t *debugger = desk_open("a.oled", MONO "cmd A1 C8\ncmd DA 02\ncmd 20 00\ndata FF*1024\ncmd AF\ncmd A6\n");
    const char *expected[] = {"DA 02", "AF", "DA 02"};
    for (size_t i = 0; i < LENGTH(expected); i++) {
        debugger_step_finding(debugger, 1);
        ck_assert(is_at_command(debugger, expected[i]));
        ck_assert(!inspect_state(debugger_module(debugger)).command_pending);
    }
    debugger_step_finding(debugger, -1);
    ck_assert_str_eq(debugger->findings.items[debugger->chosen].finding.rule, "power.pump-off");
    debugger_free(debugger);
}
END_TEST

static const char *write_long_trace(const char *bus)
{
    const char *path = scratch_path("long.oled");
    FILE *file = fopen(path, "w");
    fprintf(file, MONO "bus %s\n" LIGHT_UP "cmd 26 00 00 00 03 00 FF\n", bus);
    for (unsigned frame = 0; frame < 120; frame++)
        fprintf(file, "cmd 2E 81 %02X\ndata %02X*1000 %02X*23\ncmd 2F\nwait %ums\n", frame, frame, frame ^ 0x5A,
                frame % 70);
    fclose(file);
    return path;
}

/* The module on show has come from a checkpoint, a byte at a time; the other, straight through the file. */
START_TEST(a_seek_gives_what_run_gives_at_that_time)
{
    const char *buses[] = {"i2c 400kHz", "spi4 1MHz"};
    for (size_t bus = 0; bus < LENGTH(buses); bus++) {
        debugger_t *debugger = desk_open_path(write_long_trace(buses[bus]));
        ck_assert_uint_gt(debugger->summary.recording.checkpoint_end, 3);
        for (unsigned i = 1; i < 12; i++) {
            options_t options = debugger->options;
            session_t session;
            error_text_t error;
            options.input = debugger->path;
            options.at_ps = debugger->summary.recording.end.time_ps / 13 * (i * 5 % 13);
            session_init(&session, &options);
            ck_assert(session_replay(&session, &error));
            debugger_go(debugger, up_to_time(options.at_ps));
            oledemu_t *shown = debugger_module(debugger);
            ck_assert_uint_eq(debugger->player.place.byte_index, inspect_moment(session.oled).byte_index);
            ck_assert_mem_eq(inspect_ram(shown), inspect_ram(session.oled), 1024);
            ck_assert_mem_eq(inspect_settings(shown), inspect_settings(session.oled), sizeof(settings_t));
            session_close(&session);
        }
        debugger_free(debugger);
    }
}
END_TEST

static void write_example(const char *path, const char *example)
{
    FILE *file = fopen(path, "w");
    if (!strstr(example, "panel "))
        fputs("panel ssd1306-128x64\n", file);
    for (const char *at = example; *at; at++)
        fputc(*at == ';' ? '\n' : *at, file);
    fclose(file);
}

START_TEST(the_example_of_every_rule_can_be_walked)
{
    for (const rule_t *rule = rule_table; rule < rule_table + RULE_COUNT; rule++) {
        if (*rule->example == '#')
            continue;
        const char *path = scratch_path("rule.oled");
        write_example(path, rule->example);
        debugger_t *debugger = desk_open_path(path);
        ck_assert_msg(has_finding(debugger, rule->name), "%s: %s", rule->name, debugger->error.text);
        for (unsigned i = 0; i < debugger->findings.count; i++) {
            debugger_step_finding(debugger, 1);
            ck_assert_uint_eq(debugger->player.place.step, debugger->findings.items[debugger->chosen].step);
        }
        debugger_scrub(debugger, 0);
        for (uint64_t row = 0; row <= debugger->summary.recording.row_count && row < 50; row++)
            debugger_step_command(debugger, 1);
        ck_assert_msg(debugger_is_at_end(debugger) || debugger->summary.recording.row_count >= 50, "%s", rule->name);
        debugger_free(debugger);
    }
}
END_TEST

START_TEST(a_timing_finding_keeps_its_edges)
{
    const char *path = scratch_path("fast.vcd");
    FILE *file = fopen(path, "w");
    fputs("$timescale 1ns $end\n$var wire 1 k SCK $end\n$var wire 1 m MOSI $end\n$var wire 1 d DC $end\n"
          "$enddefinitions $end\n#0 0k 0m 0d\n",
          file);
    for (unsigned bit = 0; bit < 8 * 40; bit++) {
        unsigned time = 1001 + 1000 * bit;
        fprintf(file, "#%u %um\n#%u 1k\n#%u 0k\n", time, 0xE3 >> (7 - bit % 8) & 1, time + 300,
                time + (bit == 203 ? 307 : 800));
    }
    fclose(file);
    debugger_t *debugger = desk_open_path(path);
    const excerpt_t *excerpt = NULL;
    for (unsigned i = 0; !excerpt && i < debugger->findings.count; i++)
        excerpt = excerpt_for(&debugger->summary.excerpts, &debugger->findings.items[i].finding);
    ck_assert_ptr_nonnull(excerpt);
    ck_assert_int_eq(excerpt->measured_ps, 7 * PS_NS);
    ck_assert_uint_eq(excerpt->count, EXCERPT_EDGES);
    ck_assert_int_eq(excerpt->edges[EXCERPT_EDGES / 2 - 1].time_ps, 204308 * PS_NS);
    ck_assert(excerpt->edges[EXCERPT_EDGES / 2 - 2].levels & OLEDEMU_PIN_SCK);
    ck_assert_uint_eq(debugger->player.place.byte_index, 40);
    debugger_free(debugger);
}
END_TEST

SUITE(view_moves, steps_by_byte_and_by_command_both_ways, steps_by_frame, visits_every_finding_and_wraps,
      a_seek_gives_what_run_gives_at_that_time, the_example_of_every_rule_can_be_walked,
      a_timing_finding_keeps_its_edges)
