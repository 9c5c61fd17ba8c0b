/* `oledemu completions`: a script for bash or zsh, written from the tables of verbs, options, panels and rules. */
#include "frontend/cli/verbs.h"
#include "frontend/session/option_table.h"

#include <string.h>

typedef enum { ANY_TEXT, CHOICES, PANELS, RULES, FILES, FOLDERS } completion_t;

/* `value` is an option's value or a verb's operand, as the help shows it. */
static completion_t completion_of(const char *value)
{
    static const struct {
        const char *start;
        completion_t completion;
    } kinds[] = {{"PANEL", PANELS}, {"RULE", RULES},   {"DIR", FOLDERS},    {"FILE", FILES},   {"INPUT", FILES},
                 {"OUT", FILES},    {"SKETCH", FILES}, {"FIRMWARE", FILES}, {"PROGRAM", FILES}};
    value += strspn(value, "[- ");
    for (size_t i = 0; i < LENGTH(kinds); i++)
        if (strncmp(value, kinds[i].start, strlen(kinds[i].start)) == 0)
            return kinds[i].completion;
    return strchr(value, '|') ? CHOICES : ANY_TEXT;
}

/* XX stands for any byte, so it is not offered. */
static void print_choices(const char *choices)
{
    for (const char *at = choices; *at && strcmp(at, "|XX") != 0; at++)
        putchar(*at == '|' ? ' ' : *at);
}

static void print_lists(const char *before, const char *after)
{
    printf("    local panels=%s", before);
    for (size_t i = 0; i < builtin_panel_count; i++)
        printf("%s%s", i ? " " : "", builtin_panels[i].name);
    printf("%s\n    local rules=%s", after, before);
    for (size_t i = 0; i < RULE_COUNT; i++)
        printf("%s%s", i ? " " : "", rule_table[i].name);
    puts(after);
}

static void print_bash_action(const char *value)
{
    static const char *const actions[] = {[ANY_TEXT] = "",
                                          [PANELS] = "words=$panels files=-f",
                                          [RULES] = "words=$rules",
                                          [FILES] = "files=-f",
                                          [FOLDERS] = "files=-d"};
    completion_t completion = completion_of(value);
    if (completion == CHOICES) {
        fputs("words='", stdout);
        print_choices(value);
        putchar('\'');
    } else {
        fputs(actions[completion], stdout);
    }
}

static void print_bash(void)
{
    puts("# Completion of oledemu for bash. 'oledemu completions bash' writes this file.\n_oledemu() {");
    print_lists("'", "'");
    puts("    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words='' files=''\n"
         "    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
         "    [[ $current != = ]] || current=''\n"
         "    case $previous in");
    for (const option_row_t *row = option_table; row->name; row++) {
        if (!row->value)
            continue;
        printf(row->letter ? "    --%s | -%c) " : "    --%s) ", row->name, row->letter);
        print_bash_action(row->value);
        puts(" ;;");
    }
    fputs("    *)\n        case $((COMP_CWORD > 1)):${COMP_WORDS[1]}:$current in\n        0:*) words='", stdout);
    for (verb_t verb = 0; verb < VERB_COUNT; verb++)
        printf("%s ", verb_table[verb].name);
    puts("--help --version' ;;");
    for (verb_t verb = 0; verb < VERB_COUNT; verb++) {
        printf("        1:%s:-*) words='", verb_table[verb].name);
        for (const option_row_t *row = option_table; row->name; row++)
            if (verb_takes(verb, row))
                printf(" --%s", row->name);
        printf("' ;;\n        1:%s:*) ", verb_table[verb].name);
        print_bash_action(verb_table[verb].operand);
        puts(" ;;");
    }
    puts("        esac\n        ;;\n    esac\n"
         "    COMPREPLY=()\n"
         "    while IFS= read -r words; do COMPREPLY+=(\"$words\"); done < <(\n"
         "        compgen ${files:+\"$files\"} -W \"$words\" -- \"$current\"\n"
         "    )\n"
         "}\ncomplete -o filenames -F _oledemu oledemu");
}

/* The text goes between single quotes, into a description that brackets or a colon would end. */
static void print_zsh_text(const char *text)
{
    for (; *text; text++) {
        if (*text == '\'')
            fputs("'\\''", stdout);
        else
            printf(strchr("[]:\\", *text) ? "\\%c" : "%c", *text);
    }
}

static void print_zsh_action(const char *value)
{
    static const char *const actions[] = {[ANY_TEXT] = " ",
                                          [PANELS] = "{compadd -a panels; _files -g \"*.json\"}",
                                          [RULES] = "{_sequence compadd - $rules}",
                                          [FILES] = "_files",
                                          [FOLDERS] = "_files -/"};
    completion_t completion = completion_of(value);
    putchar(':');
    print_zsh_text(value);
    putchar(':');
    if (completion == CHOICES) {
        putchar('(');
        print_choices(value);
        putchar(')');
    } else {
        fputs(actions[completion], stdout);
    }
}

static void print_zsh_option(const option_row_t *row, const char *spelling)
{
    printf("        '*%s[", spelling);
    print_zsh_text(row->does);
    putchar(']');
    if (row->value)
        print_zsh_action(row->value);
    puts("' \\");
}

static void print_zsh(void)
{
    puts("#compdef oledemu\n# Completion of oledemu for zsh. 'oledemu completions zsh' writes this file.\n"
         "_oledemu() {\n    local -a commands panels rules");
    print_lists("(", ")");
    puts("    commands=(");
    for (verb_t verb = 0; verb < VERB_COUNT; verb++) {
        printf("        '%s:", verb_table[verb].name);
        print_zsh_text(verb_table[verb].does);
        puts("'");
    }
    puts("    )\n    ((CURRENT > 2)) || { _describe command commands; return; }\n"
         "    shift words\n    ((CURRENT--))\n    case $words[1] in");
    for (verb_t verb = 0; verb < VERB_COUNT; verb++) {
        printf("    %s) _arguments -S \\\n", verb_table[verb].name);
        for (const option_row_t *row = option_table; row->name; row++) {
            if (verb_takes(verb, row))
                print_zsh_option(row, words_of("--%s%s", row->name, row->value ? "=" : "").text);
            if (verb_takes(verb, row) && row->letter)
                print_zsh_option(row, words_of("-%c", row->letter).text);
        }
        fputs("        '*", stdout);
        print_zsh_action(verb_table[verb].operand);
        puts("' ;;");
    }
    puts("    esac\n}\n_oledemu \"$@\"");
}

exit_status_t verb_completions(const options_t *options)
{
    error_text_t error;
    if (strcmp(options->input, "bash") == 0) {
        print_bash();
    } else if (strcmp(options->input, "zsh") == 0) {
        print_zsh();
    } else {
        fail(&error, "there are completions for bash and zsh, and none for '%.40s'", options->input);
        return complain(&error);
    }
    return EXIT_FINE;
}
