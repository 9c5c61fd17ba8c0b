#include "frontend/input/code/interpreter.h"

/* With no unit in its name, a delay is in milliseconds, as Arduino's and STM32's are. But sleep() is in seconds, and
 * so is any wait for a fraction. */
static ps_t usual_unit_ps(const call_t *call, value_t count)
{
    return !strcmp(call->name->text, "sleep") || (count.kind == VALUE_REAL && !strcmp(call->name->text, "wait"))
               ? PS_S
               : PS_MS;
}

bool call_delay(interpreter_t *interpreter, const call_t *call)
{
    const char *name = call->name->text;
    bool has_count = false;
    if (!(call->name->words & WORD_DELAY) || call->words & WORD_HARMLESS)
        return false;
    ps_t unit_ps = name_unit_ps(name, &has_count);
    if (!unit_ps && !strcasestr(name, "delay") &&
        (call->words & (WORD_DISPLAY | WORD_OTHER_VERB | WORD_I2C | WORD_SPI) || call->count != 1))
        return false; /* oled.sleep(true), wait_until_ready() */
    if ((!call->count && !has_count) || strcasestr(name, "cycle") || strcasestr(name, "loop")) {
        program_warn(interpreter->program, call->line, "the length of %.60s() is unknown, so this delay is left out",
                     name);
        return true;
    }
    value_t count = call->count ? call->arguments[call->count - 1].value : integer(1);
    send_wait(interpreter, call->line, count, unit_ps ? unit_ps : usual_unit_ps(call, count));
    return true;
}
