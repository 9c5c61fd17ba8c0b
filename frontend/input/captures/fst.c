/* FST, the packed format of Verilator, Icarus and GHDL. GTKWave's fst2vcd turns it into a VCD. */
#include "frontend/input/captures/vcd.h"
#include "frontend/input/readers.h"
#include "frontend/input/source.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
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

/* The file goes in as standard input, which also serves for a pipe that has been spooled. Gives an errno. */
static int start_converter(const source_t *source, int output, pid_t *child)
{
    static char name[] = "fst2vcd", option[] = "-f", path[] = "/proc/self/fd/0";
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    posix_spawn_file_actions_adddup2(&actions, source->descriptor, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    error = posix_spawnp(child, name, &actions, NULL, (char *[]){name, option, path, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static bool convert(source_t *source)
{
    int ends[2], status = 0;
    pid_t child = 0;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return source_fail(source, "cannot run fst2vcd: %s", strerror(errno));
    int error = start_converter(source, ends[1], &child);
    close(ends[1]);
    if (error) {
        close(ends[0]);
        return source_fail(source,
                           "an FST file is read through fst2vcd, which cannot be run: %s.\n"
                           "Install GTKWave, or have the simulator write a VCD.",
                           strerror(error));
    }
    bool is_copied = source_replace(source, ends[0]);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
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
