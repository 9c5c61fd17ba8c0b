/* Works out what a tree would send. It runs nothing: values are numbers, lists or unknown, and the only effect of a
 * call is to add steps to the program. */
#ifndef OLEDEMU_CODE_INTERPRETER_H
#define OLEDEMU_CODE_INTERPRETER_H

#include "frontend/input/code/syntax.h"

typedef enum { VALUE_UNKNOWN, VALUE_INTEGER, VALUE_REAL, VALUE_LIST } value_kind_t;

typedef enum {
    TAG_NONE,
    TAG_COMMAND, /* the elements of u8g2's sequences say what they are */
    TAG_DATA,
    TAG_DELAY_MS,
    TAG_DELAY_MARK, /* a name in a table, which says that a time follows */
    TAG_BUFFER,     /* an unknown number of unknown bytes */
} tag_t;

typedef struct value {
    uint8_t kind;    /* value_kind_t */
    uint8_t tag;     /* tag_t */
    uint8_t type;    /* type_t. In C, a place keeps its type, and converts what is stored in it */
    bool is_spliced; /* a list that stands for its elements */
    bool is_name;    /* an unknown that is only an undefined name, and perhaps some bits, as in SEG_REMAP | 1 */
    bool has_bits;
    uint8_t bits;
    uint32_t line; /* where it was written as an element or an argument, or 0 */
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
    bool is_global; /* a local that only stands for Python's `global` statement */
    const struct frame *frame;
    unsigned scope;
    struct variable *shadowed, *next_in_frame;
} variable_t;

typedef struct frame {
    function_t *function;
    variable_t *variables;
    unsigned scope; /* how many of C's blocks are open */
    value_t result;
} frame_t;

/* What has been sent so far, and what that leaves the bus and the chip waiting for. */
typedef struct {
    size_t dc_writes;
    bool dc_is_high;
    enum { I2C_IDLE, I2C_AWAITS_ADDRESS, I2C_OPEN } i2c;
    bool i2c_is_for_display, i2c_awaits_control;
    uint8_t control;
    struct number_flag { /* the 0 of WR_Byte(0xAE, 0) */
        const symbol_t *writer;
        size_t index;
        int64_t for_command;
    } flag;

    uint8_t opcode;
    unsigned owed_parameters;
    bool is_drawing;      /* the opcode only moves the pointer */
    bool follows_unknown; /* the opcode is unknown, so the next byte may be its parameter */
    uint32_t opcode_line;

    size_t bytes, commands;     /* whatever goes to the display over I2C counts as commands */
    size_t opcodes, parameters; /* among them */
    size_t settings;            /* bytes of commands that do more than move the pointer */
    size_t guesses;
    size_t gaps, unknowns; /* the second counts harmless ones too */
    uint32_t hash;         /* of the commands and data */
    bool has_u8x8;
} wires_t;

/* A value that a trial has overwritten. */
typedef struct change {
    value_t *place, before;
    struct change *older;
} change_t;

typedef struct {
    program_t *program;
    frame_t *frame;     /* NULL outside any function */
    symbol_t *writer;   /* a function whose name says nothing, taken to send commands */
    symbol_t *instance; /* the class last made */
    bool is_in_directive, takes_undefined_as_zero, has_halted;
    bool wants_value;        /* this is an element or an argument, so a call here computes and does not send */
    bool is_making_defaults; /* a constructor runs only for what it sets */
    const value_t *argument; /* for the parameters of the entry, or NULL */
    unsigned trial_depth;
    change_t *changes;
    wires_t wires;
} interpreter_t;

typedef struct {
    value_t value;
    const node_t *node;
    bool names_opcode; /* it is an undefined name, whose words are those of a command */
} argument_t;

