/* The rules of I2C: control bytes, reads, acknowledges, and the addresses that the host calls. */
#include "emu/check/shared.h"

/* A host that calls this many addresses is scanning the bus. */
enum { SCAN_ADDRESSES = 16 };

void check_i2c_address(checker_t *checker, uint8_t address, bool is_strapped_by_dc)
{
    checker->run.i2c.address = address;
    checker->run.i2c.is_strapped_by_dc = is_strapped_by_dc;
}

void check_i2c_call(checker_t *checker, uint8_t address, bool has_payload)
{
    checker->run.i2c.called[address] |= has_payload ? ADDRESS_WRITTEN : ADDRESS_CALLED;
}

void check_i2c_control(checker_t *checker, uint8_t control, bool is_first)
{
    if (!(control & I2C_CONTROL_ZEROS))
        return;
    moment_t at = next_byte(checker);
    checker->since_reset.has_lost_bytes = true;
    if (is_first && checker->run.i2c.last_was_lone_control)
        report(checker, ABOUT(RULE_CONTROL_ALONE, .at = &at),
               "A control byte was sent in a transfer of its own, so the next transfer's %02X is taken as a control "
               "byte too.\nSend the control byte and its payload in one transfer, with no STOP between them.",
               control);
    else if (is_first)
        report(checker, ABOUT(RULE_CONTROL_BYTE, .at = &at),
               "A transfer begins with %02X, which is not a control byte.\n"
               "Begin each transfer with 00 for commands, or with 40 for pixels.",
               control);
    else
        report(checker, ABOUT(RULE_CONTROL_BYTE, .at = &at),
               "%02X is taken as a control byte, because a control byte with bit 7 set covers only one byte.\n"
               "Use 00 or 40 before a run of bytes, or put 80 or C0 before each byte.",
               control);
}

void check_i2c_write_ends(checker_t *checker, uint64_t count, uint8_t last_control)
{
    i2c_memory_t *i2c = &checker->run.i2c;
    i2c->last_was_lone_control = count == 1 && !(last_control & I2C_CONTROL_ZEROS);
    i2c->longest_transfer = count > i2c->longest_transfer ? count : i2c->longest_transfer;
}

/* A driver that is about to read sends a control byte alone. */
void check_i2c_read_begins(checker_t *checker)
{
    checker->run.i2c.last_was_lone_control = false;
}

void check_i2c_status_read(checker_t *checker, bool wants_ram)
{
    if (wants_ram)
        report(checker, ABOUT(RULE_READ_UNSUPPORTED),
               "The host reads the RAM over I2C, but the %s cannot give it. It answers with its status.\n"
               "Keep a copy of the picture in the host.",
               controller_of(checker)->name);
    else
        report(checker, ABOUT(RULE_READ_UNDOCUMENTED),
               "The host reads the %s over I2C, and gets the status byte.\n"
               "Rely only on bit 6, which is set while the display is off.",
               controller_of(checker)->name);
}

void check_i2c_refused(checker_t *checker, bool has_payload)
{
    i2c_memory_t *i2c = &checker->run.i2c;
    if (!i2c->refusals++ || (has_payload && !i2c->refused_a_payload))
        i2c->first_refusal = (occasion_t){true, next_byte(checker)};
    i2c->refused_a_payload |= has_payload;
}

void check_i2c_acknowledged(checker_t *checker)
{
    checker->run.i2c.has_acknowledged = true;
}

/* A host that calls until the display answers, and then sends the init, has lost nothing. */
static void diagnose_refusals(checker_t *checker)
{
    const i2c_memory_t *i2c = &checker->run.i2c;
    const since_reset_t *memory = &checker->since_reset;
    about_t about = {RULE_NO_ACK, NO_ACK_LOST, .at = &i2c->first_refusal.at, .count = i2c->refusals};
    if (!i2c->refusals || (!i2c->refused_a_payload && memory->is_configured && memory->was_asked_on))
        return;
    if (i2c->has_acknowledged) {
        report(
            checker, &about,
            "The display did not acknowledge this transfer, but it acknowledged others. So this one did not arrive.\n"
            "Wait longer after power-up or reset before the init, and send a transfer again if it is not "
            "acknowledged.");
        return;
    }
    about.detail = i2c->refused_a_payload ? NO_ACK_UNWIRED : NO_ACK_LOST;
    report(checker, &about,
           "Nothing on the real bus acknowledged the display's address, and the host %s.\n"
           "If the real glass is dark, check the address strap, the pull-ups, RES#, and that D2 is joined to SDA.",
           i2c->refused_a_payload ? "went on writing" : "gave up");
}

typedef struct {
    unsigned called, written; /* how many addresses, without the touch controller's */
    int mistaken;             /* an address that is the display's in the wrong form, or -1 */
    int last;
    words_t list;
} calls_t;

static bool is_mistaken_form(unsigned address)
{
    return address >> 2 == I2C_DISPLAY_ADDRESS >> 1 || address == I2C_DISPLAY_ADDRESS >> 1;
}

