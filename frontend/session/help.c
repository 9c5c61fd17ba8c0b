/* What --help prints: the list of commands, or one command with its own options. */
#include "frontend/session/option_table.h"

#include <string.h>

enum { HELP_WIDTH = 100, COMMAND_COLUMN = 26, OPTION_COLUMN = 30 };

/* The cursor is at `indent` already. */
static void print_filled(FILE *out, int indent, const char *text)
{
    size_t room = (size_t)(HELP_WIDTH - indent);
    while (strlen(text) > room) {
        size_t length = room;
        while (length > 1 && text[length] != ' ')
            length--;
        fprintf(out, "%.*s\n%*s", (int)length, text, indent, "");
        text += length + 1;
    }
    fprintf(out, "%s\n", text);
}

/* The caller has printed `used` characters of the left column. */
static void print_right_column(FILE *out, int used, int column, const char *text)
{
    bool fits = used + 2 <= column;
    fprintf(out, "%s%*s", fits ? "" : "\n", fits ? column - used : column, "");
    print_filled(out, column, text);
}

static void print_example(FILE *out, verb_t verb, unsigned index)
{
    const char *arguments = verb_table[verb].examples[index];
    fprintf(out, "  oledemu %s%s%s\n", verb_table[verb].name, *arguments ? " " : "", arguments);
}

static void print_commands(FILE *out)
{
    static const char *const headings[VERB_COUNT] = {[VERB_RUN] = "If you have a capture, a trace or init code",
                                                     [VERB_ARDUINO] = "If you have a program",
                                                     [VERB_PANELS] = "To look something up"};
    fputs("usage: oledemu COMMAND [OPTION]...\n\n"
          "oledemu shows what an OLED module would show for the traffic on its bus, and says what is wrong.\n",
          out);
    for (verb_t verb = 0; verb < VERB_COUNT; verb++) {
        const verb_row_t *row = &verb_table[verb];
        if (headings[verb])
            fprintf(out, "\n%s:\n", headings[verb]);
        print_right_column(out, fprintf(out, "  %s %s", row->name, row->operand), COMMAND_COLUMN, row->does);
    }
    fputs("\nExamples:\n", out);
    print_example(out, VERB_RUN, 0);
    print_example(out, VERB_VIEW, 0);
    fputs("\n'oledemu COMMAND --help' lists the options of a command. 'oledemu --version' prints the version.\n", out);
}

static void print_options(FILE *out, verb_t verb)
{
    const char *heading = NULL;
    for (const option_row_t *row = option_table; row->name; row++) {
        heading = row->heading ? row->heading : heading;
        if (!verb_takes(verb, row))
            continue;
        if (heading)
            fprintf(out, "\n%s:\n", heading);
        heading = NULL;
        int used = row->letter ? fprintf(out, "  -%c, ", row->letter) : fprintf(out, "  ");
        used += fprintf(out, "--%s%s%s", row->name, row->value ? " " : "", row->value ? row->value : "");
        print_right_column(out, used, OPTION_COLUMN, row->does);
    }
}

void options_help(FILE *out, verb_t verb)
{
    if (verb == VERB_COUNT) {
        print_commands(out);
        return;
    }
    const verb_row_t *row = &verb_table[verb];
    fprintf(out, "usage: oledemu %s [OPTION]... %s\n\n%s.\n", row->name, row->operand, row->does);
    print_filled(out, 0, row->details);
    fputs("\nExamples:\n", out);
    for (unsigned i = 0; i < LENGTH(row->examples); i++)
        print_example(out, verb, i);
    print_options(out, verb);
    char statuses[256];
    snprintf(statuses, sizeof statuses, "The exit status is %s", row->statuses);
    fputc('\n', out);
    print_filled(out, 0, statuses);
}