typedef struct {
    symbol_t *name;
    name_words_t words; /* of the name, and of the object that it is a member of */
    uint32_t line;
    argument_t *arguments;
    size_t count;
    const node_t *first_node; /* of the arguments as they were written */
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
value_t boolean(bool truth);
value_t none(void);
value_t copy_of(interpreter_t *interpreter, uint32_t line, value_t list);
bool are_equal(interpreter_t *interpreter, uint32_t line, value_t left, value_t right);

/* The first unknown element, at any depth; NULL if there is none. */
const value_t *unknown_within(interpreter_t *interpreter, uint32_t line, value_t list);

/* The value of a dictionary's key, or NULL. */
value_t *look_up(interpreter_t *interpreter, uint32_t line, value_t dictionary, value_t key);

/* What a loop over it takes: the keys, if it is a dictionary. */
value_t elements_of(interpreter_t *interpreter, uint32_t line, value_t list);

unsigned size_of_type(type_t type); /* 0 if it is not known */
value_t converted(value_t value, type_t type);
value_t apply_unary(int operation, value_t operand);
value_t apply_binary(interpreter_t *interpreter, const node_t *node, value_t left, value_t right);

/* ---- variables.c ---- */

/* Every write to a variable or an element goes through this, so that a trial can be undone. */
void store(interpreter_t *interpreter, value_t *place, value_t value);

variable_t *declare(interpreter_t *interpreter, const token_t *name, value_t value);
variable_t *declare_member(interpreter_t *interpreter, const token_t *name, value_t value);

/* Ends the life of the frame's variables that are newer than `kept`. */
void drop_variables(frame_t *frame, const variable_t *kept);

void assign(interpreter_t *interpreter, const node_t *target, value_t value);

/* Where the value of an expression is kept; NULL for a name that has none, and for what is no place. */
value_t *locate(interpreter_t *interpreter, const node_t *node);

/* The bounds of a slice of a list of that length; false if they are unknown. */
bool slice_bounds(interpreter_t *interpreter, const node_t *slice, size_t length, size_t *start, size_t *end);

/* ---- evaluate.c ---- */

value_t evaluate(interpreter_t *interpreter, const node_t *node);
value_t evaluate_condition(interpreter_t *interpreter, const node_t *node);

/* Names that are not defined count as 0. If the result hangs on one, `undefined` is set to it, and else to NULL. */
bool directive_holds(program_t *program, const node_t *condition, const char **undefined);

/* ---- well_known.c ---- */

/* The value of a name that the file does not define, or an unknown one. */
value_t well_known(const interpreter_t *interpreter, const char *name);

/* Fills in a width, a height or an option that the code leaves open. Any other value is given back. */
value_t settled(interpreter_t *interpreter, const symbol_t *name, uint32_t line, value_t value);

/* 1 if the words stand for the panel's size, chip or supply; -1 if for another; else 0. */
int agreement_of(name_words_t words);

/* Whether a default is a size that is not the panel's. If so, it warns that the panel's is used. */
bool yields_to_panel(program_t *program, const token_t *name, int64_t size);

/* The value of a default, or an unknown one if it is for another panel. */
value_t default_for_panel(interpreter_t *interpreter, const token_t *name, const node_t *node, value_t value);

/* ---- execute.c and branches.c ---- */

typedef enum { FLOW_ON, FLOW_CONTINUE, FLOW_BREAK, FLOW_RETURN } flow_t;
flow_t execute(interpreter_t *interpreter, const node_t *node);

/* `condition` is unknown, and chooses between the second and third parts of the node. */
flow_t execute_either(interpreter_t *interpreter, const node_t *node, value_t condition);

/* Leaves out a part that runs an unknown number of times. What it would set becomes unknown. */
void skip_unknown(interpreter_t *interpreter, const node_t *part, uint32_t line, value_t cause, const char *result);

/* ---- calls.c, undefined.c and builtins.c ---- */

value_t evaluate_call(interpreter_t *interpreter, const node_t *node);
value_t run_function(interpreter_t *interpreter, function_t *function, const call_t *call);
function_t *find_constructor(interpreter_t *interpreter, const symbol_t *class_name);
void make_instance(interpreter_t *interpreter, symbol_t *class_name);
bool inherits(const symbol_t *class_name, const symbol_t *base);
const node_t *object_of(const node_t *call);

value_t call_undefined(interpreter_t *interpreter, const node_t *node, const call_t *call);

bool is_named_for_drawing(const call_t *call);

/* Notes a call that may be of the command writer under a name that says nothing. */
void count_bytes(interpreter_t *interpreter, const call_t *call);

bool call_builtin(interpreter_t *interpreter, const node_t *node, const call_t *call, value_t *result);

/* ---- pins.c, delays.c, writers.c and arguments.c. Each gives false, and does nothing, for what is not of its kind
 * ---- */

bool call_pin(interpreter_t *interpreter, const call_t *call);
bool assign_pin(interpreter_t *interpreter, const node_t *assignment, value_t value);
bool call_delay(interpreter_t *interpreter, const call_t *call);
bool call_i2c_condition(interpreter_t *interpreter, const call_t *call);

/* Whether the name or a flag among the arguments says if it sends commands or data. */
bool is_plain_writer(const call_t *call);

/* Whether its name leaves no doubt about its arguments: they are a byte, a byte and a flag, or an array. */
bool has_plain_arguments(call_t call);
bool call_writer(interpreter_t *interpreter, call_t call);

/* ---- send.c ---- */

void send_value(interpreter_t *interpreter, step_kind_t kind, uint32_t line, value_t value);
void send_wait(interpreter_t *interpreter, uint32_t line, value_t count, ps_t unit_ps);
void send_i2c_start(interpreter_t *interpreter, uint32_t line, unsigned address);
void send_i2c_stop(interpreter_t *interpreter, uint32_t line);

/* Opcodes and parameters together. A chip that takes parameters as data tells them apart by its table. */
void send_commands(interpreter_t *interpreter, uint32_t line, value_t list);

/* A control byte and what follows it, as commands and data. */
void send_controlled(interpreter_t *interpreter, uint32_t line, value_t list);

/* Warns with "CAUSE, so RESULT". Something unknown may have been sent here. */
void send_gap(interpreter_t *interpreter, uint32_t line, value_t cause, const char *result);

/* Notes, with no warning, that the bytes from here on could have been read in another way. */
void note_guess(interpreter_t *interpreter, uint32_t line);

bool is_control_byte(const value_t *value);
bool is_display_address(const value_t *value);

/* ---- tables.c ---- */

/* Bytes that no call gives a meaning to: commands, unless they have the shape of I2C or of a table with counts. */
void send_sequence(interpreter_t *interpreter, uint32_t line, value_t list);

/* Gives false, and sends nothing, unless the list is a table with counts. */
bool send_counted(interpreter_t *interpreter, uint32_t line, value_t list);

/* ---- opcodes.c ---- */

typedef struct {
    int opcode;                   /* negative if the name says none */
    bool is_doubtful;             /* drivers give this name to more than one opcode */
    register_id_t open_direction; /* the remap or the scan direction, if the name does not say which way */
} named_opcode_t;

named_opcode_t opcode_named(program_t *program, const char *name, bool has_bits);

/* The byte that the comment on that line gives, or a negative number. */
int byte_in_comment(const program_t *program, uint32_t line);

/* Of a number, or of an undefined name by its words or its comment. */
named_opcode_t opcode_of(program_t *program, value_t value);

/* Negative if the value is no opcode of the chip. */
int parameter_count_of(program_t *program, value_t value);

/* Turns each open direction so that the picture is not mirrored, and is upright if both are open. */
void settle_directions(program_t *program);

#endif
