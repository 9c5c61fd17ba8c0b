/* platform.h for Windows. platform_windows.rc asks for the UTF-8 code page, so the calls that take char take UTF-8. */
#ifdef _WIN32

#include "frontend/common/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <stdlib.h>
#include <windows.h>

enum { PIPE_BYTES = 1 << 16, LARGEST_TRANSFER = 1 << 30 };

#define SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

/* Sets errno from the last error of Windows, and gives false. */
static bool failed(void)
{
    static const struct {
        DWORD code;
        int number;
    } errors[] = {
        {ERROR_FILE_NOT_FOUND, ENOENT}, {ERROR_PATH_NOT_FOUND, ENOENT},   {ERROR_INVALID_NAME, EINVAL},
        {ERROR_ACCESS_DENIED, EACCES},  {ERROR_SHARING_VIOLATION, EBUSY}, {ERROR_DISK_FULL, ENOSPC},
        {ERROR_INVALID_HANDLE, EBADF},  {ERROR_BROKEN_PIPE, EPIPE},       {ERROR_NO_DATA, EPIPE},
        {ERROR_DIRECTORY, ENOTDIR},     {ERROR_BAD_EXE_FORMAT, ENOEXEC},  {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
    };
    DWORD code = GetLastError();
    errno = EIO;
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        if (errors[i].code == code)
            errno = errors[i].number;
    return false;
}

static HANDLE handle_of(int descriptor)
{
    return descriptor < 0 ? INVALID_HANDLE_VALUE : (HANDLE)_get_osfhandle(descriptor);
}

static int descriptor_of(HANDLE handle)
{
    if (handle != INVALID_HANDLE_VALUE)
        return _open_osfhandle((intptr_t)handle, _O_BINARY | _O_NOINHERIT);
    failed();
    return -1;
}

static UINT console_code_page;

/* The shell shares the console, and keeps it. */
static void restore_console(void)
{
    fflush(NULL);
    if (console_code_page)
        SetConsoleOutputCP(console_code_page);
}

void platform_start(void)
{
    for (int descriptor = 0; descriptor < 3; descriptor++) {
        DWORD mode;
        if (!GetConsoleMode(handle_of(descriptor), &mode))
            _setmode(descriptor, _O_BINARY);
        else if (descriptor)
            SetConsoleMode(handle_of(descriptor), mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
    console_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(restore_console);
}

/* ---- Text ---- */

char *strcasestr(const char *text, const char *part)
{
    for (size_t length = strlen(part); _strnicmp(text, part, length) != 0; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

char *strsep(char **rest, const char *separators)
{
    char *word = *rest, *end = word ? strpbrk(word, separators) : NULL;
    if (end)
        *end++ = '\0';
    *rest = end;
    return word;
}

void *memmem(const void *bytes, size_t count, const void *part, size_t part_count)
{
    for (size_t at = 0; at + part_count <= count; at++)
        if (memcmp((const char *)bytes + at, part, part_count) == 0)
            return (char *)bytes + at;
    return NULL;
}

/* Windows has no stream in memory. A temporary file stays in the cache. */
FILE *memory_file_open(memory_file_t *memory)
{
    *memory = (memory_file_t){.file = platform_temporary_file()};
    return memory->file;
}

char *memory_file_close(memory_file_t *memory)
{
    if (!memory->file)
        return memory->text;
    long size = ftell(memory->file);
    memory->text = size < 0 ? NULL : calloc((size_t)size + 1, 1);
    rewind(memory->file);
    memory->size = memory->text ? fread(memory->text, 1, (size_t)size, memory->file) : 0;
    fclose(memory->file);
    memory->file = NULL;
    return memory->text;
}

/* ---- Paths ---- */

static HANDLE open_existing(const char *path, DWORD access)
{
    return CreateFileA(path, access, SHARE_ALL, NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

/* Windows gives \\?\C:\a or \\?\UNC\server\a, which become C:/a and //server/a. */
static bool path_of(HANDLE handle, char path[PATH_MAX])
{
    char whole[PATH_MAX];
    DWORD length = GetFinalPathNameByHandleA(handle, whole, sizeof whole, 0);
    if (!length || length >= sizeof whole)
        return failed();
    bool is_remote = strncmp(whole, "\\\\?\\UNC\\", 8) == 0;
    snprintf(path, PATH_MAX, "%s%s", is_remote ? "/" : "", whole + (is_remote ? 7 : 4));
    for (char *at = path; (at = strchr(at, '\\'));)
        *at = '/';
    return true;
}

bool platform_real_path(const char *path, char real[PATH_MAX])
{
    HANDLE handle = open_existing(path, 0);
    if (handle == INVALID_HANDLE_VALUE)
        return failed();
    bool is_found = path_of(handle, real);
    CloseHandle(handle);
    return is_found;
}

bool platform_own_path(char path[PATH_MAX])
{
    char given[PATH_MAX];
    return GetModuleFileNameA(NULL, given, sizeof given) ? platform_real_path(given, path) : failed();
}

bool platform_descriptor_path(int descriptor, char path[PATH_MAX])
{
    return path_of(handle_of(descriptor), path);
}

/* ---- Files ---- */

static uint64_t joined(DWORD high, DWORD low)
{
    return (uint64_t)high << 32 | low;
}

static file_info_t info_of(HANDLE handle)
{
    BY_HANDLE_FILE_INFORMATION info;
    DWORD type = GetFileType(handle);
    if (type == FILE_TYPE_CHAR || type == FILE_TYPE_PIPE)
        return (file_info_t){.kind = FILE_STREAM};
    if (!GetFileInformationByHandle(handle, &info))
        return failed(), (file_info_t){.kind = FILE_MISSING};
    return (file_info_t){
        .kind = info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? FILE_FOLDER : FILE_REGULAR,
        .device = info.dwVolumeSerialNumber,
        .number = joined(info.nFileIndexHigh, info.nFileIndexLow),
        .size = joined(info.nFileSizeHigh, info.nFileSizeLow),
        .modified_ns = (int64_t)(100 * joined(info.ftLastWriteTime.dwHighDateTime, info.ftLastWriteTime.dwLowDateTime)),
    };
}

file_info_t platform_file_info(const char *path)
{
    /* Opening a named pipe or a serial port would use it. Windows writes COM3 and NUL in this way too. */
    char full[PATH_MAX] = "";
    GetFullPathNameA(path, sizeof full, full, NULL);
    if (strncmp(full, "\\\\.\\", 4) == 0)
        return (file_info_t){.kind = FILE_STREAM};
    HANDLE handle = open_existing(path, 0);
    if (handle == INVALID_HANDLE_VALUE)
        return failed(), (file_info_t){.kind = FILE_MISSING};
    file_info_t info = info_of(handle);
    CloseHandle(handle);
    return info;
}

file_info_t platform_descriptor_info(int descriptor)
{
    return descriptor < 0 ? (file_info_t){.kind = FILE_MISSING} : info_of(handle_of(descriptor));
}

int platform_open(const char *path)
{
    return descriptor_of(open_existing(path, GENERIC_READ));
}

int platform_open_without_waiting(const char *path)
{
    return platform_open(path);
}

static HANDLE copy_handle(HANDLE handle, bool is_inherited)
{
    HANDLE self = GetCurrentProcess(), copy;
    SetLastError(ERROR_INVALID_HANDLE);
    return handle != INVALID_HANDLE_VALUE &&
                   DuplicateHandle(self, handle, self, &copy, 0, is_inherited, DUPLICATE_SAME_ACCESS)
               ? copy
               : INVALID_HANDLE_VALUE;
}

int platform_copy_descriptor(int descriptor)
{
    return descriptor_of(copy_handle(handle_of(descriptor), false));
}

const char *platform_temporary_folder(void)
{
    const char *folder = getenv("TMP");
    folder = folder && *folder ? folder : getenv("TEMP");
    return folder && *folder ? folder : ".";
}

/* The C library's tmpfile() wants to write in the root of the drive. */
int platform_temporary_descriptor(void)
{
    static LONG count;
    HANDLE handle;
    do {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/oledemu-%lu-%ld", platform_temporary_folder(), GetCurrentProcessId(),
                 InterlockedIncrement(&count));
        handle = CreateFileA(path, GENERIC_READ | GENERIC_WRITE, SHARE_ALL, NULL, CREATE_NEW,
                             FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, NULL);
    } while (handle == INVALID_HANDLE_VALUE && GetLastError() == ERROR_FILE_EXISTS);
    return descriptor_of(handle);
}

static FILE *stream_of(int descriptor, const char *mode)
{
    FILE *file = descriptor < 0 ? NULL : _fdopen(descriptor, mode);
    if (!file && descriptor >= 0)
        _close(descriptor);
    return file;
}

FILE *platform_temporary_file(void)
{
    return stream_of(platform_temporary_descriptor(), "w+b");
}

/* It is shared so that it can be deleted while it is open, when Ctrl-C ends the program. */
FILE *platform_create_file(const char *path)
{
    return stream_of(descriptor_of(CreateFileA(path, GENERIC_WRITE, SHARE_ALL, NULL, CREATE_ALWAYS, 0, NULL)), "wb");
}

bool platform_replace_file(const char *from, const char *to)
{
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) || failed();
}

bool platform_make_folder(const char *path)
{
    return CreateDirectoryA(path, NULL) || GetLastError() == ERROR_ALREADY_EXISTS || failed();
}

static DWORD limited(size_t count)
{
    return count < LARGEST_TRANSFER ? (DWORD)count : LARGEST_TRANSFER;
}

static OVERLAPPED place_at(uint64_t offset)
{
    return (OVERLAPPED){.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
}

static ssize_t read_some(int descriptor, void *bytes, size_t count, OVERLAPPED *place)
{
    DWORD got;
    if (ReadFile(handle_of(descriptor), bytes, limited(count), &got, place))
        return (ssize_t)got;
    return GetLastError() == ERROR_BROKEN_PIPE || GetLastError() == ERROR_HANDLE_EOF || failed() ? 0 : -1;
}

ssize_t platform_read(int descriptor, void *bytes, size_t count)
{
    return read_some(descriptor, bytes, count, NULL);
}

ssize_t platform_read_at(int descriptor, void *bytes, size_t count, uint64_t offset)
{
    /* Windows moves the position here too. */
    OVERLAPPED place = place_at(offset);
    LARGE_INTEGER position;
    bool has_position =
        SetFilePointerEx(handle_of(descriptor), (LARGE_INTEGER){.QuadPart = 0}, &position, FILE_CURRENT);
    ssize_t got = read_some(descriptor, bytes, count, &place);
    if (has_position)
        SetFilePointerEx(handle_of(descriptor), position, NULL, FILE_BEGIN);
    return got;
}

static bool write_all(int descriptor, const char *bytes, size_t count, const uint64_t *offset)
{
    for (size_t done = 0; done < count;) {
        DWORD written;
        OVERLAPPED place = place_at(offset ? *offset + done : 0);
        if (!WriteFile(handle_of(descriptor), bytes + done, limited(count - done), &written, offset ? &place : NULL))
            return failed();
        if (!written)
            return errno = EAGAIN, false;
        done += written;
    }
    return true;
}

bool platform_write(int descriptor, const void *bytes, size_t count)
{
    return write_all(descriptor, bytes, count, NULL);
}

bool platform_write_at(int descriptor, const void *bytes, size_t count, uint64_t offset)
{
    return write_all(descriptor, bytes, count, &offset);
}

void platform_prefer_large_pages(void *memory, size_t size)
{
    (void)memory, (void)size;
}

/* ---- Pipes, the terminal and time ---- */

bool platform_pipe(int ends[2])
{
    return _pipe(ends, PIPE_BYTES, _O_BINARY | _O_NOINHERIT) == 0;
}

/* One cannot wait for a pipe, only look at it. Looking fails at its end, and at anything that is not a pipe. */
bool platform_wait_for_input(int descriptor, int patience_ms)
{
    for (ULONGLONG start_ms = GetTickCount64();; Sleep(1)) {
        DWORD count;
        if (!PeekNamedPipe(handle_of(descriptor), NULL, 0, NULL, &count, NULL) || count)
            return true;
        if (patience_ms >= 0 && GetTickCount64() - start_ms >= (ULONGLONG)patience_ms)
            return false;
    }
}

bool platform_never_wait_to_write(int descriptor)
{
    HANDLE handle = handle_of(descriptor);
    if (handle == INVALID_HANDLE_VALUE)
        return errno = EBADF, false;
    SetNamedPipeHandleState(handle, &(DWORD){PIPE_NOWAIT}, NULL, NULL); /* fails for a file, which never waits */
    return true;
}

void platform_survive_closed_pipes(void)
{
}

/* isatty() would count NUL and serial ports too. */
bool platform_is_terminal(FILE *stream)
{
    return GetConsoleMode(handle_of(_fileno(stream)), &(DWORD){0});
}

unsigned platform_terminal_columns(FILE *stream)
{
    CONSOLE_SCREEN_BUFFER_INFO info;
    bool is_console = GetConsoleScreenBufferInfo(handle_of(_fileno(stream)), &info);
    return is_console ? (unsigned)(info.srWindow.Right - info.srWindow.Left + 1) : 0;
}

void platform_sleep_ms(unsigned duration_ms)
{
    Sleep(duration_ms);
}

/* ---- Other programs ---- */

/* A program gets one line, and splits it itself. Backslashes are doubled only where a quote follows them. */
static char *command_line(const char *const *words)
{
    size_t size = 1;
    for (size_t i = 0; words[i]; i++)
        size += 2 * strlen(words[i]) + strlen("\"\" ");
    char *line = calloc(size, 1), *end = line;
    for (size_t i = 0; line && words[i]; i++) {
        end += sprintf(end, i ? " \"" : "\"");
        for (const char *at = words[i]; *at; at++) {
            char next = at[strspn(at, "\\")];
            if (!next || next == '"')
                *end++ = '\\';
            *end++ = !i && *at == '/' ? '\\' : *at;
        }
        *end++ = '"';
    }
    return line;
}

/* The C library of the new program takes its descriptors from this. */
typedef struct __attribute__((packed)) {
    int count;
    uint8_t flags[PROCESS_STREAMS];
    HANDLE handles[PROCESS_STREAMS];
} descriptor_table_t;

enum { DESCRIPTOR_IS_OPEN = 0x01 };

static HANDLE handle_to_inherit(int number, int stream)
{
    SECURITY_ATTRIBUTES inherited = {.nLength = sizeof inherited, .bInheritHandle = true};
    if (stream == STREAM_DISCARDED)
        return CreateFileA("NUL", GENERIC_READ | GENERIC_WRITE, SHARE_ALL, &inherited, OPEN_EXISTING, 0, NULL);
    return copy_handle(handle_of(stream == STREAM_INHERITED && number < 3 ? number : stream), true);
}

static bool start(process_t *process, const char *path, const char *const *words, const int *streams)
{
    descriptor_table_t table = {.count = PROCESS_STREAMS};
    for (int i = 0; i < PROCESS_STREAMS; i++) {
        table.handles[i] = handle_to_inherit(i, streams[i]);
        table.flags[i] = table.handles[i] == INVALID_HANDLE_VALUE ? 0 : DESCRIPTOR_IS_OPEN;
    }
    STARTUPINFOA startup = {.cb = sizeof startup,
                            .dwFlags = STARTF_USESTDHANDLES,
                            .cbReserved2 = sizeof table,
                            .lpReserved2 = (BYTE *)&table,
                            .hStdInput = table.handles[0],
                            .hStdOutput = table.handles[1],
                            .hStdError = table.handles[2]};
    PROCESS_INFORMATION started = {0};
    char *line = command_line(words);
    bool is_started =
        line && (CreateProcessA(path, line, NULL, NULL, true, 0, NULL, NULL, &startup, &started) || failed());
    free(line);
    for (int i = 0; i < PROCESS_STREAMS; i++)
        if (table.flags[i])
            CloseHandle(table.handles[i]);
    if (is_started)
        CloseHandle(started.hThread);
    *process = (process_t)started.hProcess;
    return is_started;
}

bool platform_spawn(process_t *process, const char *const *words, const int streams[PROCESS_STREAMS])
{
    return start(process, NULL, words, streams);
}

void platform_kill(process_t process)
{
    TerminateProcess((HANDLE)process, 128 + SIGTERM);
}

int platform_wait(process_t process)
{
    DWORD status = 0;
    WaitForSingleObject((HANDLE)process, INFINITE);
    GetExitCodeProcess((HANDLE)process, &status);
    CloseHandle((HANDLE)process);
    return (int)status;
}

/* With execv(), the shell would see this process end at once, with status 0. So it waits, and leaves Ctrl-C to the
 * other. */
void platform_exec(const char *path, char *const *words)
{
    static const int streams[PROCESS_STREAMS] = {STREAM_INHERITED, STREAM_INHERITED, STREAM_INHERITED,
                                                 STREAM_INHERITED};
    process_t process;
    if (!start(&process, path, (const char *const *)words, streams))
        return;
    SetConsoleCtrlHandler(NULL, true);
    exit(platform_wait(process));
}

bool platform_set_variable(const char *name, const char *value)
{
    return _putenv_s(name, value) == 0;
}

static void (*termination_handler)(void);

static BOOL WINAPI terminate(DWORD event)
{
    (void)event;
    termination_handler();
    if (console_code_page)
        SetConsoleOutputCP(console_code_page);
    return false;
}

void platform_on_termination(void (*clean_up)(void))
{
    bool is_first = !termination_handler;
    termination_handler = clean_up;
    if (is_first)
        SetConsoleCtrlHandler(terminate, true);
}

#endif
