/* Picks the bytes out of a writer's arguments, among handles, flags, lengths and timeouts. */
#ifndef OLEDEMU_CODE_ARGUMENTS_H
#define OLEDEMU_CODE_ARGUMENTS_H

#include "frontend/input/code/interpreter.h"

void drop_first(call_t *call);
bool is_integer(const value_t *value, int64_t number);

/* The OLED_CMD of WR_Byte(0xAE, OLED_CMD). An undefined name is one only if it says little else. */
bool is_flag(const argument_t *argument);
call_t without_handles(call_t call);
const argument_t *find_flag(const call_t *call);

/* `end` is that of the call's arguments. */
bool is_buffer(const argument_t *argument, const argument_t *end);
bool starts_with_buffer(const call_t *call);

/* Numbers up to the first array, and that array as far as its length says. What comes after is a timeout or the like.
 */
value_t payload_of(interpreter_t *interpreter, const call_t *call, bool drops_constants);

/* A call that starts with an opcode may also have a count of its parameters, or zeros where there are none. */
value_t without_padding(interpreter_t *interpreter, const call_t *call, value_t payload);

#endif
