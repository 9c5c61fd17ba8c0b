#include "frontend/input/readers.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    input_options_t options = {
        .resolution_ps = -1, .entry = size % 8 ? NULL : "init,Oled.on", .width = 16, .height = 8};
    return fuzz_readers((const reader_t *const[]){&code_reader, NULL}, &options, data, size);
}