static calls_t survey_calls(const checker_t *checker)
{
    const uint8_t *called = checker->run.i2c.called;
    calls_t calls = {.mistaken = -1, .last = -1};
    for (unsigned address = 0; address < LENGTH(checker->run.i2c.called); address++) {
        bool is_touch = panel_of(checker)->has_touch && address == FT6336U_ADDRESS;
        calls.called += called[address] && !is_touch;
        calls.written += called[address] & ADDRESS_WRITTEN && !is_touch;
    }
    for (unsigned address = 0, listed = 0; address < LENGTH(checker->run.i2c.called); address++) {
        if (!(called[address] & (calls.called < SCAN_ADDRESSES ? ADDRESS_CALLED : ADDRESS_WRITTEN)))
            continue;
        if (is_mistaken_form(address))
            calls.mistaken = (int)address;
        if (address >> 1 == I2C_DISPLAY_ADDRESS >> 1)
            calls.last = (int)address;
        if (listed++ < 8)
            calls.list = words_of("%s%s%02X", calls.list.text, *calls.list.text ? ", " : "", address);
    }
    return calls;
}

bool has_called_on_i2c(const checker_t *checker)
{
    return survey_calls(checker).called;
}

static void report_address_form(checker_t *checker, unsigned called)
{
    bool is_halved = called < I2C_DISPLAY_ADDRESS;
    uint8_t meant = (uint8_t)(is_halved ? called << 1 : called >> 1);
    edit_t edit = {.kind = EDIT_ADDRESS, .bytes = {(uint8_t)called, meant}};
    if (is_halved)
        report(checker, ABOUT(RULE_ADDRESS_FORM, .edit = &edit),
               "The host calls address %02X, which is %02X shifted right, and nothing answers.\n"
               "This I2C library wants the 8-bit form: pass 0x%02X << 1, which is 0x%02X.",
               called, meant, meant, meant << 1);
    else
        report(checker, ABOUT(RULE_ADDRESS_FORM, .edit = &edit),
               "The host calls the 7-bit address %02X, which is %02X with the direction bit appended, and nothing "
               "answers.\nAddress the display as %02X.",
               called, meant, meant);
}

bool explain_i2c_silence(checker_t *checker)
{
    const i2c_memory_t *i2c = &checker->run.i2c;
    calls_t calls = survey_calls(checker);
    words_t own = i2c->address ? words_of("%02X", i2c->address) : words_of("3C or 3D");
    edit_t edit = {.kind = EDIT_ADDRESS, .bytes = {(uint8_t)calls.last, i2c->address}};
    bool calls_the_other = i2c->address && calls.last >= 0 && calls.last != i2c->address;
    if (!*calls.list.text && !calls.called)
        return false;
    if (calls.mistaken >= 0)
        report_address_form(checker, (unsigned)calls.mistaken);
    else if (calls.called >= SCAN_ADDRESSES && !calls.written)
        report(checker, ABOUT(RULE_NO_TRAFFIC, .as = AS_WARNING),
               "The host scans the bus, but sends the display nothing.\nSend the init to %s.", own.text);
    else if (calls_the_other && i2c->is_strapped_by_dc)
        report(checker, ABOUT(RULE_NO_TRAFFIC, .edit = &edit),
               "On I2C, the D/C# pin is SA0. It is %s, so the display answers only at %s. The host called %s.\n"
               "Address the display as %s, or hold D/C# %s.",
               i2c->address & 1 ? "high" : "low", own.text, calls.list.text, own.text,
               i2c->address & 1 ? "low" : "high");
    else
        report(
            checker,
            ABOUT(RULE_NO_TRAFFIC, .as = calls.called ? AS_ERROR : AS_WARNING, .edit = calls_the_other ? &edit : NULL),
            "There is no display traffic: nothing was sent to %s. The host called %s.\n"
            "Check the address, which the SA0 strap selects%s.",
            own.text, calls.list.text,
            checker->subject.config->bus > OLEDEMU_I2C ? ", and that the display is on this bus" : "");
    return true;
}

void diagnose_i2c(checker_t *checker)
{
    const uint8_t *called = checker->run.i2c.called;
    diagnose_refusals(checker);
    if (!panel_of(checker)->has_touch || !called[FT6336U_ADDRESS << 1] || called[FT6336U_ADDRESS] & ADDRESS_WRITTEN)
        return;
    edit_t edit = {.kind = EDIT_ADDRESS, .bytes = {FT6336U_ADDRESS << 1, FT6336U_ADDRESS}};
    if (called[FT6336U_ADDRESS << 1] & ADDRESS_WRITTEN || survey_calls(checker).called < SCAN_ADDRESSES)
        report(
            checker, ABOUT(RULE_TOUCH_ADDRESS_FORM, .edit = &edit),
            "The host calls the 7-bit address 70, which is 38 with the direction bit appended, and nothing answers.\n"
            "Address the touch controller as 38.");
}
