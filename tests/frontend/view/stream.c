/* Streams that are long, that get other options, and that begin again. */
#include "tests/frontend/view/desk.h"

static uint64_t temporary_bytes(const debugger_t *debugger)
{
    uint64_t bytes = 0;
    const store_t *store = debugger->summary.recording.store;
    for (const volume_t *volume = store->volumes; volume < store->volumes + 2; volume++)
        for (store_file_t file = 0; volume->is_open && file < STORE_FILES; file++)
            bytes += platform_descriptor_info(volume->files[file].descriptor).size;
    return bytes;
}

/* Each frame has its number as its contrast. They take 2 MB in all, and a volume ends at the first checkpoint. */
START_TEST(a_long_stream_keeps_only_its_newest_part)
{
    enum { FRAMES = 200, FRAME_BYTES = 2 + 5120, MOST_BYTES = 400 * 1000 };
    int writer;
    error_text_t error;
    debugger_t *debugger = desk_new();
    debugger->volume_bytes = 50 * 1000;
    desk_open_pipe(debugger, &writer);
    dprintf(writer, MONO LIGHT_UP);
    AWAIT(debugger, debugger_module(debugger) && debugger->player.place.byte_index == 7);
    desk_type(debugger, "cmd A7");
    debugger_toggle_play(debugger);
    for (unsigned frame = 0; frame < FRAMES; frame++)
        dprintf(writer, "cmd 81 %02X\ndata FF*5120\n", frame);
    close(writer);
    AWAIT(debugger, debugger->summary.finished);
    ck_assert_uint_lt(temporary_bytes(debugger), MOST_BYTES);

    const recording_t *recording = &debugger->summary.recording;
    ck_assert_uint_eq(recording->end.byte_index, 7 + FRAMES * FRAME_BYTES);
    ck_assert_uint_eq(debugger->player.place.step, recording->start.step);
    ck_assert_uint_eq(debugger->typed.count, 0);
    debugger_go_to_end(debugger);
    for (unsigned frame = FRAMES - 1; frame >= FRAMES - 6; frame--) {
        debugger_step_command(debugger, -1);
        ck_assert(is_at_command(debugger, words_of("81 %02X", frame).text));
        ck_assert_uint_eq(inspect_settings(debugger_module(debugger))->reg[REG_CONTRAST], frame);
        debugger_step_command(debugger, -1);
    }
    debugger_scrub(debugger, 0);
    debugger_step_command(debugger, -1);
    debugger_step_byte(debugger, -1);
    debugger_step_frame(debugger, -1);
    ck_assert_uint_eq(debugger->player.place.step, recording->start.step);
    ck_assert_uint_eq(glowing_pixels(debugger), 128 * 64);
    ck_assert(!debugger_change_options(debugger, "--rotate 180", NULL, &error));
    debugger_free(debugger);
}
END_TEST

START_TEST(a_stream_goes_on_with_other_options)
{
    int writer;
    error_text_t error;
    debugger_t *debugger = desk_open_pipe(desk_new(), &writer);
    dprintf(writer, MONO "bus i2c\n" LIGHT_UP "data FF\ndata F");
    AWAIT(debugger, debugger_module(debugger) && debugger->player.place.byte_index == 8);
    ck_assert(!debugger_change_options(debugger, "--panel ssd1322-256x64", NULL, &error));
    desk_change(debugger, "--rotate 180");
    dprintf(writer, "F\n");
    AWAIT(debugger, debugger->player.place.byte_index == 9);
    debugger_go_to_end(debugger);
    ck_assert_uint_eq(glowing_pixels(debugger), 16);
    ck_assert(eye_glow(&debugger->eye).cd_m2[128 * 64 - 1] > 0);

    close(writer);
    AWAIT(debugger, debugger->summary.finished);
    debugger_step_byte(debugger, -1);
    desk_change(debugger, "--rotate 0");
    ck_assert_uint_eq(glowing_pixels(debugger), 8);
    ck_assert(eye_glow(&debugger->eye).cd_m2[0] > 0);
    debugger_free(debugger);
}
END_TEST

START_TEST(a_program_can_begin_again_and_gets_touches_its_own_way_up)
{
    int writer, reply[2];
    char text[32] = "";
    debugger_t *debugger = desk_new();
    ck_assert_int_eq(pipe(reply), 0);
    debugger->options.reply_fd = (unsigned)reply[1];
    desk_open_pipe(debugger, &writer);
    dprintf(writer, MONO LIGHT_UP "at 5s\nnotice Compiling\n");
    AWAIT(debugger, *debugger->summary.notice);
    ck_assert_str_eq(debugger->summary.notice, "Compiling");
    dprintf(writer, "restart\npanel rex012864a\nat 1ms\ncmd AF\n");
    AWAIT(debugger, debugger->player.place.byte_index == 1);
    ck_assert(inspect_panel(debugger_module(debugger))->has_touch && !*debugger->summary.notice);
    ck_assert(is_at_command(debugger, "AF") && debugger->following);

    desk_change(debugger, "--rotate 180");
    debugger_touch(debugger, true, 0, 3);
    ck_assert_int_gt(read(reply[0], text, sizeof text - 1), 0);
    ck_assert_str_eq(text, "touch 127 60\n");
    close(reply[0]);
    close(reply[1]);
    desk_close_pipe(debugger, writer);
}
END_TEST

SUITE(view_stream, a_long_stream_keeps_only_its_newest_part, a_stream_goes_on_with_other_options,
      a_program_can_begin_again_and_gets_touches_its_own_way_up)
