/* The program lies in the cache, where its user would not look for it. So the runner calls addr2line itself. */
#include "frontend/common/platform.h"
#include "frontend/stand-ins/arduino/main/sketch.h"

#include <inttypes.h>
#include <unistd.h>

/* Gives a place like "Clock.ino:12". */
static bool find_line(uintptr_t address, char *line, size_t size)
{
    char program[PATH_MAX], number[24];
    int ends[2];
    process_t process;
    snprintf(number, sizeof number, "%" PRIxPTR, address);
    if (!platform_own_path(program) || !platform_pipe(ends))
        return false;
    if (platform_spawn(&process, (const char *const[]){"addr2line", "-se", program, number, NULL},
                       (const int[]){STREAM_DISCARDED, ends[1], STREAM_DISCARDED, STREAM_DISCARDED}))
        platform_wait(process);
    close(ends[1]);
    ssize_t count = platform_read(ends[0], line, size - 1);
    close(ends[0]);
    line[count > 0 ? count : 0] = '\0';
    line[strcspn(line, "(\n")] = '\0';
    if (*line && line[strlen(line) - 1] == ' ')
        line[strlen(line) - 1] = '\0';
    return *line && !strchr(line, '?');
}

void runner_name_failing_lines(void)
{
    char *words = strstr(board.failure, BOARD_PLACE_WORDS), line[128];
    for (size_t i = 0; words && i < BOARD_SHOWN_FRAMES && find_line(board.failure_addresses[i], line, sizeof line);
         i++) {
        snprintf(words, (size_t)(board.failure + sizeof board.failure - words), ", %s %s", i ? "called from" : "at",
                 line);
        words += strlen(words);
    }
}
