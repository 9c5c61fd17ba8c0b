/* A line of options, as it is typed in the debugger; and the same text as a list of pins and as a line of code. */
#include "frontend/view/model/channels.h"
#include "frontend/view/model/overrides.h"
#include "frontend/view/model/source_text.h"
#include "tests/fuzz/harness.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const capture_channels_t channels = {
        .table = {{{.name = "CLK"}, {.name = "a b", .number = 1}}, .present = 3}};
    static overrides_t overrides;
    char *line = calloc(1, size + 1);
    options_t options = {.verb = VERB_VIEW};
    error_text_t error;
    if (!line)
        return 0;
    memcpy(line, data, size);
    if (overrides_parse(line, &overrides, &error))
        overrides_apply(&overrides, &options, &error);
    merge_pins(&channels, line, line + strlen(line) / 2);

    bool is_in_comment = false;
    syntax_t syntax;
    for (const char *text = line; *text;)
        text += source_text_piece(text, &is_in_comment, &syntax);
    free(line);
    return 0;
}
