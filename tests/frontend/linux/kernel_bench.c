#include "tests/frontend/linux/kernel_bench.h"

#include <string.h>
#include <unistd.h>

static kernel_t kernel;

kernel_t *boot(const char *panel, const char *options)
{
    static char line[256], *words[32];
    static options_t parsed;
    error_text_t error;
    int count = 0;
    if (kernel.live.options) {
        session_close(&kernel.live.session);
        session_close(&kernel.live.trial);
        event_queue_clear(&kernel.live.queue);
    }
    snprintf(line, sizeof line, "oledemu exec --panel %s %s program", panel, options);
    for (char *word = strtok(line, " "); (words[count] = word); word = strtok(NULL, " "))
        count++;
    memset(&kernel, 0, sizeof kernel);
    kernel.run = (uint32_t)getpid();
    kernel.last_id = (uint32_t)live_real_ps(&kernel.live);
    ck_assert_msg(options_parse(count, words, &parsed, &error) && kernel_start(&kernel, &parsed, &error), "%s",
                  error.text);
    return &kernel;
}

static uint32_t id_of(int fd)
{
    file_name_t name = {0};
    ck_assert_int_eq(getsockname(fd, (struct sockaddr *)&name, &(socklen_t){sizeof name}), 0);
    return name.id;
}

int device_open_numbered(file_kind_t kind, uint32_t number, int flags)
{
    caller_t caller = kernel_own_caller();
    return (int)kernel_call(&kernel, &caller, &(call_t){CALL_OPEN, kind, number, flags});
}

void device_close(int fd)
{
    for (file_t *file = kernel.files; file < kernel.files + MAX_FILES; file++)
        if (file->kind && file->id == id_of(fd))
            kernel_close(file);
    close(fd);
}

long device_call(int fd, call_kind_t kind, uintptr_t address, uint64_t value)
{
    caller_t caller = kernel_own_caller();
    return kernel_call(&kernel, &caller, &(call_t){kind, id_of(fd), address, value});
}
