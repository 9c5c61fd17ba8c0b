/* Works out what a tree would send. It runs nothing: values are numbers, lists or unknown, and the only effect of a
 * call is to add steps to the program. */
#ifndef OLEDEMU_CODE_INTERPRETER_H
#define OLEDEMU_CODE_INTERPRETER_H

#include "frontend/input/code/syntax.h"

typedef enum { VALUE_UNKNOWN, VALUE_INTEGER, VALUE_REAL, VALUE_LIST } value_kind_t;

/* The elements of u8g2's sequences say what they are. */
typedef enum { TAG_NONE, TAG_COMMAND, TAG_DATA, TAG_DELAY_MS } tag_t;

typedef struct value {
    uint8_t kind;    /* value_kind_t */
    uint8_t tag;     /* tag_t */
    bool is_spliced; /* a list that stands for its elements */
    uint32_t line;   /* where it was written as an element or an argument, or 0 */
    union {
        int64_t integer;
        double real;
        struct { /* a pointer is a list with an offset */
            struct value *items;
            uint32_t count, offset;
        };
        struct { /* as in "'HEIGHT' is not defined" */
            const char *name, *cause;
        };
    };
} value_t;

typedef struct variable {
    value_t value;
    symbol_t *symbol;
    uint32_t line;
    bool is_byte;
    const struct frame *frame;
    struct variable *shadowed, *next_in_frame;
} variable_t;

typedef struct frame {
    function_t *function;
    variable_t *variables;
    value_t result;
} frame_t;

typedef struct {
    program_t *program;
    frame_t *frame;     /* NULL outside any function */
    symbol_t *writer;   /* a function whose name says nothing, taken to send commands */
    symbol_t *instance; /* the Python class last made */
    bool is_in_directive, has_halted;
    struct wires {
        bool dc_is_driven, dc_is_high;
        enum { I2C_IDLE, I2C_AWAITS_ADDRESS, I2C_OPEN } i2c;
        size_t bytes, commands; /* sent so far; whatever goes to the display over I2C counts as commands */
        bool i2c_is_for_display, i2c_awaits_control;
        struct number_flag { /* the 0 of WR_Byte(0xAE, 0) */
            const symbol_t *writer;
            size_t index;
            int64_t for_command;
        } flag;
        size_t after_opcode;      /* the count of steps just after an opcode that awaits its one parameter */
        unsigned owed_parameters; /* by the last opcode of a list */
    } wires;
} interpreter_t;

typedef struct {
    value_t value;
    const node_t *node;
} argument_t;

typedef struct {
    symbol_t *name;
    name_words_t words; /* of the name, and of the object that it is a member of */
    uint32_t line;
    argument_t *arguments;
    size_t count;
} call_t;

/* ---- values.c ---- */

/* The cause of what a writer gives back. Code that tests it is handling errors, which there are none of. */
extern const char cause_is_status[];

/* A name from the code goes in quotes, and a description such as "a list" does not. */
typedef struct {
    char text[64];
} quoted_t;
quoted_t quoted(const char *name);

value_t unknown(const char *name, const char *cause);
value_t integer(int64_t number);
value_t new_list(interpreter_t *interpreter, uint32_t line, int64_t count);
size_t length_of(value_t list);
value_t *item_of(value_t list, int64_t index); /* NULL outside it */
bool is_number(value_t value);
double real_of(value_t number);
bool truth_of(value_t known);
value_t apply_unary(int operation, value_t operand);
value_t apply_binary(interpreter_t *interpreter, const node_t *node, value_t left, value_t right);

/* ---- evaluate.c ---- */

value_t evaluate(interpreter_t *interpreter, const node_t *node);
variable_t *declare(interpreter_t *interpreter, const token_t *name, value_t value);
void assign(interpreter_t *interpreter, const node_t *target, value_t value);

/* What cannot be worked out is false, with a warning; but for a writer's status in an error check. */
bool holds(interpreter_t *interpreter, const node_t *condition, bool may_be_error_check);
bool directive_holds(program_t *program, const node_t *condition);

/* ---- well_known.c ---- */

/* The value of a name that the file does not define, or an unknown one. */
value_t well_known(const interpreter_t *interpreter, const char *name);
value_t panel_size(program_t *program, const symbol_t *name, value_t otherwise);

/* ---- execute.c ---- */

typedef enum { FLOW_ON, FLOW_CONTINUE, FLOW_BREAK, FLOW_RETURN } flow_t;
flow_t execute(interpreter_t *interpreter, const node_t *node);

/* ---- calls.c and builtins.c ---- */

value_t evaluate_call(interpreter_t *interpreter, const node_t *node);
value_t run_function(interpreter_t *interpreter, function_t *function, const call_t *call);
function_t *find_constructor(interpreter_t *interpreter, const symbol_t *class_name);
bool call_builtin(interpreter_t *interpreter, const node_t *node, const call_t *call, value_t *result);

/* ---- pins.c, delays.c and writers.c. Each gives false, and does nothing, for what is not of its kind ---- */

bool call_pin(interpreter_t *interpreter, const call_t *call);
bool assign_pin(interpreter_t *interpreter, const node_t *assignment, value_t value);
bool call_delay(interpreter_t *interpreter, const call_t *call);
bool call_i2c_condition(interpreter_t *interpreter, const call_t *call);

/* Whether the name or a flag among the arguments says if it sends commands or data. */
bool is_plain_writer(const call_t *call);
bool call_writer(interpreter_t *interpreter, call_t call);

/* ---- send.c ---- */

void send_value(interpreter_t *interpreter, step_kind_t kind, uint32_t line, value_t value);
void send_wait(interpreter_t *interpreter, uint32_t line, value_t count, ps_t unit_ps);
void send_i2c_start(interpreter_t *interpreter, uint32_t line, unsigned address);
void send_i2c_stop(interpreter_t *interpreter, uint32_t line);

/* Opcodes and parameters together. A chip that takes parameters as data tells them apart by its table. */
void send_commands(interpreter_t *interpreter, uint32_t line, value_t list);

/* Bytes that no call gives a meaning to: commands, unless they have the shape of I2C or of a known table. */
void send_sequence(interpreter_t *interpreter, uint32_t line, value_t list);

/* A control byte and what follows it, as commands and data. */
void send_controlled(interpreter_t *interpreter, uint32_t line, value_t list);

/* Whether it does on every controller that has it. */
bool takes_one_parameter(int64_t opcode);

bool is_control_byte(const value_t *value);
bool is_display_address(const value_t *value);

#endif
