/* Conditions that cannot be worked out. Each way is tried and undone, and what the ways would do decides how much the
 * doubt matters. Most such conditions check for errors or choose a bus, and cost nothing. */
#include "frontend/input/code/interpreter.h"

/* A way that sends this many bytes of settings is the init, and not an option. */
enum { MOST_NESTED_TRIALS = 5, INIT_BYTES = 10 };

typedef struct {
    wires_t wires; /* after it */
    size_t settings;
    bool sends, leaves, works_pins; /* a delay counts as working the pins */
    bool matters;                   /* it may change a setting */
    bool sends_only_parameters;
    change_t *changes; /* each has the value that the trial left */
} trial_t;

static bool is_same(const value_t *left, const value_t *right)
{
    if (left->kind != right->kind)
        return false;
    if (left->kind == VALUE_LIST)
        return left->items == right->items && left->offset == right->offset && left->count == right->count;
    return left->kind == VALUE_UNKNOWN ? left->name == right->name && left->bits == right->bits
                                       : real_of(*left) == real_of(*right);
}

static trial_t try_part(interpreter_t *interpreter, const node_t *part)
{
    program_t *program = interpreter->program;
    const interpreter_t before = *interpreter;
    size_t step_count = program->step_count;
    if (part && interpreter->trial_depth == MOST_NESTED_TRIALS)
        return (trial_t){before.wires, .matters = true};
    interpreter->trial_depth++;
    interpreter->changes = NULL;
    trial_t trial = {.leaves = execute(interpreter, part) != FLOW_ON};
    const wires_t *old = &before.wires, *new = &interpreter->wires;
    trial.wires = *new;
    trial.settings = new->settings - old->settings;
    trial.matters = trial.settings || new->gaps != old->gaps;
    trial.sends = new->bytes != old->bytes || new->unknowns != old->unknowns || new->i2c != old->i2c;
    trial.sends_only_parameters =
        new->parameters != old->parameters &&new->opcodes == old->opcodes &&new->gaps == old->gaps;
    trial.works_pins = new->dc_is_high != old->dc_is_high || new->dc_writes != old->dc_writes;
    for (size_t i = step_count; i < program->step_count; i++)
        trial.works_pins |= program->steps[i].kind == STEP_RESET || program->steps[i].kind == STEP_WAIT;
    trial.changes = interpreter->changes;
    for (change_t *change = trial.changes; change; change = change->older) {
        value_t left = *change->place;
        *change->place = change->before;
        change->before = left;
    }
    program->step_count = step_count;
    *interpreter = before;
    return trial;
}

/* What the trial left in that place. A long trial is not searched. */
static const value_t *left_by(const trial_t *trial, const value_t *place)
{
    size_t count = 0;
    for (const change_t *change = trial->changes; change; change = change->older)
        if (change->place == place || ++count > LIMIT_NESTING)
            return change->place == place ? &change->before : NULL;
    return place;
}

/* What a way would have changed is unknown from here on, unless the other way leaves the same. */
static void forget_changes(interpreter_t *interpreter, const trial_t *trial, const trial_t *other, value_t cause)
{
    for (const change_t *change = trial->changes; change; change = change->older) {
        const value_t *own = left_by(trial, change->place), *others = left_by(other, change->place);
        program_work(interpreter->program, 0, 2);
        own = own ? own : &change->before;
        store(interpreter, change->place, others && is_same(own, others) ? *own : unknown(cause.name, cause.cause));
    }
}

void skip_unknown(interpreter_t *interpreter, const node_t *part, uint32_t line, value_t cause, const char *result)
{
    trial_t trial = try_part(interpreter, part);
    if (cause.cause == cause_is_status && !trial.wires.gaps) /* a loop that waits or retries */
        return;
    forget_changes(interpreter, &trial, &(trial_t){.changes = NULL}, cause);
    if (trial.matters) {
        send_gap(interpreter, line, cause, result);
    } else if (trial.sends) {
        interpreter->wires.unknowns++;
        program_warn(interpreter->program, line, "%s %s, so %s", quoted(cause.name).text, cause.cause, result);
    }
}

static bool is_idle(const trial_t *trial)
{
    return !trial->sends && !trial->matters;
}

/* Such as `if (rows == 64) send(0x3F); else send(0x1F);`. One way or another, the command gets its parameter. */
static bool chooses_parameter(interpreter_t *interpreter, uint32_t line, const trial_t *yes, const trial_t *no,
                              value_t cause)
{
    if (!yes->sends_only_parameters ||
        (!is_idle(no) && (!no->sends_only_parameters || no->wires.parameters != yes->wires.parameters)))
        return false;
    step_kind_t kind = interpreter->program->chip->params_are_data ? STEP_DATA : STEP_COMMAND;
    for (size_t count = yes->wires.parameters - interpreter->wires.parameters; count; count--)
        send_value(interpreter, interpreter->wires.i2c == I2C_OPEN ? STEP_I2C_BYTE : kind, line,
                   unknown(cause.name, cause.cause));
    return true;
}

static bool prefers_yes(const trial_t *yes, const trial_t *no, bool is_status)
{
    if (is_idle(yes) && is_idle(no))
        return yes->works_pins && !no->works_pins;
    if (yes->wires.gaps != no->wires.gaps && yes->sends && no->sends)
        return yes->wires.gaps < no->wires.gaps;
    return (is_status && is_idle(no)) || yes->settings >= no->settings + INIT_BYTES || (!yes->matters && is_idle(no));
}

flow_t execute_either(interpreter_t *interpreter, const node_t *node, value_t condition)
{
    uint32_t line = node->token->line;
    trial_t yes = try_part(interpreter, node->second), no = try_part(interpreter, node->third);
    bool is_status = condition.cause == cause_is_status;
    bool yes_gives_up = yes.leaves && !no.leaves && (is_idle(&yes) || (is_status && !yes.settings));
    if (yes_gives_up || (no.leaves && !yes.leaves && is_idle(&no)))
        return execute(interpreter, yes_gives_up ? node->third : node->second);

    bool send_alike = yes.wires.hash == no.wires.hash && yes.settings == no.settings &&
                      yes.wires.gaps == interpreter->wires.gaps && no.wires.gaps == interpreter->wires.gaps;
    bool are_idle = is_idle(&yes) && is_idle(&no), takes_yes = prefers_yes(&yes, &no, is_status);
    if (!are_idle && (send_alike || !chooses_parameter(interpreter, line, &yes, &no, condition))) {
        bool follows_success = is_status && takes_yes && is_idle(&no);
        if ((yes.matters || no.matters) && !send_alike && !follows_success)
            send_gap(interpreter, line, condition,
                     takes_yes ? "this condition is taken as true" : "this condition is taken as false");
        return execute(interpreter, takes_yes ? node->second : node->third);
    }
    if (are_idle && yes.wires.dc_is_high != no.wires.dc_is_high && yes.works_pins && no.works_pins)
        send_gap(interpreter, line, condition, "the level of D/C# is unknown");
    if (are_idle && (takes_yes ? yes : no).works_pins)
        return execute(interpreter, takes_yes ? node->second : node->third);
    forget_changes(interpreter, &yes, &no, condition);
    forget_changes(interpreter, &no, &yes, condition);
    return yes.leaves && no.leaves ? FLOW_RETURN : FLOW_ON;
}
