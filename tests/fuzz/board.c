/* The first line is taken as an --input, a --serial and an --expect-at, and the rest as a board's JSON. */
#include "frontend/board/inputs.h"
#include "frontend/board/serial_input.h"
#include "frontend/live/timed_goldens.h"
#include "tests/fuzz/harness.h"

static int find_any_pin(void *context, const char *word, error_text_t *error)
{
    (void)error;
    return (unsigned char)*board_pin(context, word);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static board_t board;
    static inputs_t inputs;
    static serial_input_t serial;
    error_text_t error = {""};
    char *text = strndup((const char *)data, size), *json = text, keys[KEY_LIST_BYTES];
    options_t options = {.expect_at = {{strsep(&json, "\n")}, 1}};
    REQUIRE(timed_goldens_last_ps(&options) >= 0);
    if (serial_input_parse(&serial, &options.expect_at, &error))
        for (size_t count = 0; serial_input_next_ps(&serial) != PS_FOREVER; serial_input_take(&serial))
            REQUIRE(++count <= size);
    if (json && board_parse("board.json", json, &board, &error) &&
        inputs_parse(&inputs, &board, &options.expect_at, find_any_pin, &board, &error)) {
        inputs_list_keys(&board, keys);
        for (ps_t time_ps = 0; time_ps != PS_FOREVER; time_ps = inputs_next_change_ps(&inputs, time_ps))
            REQUIRE(inputs_millivolts(&inputs, 'P', time_ps) >= UNDRIVEN);
    }
    free(text);
    return 0;
}
