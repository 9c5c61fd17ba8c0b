/* Writes to RES# and D/C#, known by the name of the pin. The other pins play no part in what is sent. */
#include "frontend/input/code/interpreter.h"

#define PIN_WORDS (WORD_RESET | WORD_DC | WORD_OTHER_PIN)

static bool is_level(value_t value)
{
    return value.kind == VALUE_INTEGER && value.type != TYPE_NONE && (value.integer == 0 || value.integer == 1);
}

static void drive(interpreter_t *interpreter, uint32_t line, name_words_t pin, value_t level)
{
    if (!(pin & (WORD_RESET | WORD_DC)))
        return;
    if (level.kind == VALUE_UNKNOWN) {
        send_gap(interpreter, line, level,
                 pin & WORD_DC ? "this write to D/C# is left out" : "this write to RES# is left out");
    } else if (pin & WORD_DC) {
        interpreter->wires.dc_writes++;
        interpreter->wires.dc_is_high = truth_of(level);
    } else {
        program_step(interpreter->program, (step_t){STEP_RESET, line, .value = truth_of(level)});
    }
}

/* OLED_RES_Clr(), rst.value(1), self.dc(0) */
static bool call_named_pin(interpreter_t *interpreter, const call_t *call)
{
    name_words_t words = call->words;
    bool is_routine =
        call->name->function &&
        !(words & (WORD_HIGH | WORD_LOW | WORD_LEVEL | WORD_WRITE | WORD_GPIO | WORD_OTHER_PIN | WORD_DC));
    if (!(words & PIN_WORDS) || call->count > 1 || words & (WORD_COMMAND | WORD_DATA) || is_routine)
        return false;
    if (!call->count) {
        if (words & (WORD_HIGH | WORD_LOW))
            drive(interpreter, call->line, words, integer(!(words & WORD_LOW)));
        return words & (WORD_HIGH | WORD_LOW | WORD_OTHER_PIN);
    }
    value_t level = call->arguments[0].value;
    if (!is_level(level) && !(level.kind == VALUE_UNKNOWN && words & (WORD_LEVEL | WORD_WRITE | WORD_OTHER_PIN)))
        return false;
    drive(interpreter, call->line, words, level);
    return true;
}

/* digitalWrite(RST, LOW), GPIO_ResetBits(GPIOB, RST_PIN) */
static bool call_gpio(interpreter_t *interpreter, const call_t *call)
{
    name_words_t words = call->words, pin = 0;
    bool names_level = words & (WORD_HIGH | WORD_LOW | WORD_RESET);
    if (!(words & WORD_GPIO) || !call->count || words & (WORD_COMMAND | WORD_DATA | WORD_DISPLAY))
        return false;
    const argument_t *last = &call->arguments[call->count - 1];
    bool last_is_pin = last->node->words & PIN_WORDS &&
                       !(is_level(last->value) && call->count > 1 && words & (WORD_WRITE | WORD_LEVEL));
    bool takes_level = call->count > 1 &&
                       (words & (WORD_WRITE | WORD_LEVEL) || !names_level || (is_level(last->value) && !last_is_pin));
    if (!takes_level && !names_level)
        return false;
    for (size_t i = 0; i < call->count - takes_level; i++)
        pin |= call->arguments[i].node->words;
    if (!pin)
        program_warn(interpreter->program, call->line, "this pin has no name, so it is not taken for RES# or D/C#");
    value_t level = takes_level ? last->value : integer(!(words & (WORD_LOW | WORD_RESET)));
    /* Linux and Zephyr take 1 for "active", which for RES# is low. */
    bool is_logical =
        pin & WORD_RESET && is_among(call->name->text, " gpiod_set_value gpiod_set_value_cansleep gpio_pin_set_dt ");
    drive(interpreter, call->line, pin, is_logical ? apply_unary('!', level) : level);
    return true;
}

bool call_pin(interpreter_t *interpreter, const call_t *call)
{
    if (call->words & WORD_SET_UP) /* pinMode(RST, OUTPUT), rst.init(OUT) */
        return call->words & (PIN_WORDS | WORD_GPIO) && !(call->words & WORD_DISPLAY) && !call->name->function;
    if (!strcmp(call->name->text, "Pin") || !strcmp(call->name->text, "gpio_reset_pin"))
        return true;
    bool takes_pin = call->words & WORD_GPIO && call->count && call->arguments[0].node->words & PIN_WORDS;
    return (!takes_pin && call_named_pin(interpreter, call)) || call_gpio(interpreter, call);
}

/* OLED_RES = 0, reset_pin.value = True, PORTB &= ~(1 << RST) */
bool assign_pin(interpreter_t *interpreter, const node_t *assignment, value_t value)
{
    const node_t *target = assignment->first;
    uint32_t line = target->token->line;
    int operation = assignment->operation;
    bool is_register = !(target->token->words & WORD_LOWER_CASE) && !interpreter->program->is_python;
    if (is_register && (operation == '|' || operation == '&') && assignment->second->words & (WORD_RESET | WORD_DC)) {
        bool is_direction = strstr(target->token->symbol->text, "DDR") || strstr(target->token->symbol->text, "DIR");
        drive(interpreter, line, is_direction ? 0 : assignment->second->words, integer(operation == '|'));
        return true;
    }
    bool is_property = target->kind == NODE_MEMBER && target->first && token_is(target->token, "value");
    name_words_t pin = is_property ? target->first->token->words : target->words;
    bool is_variable = target->token->symbol->state.local || target->kind == NODE_INDEX || target->kind == NODE_LIST ||
                       (!is_register && (interpreter->program->is_python || target->token->symbol->state.global ||
                                         target->token->symbol->state.attribute || target->kind == NODE_MEMBER));
    if (operation || !is_level(value) || !(pin & (WORD_RESET | WORD_DC)) || (!is_property && is_variable))
        return false;
    drive(interpreter, line, pin, value);
    return true;
}
