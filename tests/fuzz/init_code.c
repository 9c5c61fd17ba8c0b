#include "frontend/input/readers.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    input_options_t options = {.resolution_ps = -1,
                               .entry = size % 8 ? NULL : "init,Oled.on",
                               .width = 128,
                               .height = 32,
                               .chip = size % 3 ? controller_find(size % 2 ? "ssd1306" : "ssd1322") : NULL,
                               .definitions = {"GIVEN=3", "EMPTY="},
                               .definition_count = 2};
    return fuzz_readers((const reader_t *const[]){&code_reader, NULL}, &options, data, size);
}
