/* Finding the emulator, and making a call to it. */
#include "frontend/linux/preload/preload.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

static struct {
    char folder[96], notes[96 + sizeof NOTES_FILE];
    struct sockaddr_un address;
    shared_clock_t *clock;
} emulator;

/* Before this has run, as in the start-up of a sanitizer, there are no devices and time is real. */
__attribute__((constructor)) static void find_emulator(void)
{
    const char *folder = getenv(FOLDER_VARIABLE);
    char path[sizeof emulator.folder + sizeof CLOCK_FILE];
    if (!folder || strlen(folder) >= sizeof emulator.folder)
        return;
    snprintf(emulator.folder, sizeof emulator.folder, "%s", folder);
    snprintf(path, sizeof path, "%s/" CLOCK_FILE, emulator.folder);
    snprintf(emulator.notes, sizeof emulator.notes, "%s/" NOTES_FILE, emulator.folder);
    emulator.address.sun_family = AF_UNIX;
    snprintf(emulator.address.sun_path, sizeof emulator.address.sun_path, "%s/" SOCKET_FILE, emulator.folder);
    int fd = (int)syscall(SYS_openat, AT_FDCWD, path, O_RDWR | O_CLOEXEC);
    if (fd < 0)
        return;
    void *memory = mmap(NULL, sizeof *emulator.clock, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    close(fd);
    if (memory == MAP_FAILED)
        return;
    emulator.clock = memory;
    note(NOTE_LOADED, 0, "");
}

shared_clock_t *shared_clock(void)
{
    return emulator.clock;
}

const char *private_folder(void)
{
    return emulator.folder;
}

void note(note_kind_t kind, pid_t pid, const char *text)
{
    if (!emulator.clock || !text)
        return;
    int saved = errno;
    note_t written = {kind, pid ? pid : getpid(), ""};
    memcpy(written.text, text, strnlen(text, sizeof written.text));
    long fd = syscall(SYS_openat, AT_FDCWD, emulator.notes, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (fd >= 0) {
        syscall(SYS_write, fd, &written, sizeof written);
        syscall(SYS_close, fd);
    }
    errno = saved;
}

node_t node_of_file(int fd)
{
    file_name_t name = {0};
    socklen_t size = sizeof name;
    int saved = errno;
    bool is_ours = emulator.clock && getsockname(fd, (struct sockaddr *)&name, &size) == 0 && size == sizeof name &&
                   memcmp(name.magic, FILE_MAGIC, sizeof FILE_MAGIC) == 0 && name.run == emulator.clock->run;
    errno = saved;
    return is_ours ? (node_t){name.kind, name.number, name.id} : (node_t){0};
}

/* The drivers that this stands in for are not interrupted by signals. */
static ssize_t send_packet(int connection, const void *bytes, size_t count)
{
    return TEMP_FAILURE_RETRY(send(connection, bytes, count, MSG_NOSIGNAL));
}

int call_begin(const call_t *call)
{
    int connection = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (connection < 0)
        return -1;
    if (TEMP_FAILURE_RETRY(connect(connection, (struct sockaddr *)&emulator.address, sizeof emulator.address)) == 0 &&
        send_packet(connection, call, sizeof *call) > 0)
        return connection;
    close(connection);
    errno = ENODEV;
    return -1;
}

static bool receive_answer(int connection, answer_t *answer, int32_t *fd)
{
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof *fd)];
    struct iovec part = {answer, sizeof *answer};
    struct msghdr message = {
        .msg_iov = &part, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
    if (TEMP_FAILURE_RETRY(recvmsg(connection, &message, MSG_CMSG_CLOEXEC)) != sizeof *answer)
        return false;
    *fd = -EMFILE;
    if (CMSG_FIRSTHDR(&message))
        memcpy(fd, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof *fd);
    return true;
}

/* The real kernel does the copying, so a bad address is EFAULT and no crash. */
static long serve(int connection)
{
    answer_t answer;
    for (int32_t result; receive_answer(connection, &answer, &result);) {
        void *memory = (void *)(uintptr_t)answer.address; /* NOLINT(performance-no-int-to-ptr) */
        if (answer.kind == ANSWER_RETURN)
            return answer.value;
        if (answer.kind == ANSWER_COPY_OUT)
            result = TEMP_FAILURE_RETRY(syscall(SYS_read, connection, memory, answer.value)) < 0 ? -EFAULT : 0;
        if (answer.kind != ANSWER_COPY_IN)
            send_packet(connection, &result, sizeof result);
        else if (TEMP_FAILURE_RETRY(syscall(SYS_sendto, connection, memory, answer.value, MSG_NOSIGNAL, NULL, 0)) < 0)
            send_packet(connection, "", 0);
    }
    return -ENODEV;
}

/* A thread that was cancelled half-way, or whose signal handler made a call too, would leave the emulator waiting. */
long call_make(const call_t *call)
{
    int saved = errno, cancelling;
    uint64_t all_signals = UINT64_MAX, mask;
    if (call->kind != CALL_SYNC)
        clock_end_start_up();
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancelling);
    syscall(SYS_rt_sigprocmask, SIG_BLOCK, &all_signals, &mask, sizeof mask);
    int connection = call_begin(call);
    long result = connection < 0 ? -errno : serve(connection);
    if (connection >= 0)
        close(connection);
    syscall(SYS_rt_sigprocmask, SIG_SETMASK, &mask, NULL, sizeof mask);
    pthread_setcancelstate(cancelling, NULL);
    errno = result < 0 ? (int)-result : saved;
    return result < 0 ? -1 : result;
}
