#include "frontend/input/input.h"

#include "frontend/input/source.h"
#include "frontend/input/text.h"

#include <string.h>

static const reader_t *find_reader(source_t *source, const reader_t *const *readers)
{
    for (; *readers; readers++) {
        if ((*readers)->is_text && !source->text)
            continue;
        bool found = (*readers)->sniff(source);
        source->failed = false;
        text_rewind(source);
        if (found)
            return *readers;
    }
    return NULL;
}

static bool is_blank(source_t *source)
{
    if (!source->text)
        return false;
    for (const char *line; (line = text_line(source));)
        if (line[strspn(line, " \t")])
            return false;
    return !source->failed;
}

static void refuse(source_t *source)
{
    if (is_blank(source))
        source_fail(source, "the file is empty, apart from white space");
    else if (source->is_folder)
        source_fail(source, "this is a folder.\nGive a file. A folder is read only if it is a binary export of Saleae "
                            "Logic, with files named digital_N.bin.");
    else
        source_fail(
            source,
            "the file is not in a known format.\n"
            "Save the capture as VCD, as a sigrok session or as raw CSV. docs/captures.md lists the other formats.");
}

static void read_source(source_t *source, const reader_t *const *readers)
{
    /* A signature counts for more than the look of text, so a file is called blank only if no reader takes it. */
    const reader_t *reader = find_reader(source, readers);
    if (reader)
        reader->read(source);
    else
        refuse(source);
    if (!source->begun)
        source_fail(source, "the file holds no traffic on any bus");
}

bool input_read_among(const reader_t *const *readers, const char *path, const input_options_t *options,
                      const input_sink_t *sink, error_text_t *error)
{
    source_t source = {.path = path, .options = options, .sink = sink, .error = error};
    if (source_open(&source))
        read_source(&source, readers);
    source_close(&source);
    return !source.failed;
}

bool input_read(const char *path, const input_options_t *options, const input_sink_t *sink, error_text_t *error)
{
    return input_read_among(input_readers, path, options, sink, error);
}
