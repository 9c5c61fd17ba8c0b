/* Reloading, and pipes. */
#include "tests/frontend/view/desk.h"

#include <stdlib.h>
#include <string.h>

START_TEST(a_reload_keeps_the_command_though_it_has_moved)
{
    debugger_t *debugger = desk_open("a.oled", MONO "cmd A1 C8 20 00\ndata FF*1024\ncmd AF\ncmd AE\n");
    debugger_step_command(debugger, -1);
    ck_assert_uint_eq(glowing_pixels(debugger), 0);
    desk_save(debugger, MONO "cmd A1 C8 20 00 8D 14 81 FF\ndata FF*1024\ncmd AF\ncmd AE\n");
    ck_assert(is_at_command(debugger, "AF"));
    ck_assert_uint_eq(glowing_pixels(debugger), 128 * 64);
    desk_save(debugger, MONO "cmd AE\n");
    ck_assert(debugger_is_at_end(debugger));
    debugger_free(debugger);
}
END_TEST

START_TEST(a_file_that_no_longer_parses_keeps_the_picture)
{
    debugger_t *debugger = desk_open("a.oled", MONO LIGHT_UP "data FF\n");
    desk_save(debugger, MONO LIGHT_UP "data FG\n");
    assert_contains(debugger->error.text, "a.oled:4");
    debugger_step_byte(debugger, -1);
    debugger_step_byte(debugger, 1);
    ck_assert_uint_eq(glowing_pixels(debugger), 8);
    desk_save(debugger, MONO LIGHT_UP "data FF FF\n");
    ck_assert_str_eq(debugger->error.text, "");
    ck_assert_uint_eq(glowing_pixels(debugger), 16);
    debugger_free(debugger);
}
END_TEST

START_TEST(a_file_that_never_parsed_can_be_mended)
{
    debugger_t *debugger = desk_open("a.oled", "");
    ck_assert_ptr_null(debugger_module(debugger));
    assert_contains(debugger->error.text, "empty");
    desk_save(debugger, MONO LIGHT_UP "data FF\n");
    ck_assert_uint_eq(glowing_pixels(debugger), 8);
    debugger_free(debugger);
}
END_TEST

START_TEST(another_file_may_be_of_another_panel)
{
    debugger_t *debugger = desk_open("a.oled", MONO LIGHT_UP "data FF\ncmd 26 00 00 07 07 00 FF 2F\n");
    debugger_tick(debugger, 0.1);
    debugger_open(debugger, scratch_text("b.oled", "panel ssd1322-256x64\ncmd AF\n"), "b.oled");
    AWAIT(debugger, !debugger_is_loading(debugger));
    ck_assert_uint_eq(oledemu_width(debugger_module(debugger)), 256);
    ck_assert_uint_eq(debugger->player.place.byte_index, 1);
    debugger_free(debugger);
}
END_TEST

START_TEST(no_room_for_temporary_files_is_a_message)
{
    const char *path = scratch_text("a.oled", MONO LIGHT_UP), *usual = getenv("TMPDIR");
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", usual ? usual : "/tmp");
    setenv("TMPDIR", scratch_path("absent"), 1);
    debugger_t *debugger = desk_open_path(path);
    setenv("TMPDIR", folder, 1);
    assert_contains(debugger->error.text, "temporary");
    debugger_free(debugger);
}
END_TEST

START_TEST(a_log_is_followed_through_its_chatter)
{
    int writer;
    debugger_t *debugger = desk_open_pipe(desk_new(), &writer);
    dprintf(writer, "boot \xFF\xFE\r\nset fill 00\r\ncmd AE A8 3F 8D 14 20 00 A1 C8 AF\r\ndata F");
    AWAIT(debugger, debugger_module(debugger));
    ck_assert(debugger->summary.is_guess && debugger_is_live(debugger));
    dprintf(writer, "F\r\ncmd ZZ\r\n");
    AWAIT(debugger, debugger->summary.warning_count);
    assert_contains(debugger->summary.warnings[0].text, "pipe:5");
    ck_assert_uint_eq(glowing_pixels(debugger), 8);
    for (int i = 0; i < 10; i++)
        debugger_tick(debugger, 0.1);
    ck_assert(!debugger_is_moving(debugger));

    debugger_toggle_play(debugger);
    dprintf(writer, "data FF\n");
    AWAIT(debugger, !debugger_is_at_end(debugger));
    ck_assert_uint_eq(glowing_pixels(debugger), 8);
    debugger_go_to_end(debugger);
    dprintf(writer, "data FF\n");
    AWAIT(debugger, debugger->player.place.byte_index == 13);
    desk_close_pipe(debugger, writer);
}
END_TEST

START_TEST(a_busy_stream_with_no_times_is_still_scanned)
{
    int writer;
    debugger_t *debugger = desk_open_pipe(desk_new(), &writer);
    dprintf(writer, MONO LIGHT_UP);
    for (unsigned frame = 1; frame <= 40; frame++) {
        dprintf(writer, "data %s*1024\n", frame < 25 ? "FF" : "00");
        AWAIT(debugger, debugger->player.place.byte_index == 7 + 1024 * frame);
        debugger_tick(debugger, 0.016);
    }
    ck_assert(inspect_state(debugger_module(debugger)).scanning);
    ck_assert_uint_eq(glowing_pixels(debugger), 0);
    desk_close_pipe(debugger, writer);
}
END_TEST

START_TEST(a_touch_goes_to_the_program_if_there_is_one)
{
    int writer, reply[2];
    char text[32] = "";
    debugger_t *debugger = desk_open_pipe(desk_new(), &writer);
    dprintf(writer, "panel rex012864a\ncmd AF\n");
    AWAIT(debugger, debugger_module(debugger));
    ck_assert_int_eq(pipe(reply), 0);
    debugger->options.reply_fd = reply[1];
    debugger_touch(debugger, true, 12, 34);
    debugger_touch(debugger, false, 0, 0);
    ck_assert_int_gt(read(reply[0], text, sizeof text - 1), 0);
    ck_assert_str_eq(text, "touch 12 34\ntouch up\n");
    debugger->options.reply_fd = 0;
    debugger_touch(debugger, true, 12, 34);
    ck_assert(debugger->player.stepper.marks.is_touched);
    close(reply[0]);
    close(reply[1]);
    desk_close_pipe(debugger, writer);
}
END_TEST

SUITE(view_live, a_reload_keeps_the_command_though_it_has_moved, a_file_that_no_longer_parses_keeps_the_picture,
      a_file_that_never_parsed_can_be_mended, another_file_may_be_of_another_panel,
      no_room_for_temporary_files_is_a_message, a_log_is_followed_through_its_chatter,
      a_busy_stream_with_no_times_is_still_scanned, a_touch_goes_to_the_program_if_there_is_one)
