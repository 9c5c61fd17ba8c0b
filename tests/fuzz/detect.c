/* The search for the bus, without a file format in the way. The input is a line for --pins, a line of channel names
 * between commas, a byte for --bus, and then three bytes a change: a delay and the levels of 16 channels. */
#include "frontend/input/edges/capture.h"
#include "tests/fuzz/harness.h"

enum { CHANNELS = 16, LINE_BYTES = 200 };

static size_t take_line(const uint8_t *data, size_t size, char line[LINE_BYTES])
{
    size_t length = 0;
    for (; length < size && length < LINE_BYTES - 1 && data[length] != '\n'; length++)
        line[length] = (char)data[length];
    line[length] = '\0';
    return length < size ? length + 1 : size;
}

static bool sniff(source_t *source)
{
    return !source->is_folder;
}

static void read_changes(source_t *source)
{
    static uint8_t data[1 << 16];
    size_t size = source_bytes(source, 0, data, sizeof data);
    char line[LINE_BYTES], *names = line;
    size_t at = take_line(data, size, line);
    capture_t *capture = capture_new(source, "changes");
    for (int channel = 0; channel < CHANNELS && names; channel++)
        capture_name_channel(capture, channel, (unsigned)channel, strsep(&names, ","));
    if (at < size) {
        capture->bus = (oledemu_bus_t)(data[at] % (OLEDEMU_6800 + 1));
        capture->is_design = data[at++] & 0x80;
    }
    ps_t time_ps = 0;
    for (; at + 3 <= size && capture_add(capture, time_ps, data[at + 1] | (channels_t)data[at + 2] << 8); at += 3)
        time_ps += (ps_t)(data[at] % 8 + 1) << (data[at] / 8 + 10);
    capture_end(capture, time_ps);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const reader_t reader = {.sniff = sniff, .read = read_changes};
    char pins[LINE_BYTES];
    size_t taken = take_line(data, size, pins);
    return fuzz_readers((const reader_t *const[]){&reader, NULL},
                        &(input_options_t){.pins = pins, .resolution_ps = -1, .is_for_module = size % 2}, data + taken,
                        size - taken);
}
