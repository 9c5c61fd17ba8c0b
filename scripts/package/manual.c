/* Fills the man page's template from the tables that parse the command line, so that the two cannot drift apart. */
#include "frontend/session/option_table.h"

#include <string.h>

static void put_roff(const char *text)
{
    for (; *text; text++)
        printf(*text == '-' ? "\\-" : *text == '\\' ? "\\e" : "%c", *text);
}

static void put_entry(const char *name, const char *value, const char *does)
{
    put_roff(name);
    fputs(value ? " \\fI" : "", stdout);
    put_roff(value ? value : "");
    fputs("\\fR\n\\&", stdout);
    put_roff(does);
    puts(".");
}

static void put_verbs_of(const option_row_t *row)
{
    if (row->verbs == (1 << VERB_COUNT) - 1)
        return;
    const char *before = "For ";
    for (verb_t verb = 0; verb < VERB_COUNT; verb++) {
        if (verb_takes(verb, row)) {
            printf("%s\\fB%s\\fR", before, verb_table[verb].name);
            before = ", ";
        }
    }
    puts(".");
}

static void put_options(void)
{
    for (const option_row_t *row = option_table; row->name; row++) {
        if (row->heading)
            printf(".SS %s\n", row->heading);
        fputs(".TP\n\\fB", stdout);
        if (row->letter)
            printf("\\-%c\\fR, \\fB", row->letter);
        put_roff("--");
        put_entry(row->name, row->value, row->does);
        put_verbs_of(row);
    }
}

static void put_commands(void)
{
    for (const verb_row_t *row = verb_table; row < verb_table + VERB_COUNT; row++) {
        fputs(".TP\n\\fB", stdout);
        put_entry(row->name, row->operand, row->does);
        fputs("\\&", stdout);
        put_roff(row->details);
        puts("\n.IP\n.EX");
        for (size_t i = 0; i < LENGTH(row->examples); i++) {
            printf("oledemu %s ", row->name);
            put_roff(row->examples[i]);
            putchar('\n');
        }
        puts(".EE");
    }
}

int main(void)
{
    char line[256];
    printf(".TH OLEDEMU 1 \"\" \"oledemu %s\" \"User Commands\"\n", OLEDEMU_VERSION);
    while (fgets(line, sizeof line, stdin)) {
        if (strcmp(line, "@COMMANDS@\n") == 0)
            put_commands();
        else if (strcmp(line, "@OPTIONS@\n") == 0)
            put_options();
        else
            fputs(line, stdout);
    }
    return fflush(stdout) != 0;
}
