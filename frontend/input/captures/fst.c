/* FST, the packed format of Verilator, Icarus and GHDL. GTKWave's fst2vcd turns it into a VCD. */
#include "frontend/input/captures/vcd.h"
#include "frontend/input/readers.h"
#include "frontend/input/source.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { HEADER_BLOCK = 0, HEADER_BYTES = 329, GZIP_BLOCK = 254, GZIP_OFFSET = 17 };

/* A block is a byte for its type and then its length, big-endian. The file is a header, or one block of gzip. */
static bool sniff(source_t *source)
{
    static const uint8_t header[] = {HEADER_BLOCK, 0, 0, 0, 0, 0, 0, HEADER_BYTES >> 8, HEADER_BYTES & 0xFF};
    uint8_t start[GZIP_OFFSET + 2];
    if (source_bytes(source, 0, start, sizeof start) < sizeof start)
        return false;
    return memcmp(start, header, sizeof header) == 0 ||
           (start[0] == GZIP_BLOCK && !start[1] && start[GZIP_OFFSET] == 0x1F && start[GZIP_OFFSET + 1] == 0x8B);
}

/* The file goes in as standard input, which also serves for a pipe that has been spooled. Windows has no path for that.
 */
static int start_converter(const source_t *source, int output, process_t *child)
{
    const char *standard_input = STANDARD_INPUT_PATH;
    const char *words[] = {"fst2vcd", "-f", standard_input ? standard_input : source->path, NULL};
    const int streams[PROCESS_STREAMS] = {source->descriptor, output, STREAM_DISCARDED, STREAM_DISCARDED};
    lseek(source->descriptor, 0, SEEK_SET);
    return platform_spawn(child, words, streams) ? 0 : errno;
}

static bool convert(source_t *source)
{
    int ends[2];
    process_t child;
    if (!platform_pipe(ends))
        return source_fail(source, "cannot run fst2vcd: %s", strerror(errno));
    int error = start_converter(source, ends[1], &child);
    close(ends[1]);
    if (error) {
        close(ends[0]);
        return source_fail(source,
                           "an FST file is read through fst2vcd, which cannot be run here: %s.\n"
                           "Install GTKWave and convert the file with its fst2vcd, or have the simulator write a VCD.",
                           strerror(error));
    }
    bool is_copied = source_replace(source, ends[0]);
    int status = platform_wait(child);
    if (is_copied && (status != 0 || !source->text))
        return source_fail(source, "the FST file is truncated or damaged: fst2vcd cannot read it");
    return is_copied;
}

static void read_fst(source_t *source)
{
    if (convert(source))
        vcd_read(source, "FST");
}

const reader_t fst_reader = {.sniff = sniff, .read = read_fst};
