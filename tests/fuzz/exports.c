#include "frontend/input/readers.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const reader_t *const readers[] = {
        &saleae_i2c_reader,  &saleae_spi_reader,     &saleae_table_reader,
        &saleae_list_reader, &dsview_decoder_reader, &annotations_reader,
        &ftrace_reader,      &unknown_table_reader,  NULL,
    };
    return fuzz_readers(readers, NULL, data, size);
}
