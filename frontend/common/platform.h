/* What differs between Linux, macOS and Windows. platform.c has it for the first two, and platform_windows.c for the
 * third. Outside these files and frontend/linux/, a front end calls only C11, this header, and the part of POSIX that
 * MinGW has too: access(), close(), dup2(), fdopen(), lseek(), strcasecmp(), strdup(), unlink() and threads.
 *
 * A function that fails sets errno. Every descriptor is binary, and other programs do not inherit it. Text and paths
 * are UTF-8. */
#ifndef OLEDEMU_PLATFORM_H
#define OLEDEMU_PLATFORM_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/types.h>

/* main() calls it first. On Windows it makes the standard streams binary, and sets the console up for UTF-8 and
 * colours. */
void platform_start(void);

/* ---- Text ---- */

/* Linux and macOS have these, though older POSIX does not. platform_windows.c adds them. */
#if defined _WIN32 || !defined _GNU_SOURCE
char *strcasestr(const char *text, const char *part);
char *strsep(char **rest, const char *separators);
void *memmem(const void *bytes, size_t count, const void *part, size_t part_count);
#endif

static inline const char *find_last(const char *text, char character, size_t length)
{
    while (length--)
        if (text[length] == character)
            return text + length;
    return NULL;
}

static inline uint64_t from_little_endian(uint64_t word)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

/* A stream that writes into memory. It must not be moved while it is open. */
typedef struct {
    FILE *file;
    char *text;
    size_t size;
} memory_file_t;

FILE *memory_file_open(memory_file_t *memory);
char *memory_file_close(memory_file_t *memory); /* gives the text, which the caller frees, or NULL */

/* ---- Paths ---- */

#ifdef _WIN32
#undef PATH_MAX
#define PATH_MAX 4096 /* MinGW's 260 counts characters, and a path has more bytes than that in UTF-8 */
#define PATH_SEPARATORS "/\\"
#define PROGRAM_SUFFIX ".exe"
#define STANDARD_INPUT_PATH NULL
#define getc_unlocked _getc_nolock
#define putc_unlocked _putc_nolock
#else
#define PATH_SEPARATORS "/"
#define PROGRAM_SUFFIX ""
#define STANDARD_INPUT_PATH "/dev/fd/0"
#endif

/* What follows the last separator. It is `path` itself if that names no folder. */
static inline const char *path_name(const char *path)
{
    const char *name = path + strlen(path);
    while (name > path && !strchr(PATH_SEPARATORS, name[-1]))
        name--;
    return name;
}

/* These give an absolute path with links followed, and with / between its parts. The file must exist. */
bool platform_real_path(const char *path, char real[PATH_MAX]);
bool platform_own_path(char path[PATH_MAX]); /* of the running program */

/* A path that opens the descriptor's file again, also if the file is temporary. */
bool platform_descriptor_path(int descriptor, char path[PATH_MAX]);

/* ---- Files ---- */

typedef struct {
    enum { FILE_MISSING, FILE_REGULAR, FILE_FOLDER, FILE_STREAM } kind; /* a stream is a pipe or a device */
    uint64_t device, number;                                            /* which file it is, whatever its name */
    uint64_t size;
    int64_t modified_ns;
} file_info_t;

file_info_t platform_file_info(const char *path);
file_info_t platform_descriptor_info(int descriptor);

static inline bool is_same_file(const file_info_t *one, const file_info_t *other)
{
    return one->kind != FILE_MISSING && one->kind == other->kind && one->device == other->device &&
           one->number == other->number;
}

/* These give a descriptor, or -1. A folder can be opened too. Others may replace a file while it is open. */
int platform_open(const char *path);
int platform_open_without_waiting(const char *path); /* does not wait for the other end of a pipe or a serial port */
int platform_copy_descriptor(int descriptor);

/* A temporary file is deleted when it is closed, however the program ends. */
int platform_temporary_descriptor(void);
FILE *platform_temporary_file(void);
const char *platform_temporary_folder(void);

FILE *platform_create_file(const char *path);
bool platform_replace_file(const char *from, const char *to); /* renames, also if `to` exists */
bool platform_make_folder(const char *path);                  /* true also if it exists */

/* As read() and pread(), but a signal does not interrupt them. They may give fewer bytes than were asked for. */
ssize_t platform_read(int descriptor, void *bytes, size_t count);
ssize_t platform_read_at(int descriptor, void *bytes, size_t count, uint64_t offset);

/* These write all of the bytes, or fail. After the second, the descriptor's own position is unknown. */
bool platform_write(int descriptor, const void *bytes, size_t count);
bool platform_write_at(int descriptor, const void *bytes, size_t count, uint64_t offset);

/* A hint that the memory is about to be filled, which takes fewer page faults with large pages. */
void platform_prefer_large_pages(void *memory, size_t size);

/* ---- Pipes, the terminal and time ---- */

bool platform_pipe(int ends[2]);                               /* the end to read from comes first */
bool platform_wait_for_input(int descriptor, int patience_ms); /* true if a read would not wait now */
bool platform_never_wait_to_write(int descriptor);             /* a write to a full pipe fails from now on */
void platform_survive_closed_pipes(void);                      /* a write to one fails, and does not end the program */

bool platform_is_terminal(FILE *stream);
unsigned platform_terminal_columns(FILE *stream); /* 0 if it is not a terminal */

void platform_sleep_ms(unsigned duration_ms);

/* ---- Other programs ---- */

enum { PROCESS_STREAMS = 4, STREAM_INHERITED = -1, STREAM_DISCARDED = -2 };

typedef intptr_t process_t;

/* `words` ends with NULL, and its first is the program, which is looked for on PATH unless it names a folder. Each of
 * `streams` becomes the program's descriptor of that number. Only the first three can be inherited. */
bool platform_spawn(process_t *process, const char *const *words, const int streams[PROCESS_STREAMS]);
void platform_kill(process_t process);
int platform_wait(process_t process); /* gives the exit status, or 128 and the number of the signal that ended it */

/* The program takes this one's place. It returns only if that fails. */
void platform_exec(const char *path, char *const *words);

bool platform_set_variable(const char *name, const char *value); /* of the environment */

/* `clean_up` runs when Ctrl-C or another signal that nobody handles is about to end this process. It may call only what
 * a signal handler may. There is one such function, and a later call replaces it. */
void platform_on_termination(void (*clean_up)(void));

#endif
