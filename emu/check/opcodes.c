/* Opcodes that the chip does not have, and the other chip that they are meant for. */
#include "emu/check/shared.h"

/* Working drivers send a stray opcode or two. A driver for another chip sends at least this many, or relies on one. */
enum { OPCODES_OF_ANOTHER_DRIVER = 3 };

static bool has_seen_undefined(const checker_t *checker, unsigned opcode)
{
    return checker->run.undefined[opcode / 8] >> opcode % 8 & 1;
}

void note_undefined(checker_t *checker, uint8_t opcode)
{
    if (!checker->run.first_undefined.has_come)
        checker->run.first_undefined = occasion_now(checker);
    checker->run.undefined[opcode / 8] |= (uint8_t)(1U << opcode % 8);
}

/* The other chip that has the most of the undefined opcodes seen. It must have `opcode`, unless that is negative. */
static const controller_t *likely_controller(const checker_t *checker, int opcode)
{
    uint8_t seen[256];
    unsigned seen_count = 0, most = 0;
    for (unsigned byte = 0; byte < 256; byte++)
        if (!checker->run.undefined[byte / 8])
            byte += 7;
        else if (has_seen_undefined(checker, byte))
            seen[seen_count++] = (uint8_t)byte;
    const controller_t *best = NULL, *other;
    for (size_t i = 0; (other = controller_at(i)); i++) {
        const command_t *row = opcode < 0 ? NULL : command_find(other, (uint8_t)opcode);
        if (opcode >= 0 && (!row || row->action == ACTION_RESERVED))
            continue;
        unsigned count = 0;
        for (unsigned n = 0; n < seen_count; n++)
            count += command_find(other, seen[n]) != NULL;
        if (count > most) {
            most = count;
            best = other;
        }
    }
    return best;
}

void check_undefined(checker_t *checker, uint8_t opcode)
{
    const controller_t *controller = controller_of(checker);
    about_t about = {RULE_UNDEFINED, opcode, .as = controller_tolerates(controller, opcode) ? AS_NOTE : AS_WARNING};
    note_undefined(checker, opcode);
    if (is_repeat(checker, &about))
        return;
    const controller_t *owner = likely_controller(checker, opcode);
    const command_t *meant = owner ? command_find(owner, opcode) : NULL;
    edit_t edit = {.kind = EDIT_BYTES, .at = moment_now(checker), .removed = 1U + (meant ? meant->params : 0)};
    about.edit = &edit;
    if (!meant) {
        report_anew(checker, &about,
                    "%02X is not a command of the %s, or of any other chip that oledemu knows.\n"
                    "Check that the command before it has the right number of parameters, and that D/C# has the right "
                    "level.",
                    opcode, controller->name);
        return;
    }
    report_anew(checker, &about,
                "%02X is not a command of the %s. It is the %s's \"%s\".%s\nLeave the command out%s, or use a driver "
                "for the %s.",
                opcode, controller->name, owner->name, meant->name,
                meant->params ? " The bytes after it are run as commands." : "",
                meant->params ? " with its parameters" : "", controller->name);
}

void diagnose_driver(checker_t *checker)
{
    const controller_t *controller = controller_of(checker);
    const whole_run_t *run = &checker->run;
    const controller_t *meant = run->first_undefined.has_come ? likely_controller(checker, -1) : NULL;
    if (!meant || has_finding(checker, RULE_CONTROL_BYTE) || has_finding(checker, RULE_PARTIAL_BYTE) ||
        run->pixel_like_commands > 100 + run->data)
        return;
    uint8_t listed[8];
    unsigned count = 0, untolerated = 0;
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        if (!has_seen_undefined(checker, opcode) || !command_find(meant, (uint8_t)opcode))
            continue;
        untolerated += !controller_tolerates(controller, (uint8_t)opcode);
        if (count < sizeof listed)
            listed[count++] = (uint8_t)opcode;
    }
    const command_t *page_window = command_for(meant, REG_PAGE_START);
    bool lacks_windows =
        !command_for(controller, REG_PAGE_START) && page_window && has_seen_undefined(checker, page_window->opcode);
    if (untolerated < OPCODES_OF_ANOTHER_DRIVER && !lacks_windows)
        return;
    report(checker, ABOUT(RULE_WRONG_DRIVER, .at = &run->first_undefined.at),
           "This is an %s driver: it sends %s, which the %s does not have.%s\nUse a driver for the %s.%s", meant->name,
           hex_words(listed, count).text, controller->name,
           lacks_windows ? " This chip has no address window, and it never moves to the next page by itself." : "",
           controller->name, lacks_windows ? " It sets the page and the column before each page of pixels." : "");
}
