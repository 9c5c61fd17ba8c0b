#include "frontend/input/script/script.h"

#include "frontend/input/names.h"
#include "frontend/input/readers.h"
#include "frontend/input/text.h"

#include <string.h>

enum { SNIFFED_LINES = 2000 };

/* One of the tools is named as a command or as a variable's value, and no line is from C or Python. */
static bool sniff(source_t *source)
{
    bool has_tool = false;
    for (char *line; text_line_number(source) < SNIFFED_LINES && (line = text_line(source));) {
        line += strspn(line, " \t");
        if (is_in_list(line, strcspn(line, " (<\""), "#include #define import from def void static /* /** //"))
            return false;
        const char *tool = strstr(line, "i2cset");
        tool = tool ? tool : strstr(line, "i2ctransfer");
        size_t before = tool ? (size_t)(tool - line) : 0;
        bool is_string =
            memmem(line, before, "(\"", 2) || memmem(line, before, "('", 2) || memmem(line, before, " = ", 3);
        has_tool |= !is_string && tool && !memchr(line, '#', before) && (tool == line || strchr(" \t/=\"';", tool[-1]));
    }
    return has_tool;
}

const reader_t script_reader = {.is_text = true, .sniff = sniff, .read = read_script};
