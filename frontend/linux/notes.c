#include "frontend/linux/notes.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_NAMED_PROGRAMS = 3 };

typedef struct {
    const note_t *begin, *end;
} notes_t;

static bool has_loaded(const note_t *from, const note_t *end, pid_t pid)
{
    for (const note_t *note = from; note < end; note++)
        if (note->kind == NOTE_LOADED && note->pid == pid)
            return true;
    return false;
}

/* Another process wrote the note, so its text may have no end. */
static void warn_about(session_t *session, const char *before, const note_t *note, const char *after)
{
    error_text_t warning;
    fail(&warning, "%s%.*s%s", before, (int)sizeof note->text, note->text, after);
    session_warn(session, warning.text);
}

static void warn_of_no_devices(session_t *session, const note_t *note)
{
    warn_about(session, "", note,
               " ran without the emulated devices. They come through LD_PRELOAD, which does not reach a program that "
               "is static, setuid, built for another machine, or started with an environment of its own");
}

static void name_programs_without_devices(notes_t notes, session_t *session)
{
    const note_t *named[MAX_NAMED_PROGRAMS];
    size_t count = 0;
    for (const note_t *note = notes.end; note > notes.begin && count < LENGTH(named);) {
        note--;
        bool is_new = note->kind == NOTE_EXEC || note->kind == NOTE_SPAWNED;
        for (size_t i = 0; is_new && i < count; i++)
            is_new = strncmp(named[i]->text, note->text, sizeof note->text) != 0;
        if (is_new && !has_loaded(note->kind == NOTE_EXEC ? note : notes.begin, notes.end, note->pid))
            warn_of_no_devices(session, named[count++] = note);
    }
}

static const note_t *last_note(notes_t notes, note_kind_t kind)
{
    for (const note_t *note = notes.end; note > notes.begin;)
        if ((--note)->kind == kind)
            return note;
    return NULL;
}

static void explain(notes_t notes, session_t *session)
{
    const note_t *wanted = last_note(notes, NOTE_WANTS_PI), *refused = last_note(notes, NOTE_NO_REGISTERS);
    name_programs_without_devices(notes, session);
    if (wanted)
        warn_about(session, "the program looked at ", wanted,
                   ". If it is written for a Raspberry Pi, add --board raspberry-pi");
    else if (refused)
        warn_about(session, "the program could not map ", refused,
                   ", because only the registers of the peripherals are emulated, and only on x86-64. Use a library "
                   "that goes through the kernel's devices, "
                   "such as lgpio, or rpi-lgpio in place of RPi.GPIO");
}

void notes_explain_failure(const folder_t *folder, pid_t pid, session_t *session)
{
    struct stat status;
    int fd = openat(folder->fd, NOTES_FILE, O_RDONLY | O_CLOEXEC);
    size_t size = fd >= 0 && fstat(fd, &status) == 0 ? (size_t)status.st_size : 0;
    note_t first = {NOTE_SPAWNED, pid, ""}, *mapped = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    notes_t notes = mapped == MAP_FAILED ? (notes_t){0} : (notes_t){mapped, mapped + size / sizeof *mapped};
    snprintf(first.text, sizeof first.text, "%s", session->name);
    if (!has_loaded(notes.begin, notes.end, pid))
        warn_of_no_devices(session, &first);
    explain(notes, session);
    if (mapped != MAP_FAILED)
        munmap(mapped, size);
    if (fd >= 0)
        close(fd);
}
