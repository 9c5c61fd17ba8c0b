/* What a text sends, as a list that leaves out how it is sent. Two texts agree if their lists do. */
#ifndef OLEDEMU_FIX_SENT_H
#define OLEDEMU_FIX_SENT_H

#include "frontend/fix/change.h"

enum { MAX_SENT = 1 << 20 };

typedef enum { SENT_COMMAND, SENT_DATA, SENT_SIGNAL } sent_kind_t;

typedef enum { PLAN_KEEP, PLAN_ADD, PLAN_REMOVE } plan_t;

typedef struct {
    uint8_t kind;    /* a sent_kind_t. A signal is a move of a reset pin or of a rail */
    uint8_t value;   /* of the byte */
    uint8_t address; /* of its I2C transfer, or 0 */
    uint8_t plan;    /* a plan_t */
    bool is_opcode;  /* this is known only in a plan */
    uint32_t line, step;
    uint32_t wait_line; /* of the last wait since the item before, or 0 */
    ps_t wait_ps;
} sent_t;

typedef struct {
    sent_t *items;
    size_t count, room;
} sent_list_t;

/* Both give false if the list would be too long. They reuse the list's memory. */
bool sent_list_fill(sent_list_t *list, version_t version);

/* A plan lists what the version sends before its last change and after it, and marks what differs. What is added comes
 * before what it replaces. It gives false too if the change makes a control byte into a command or data. */
bool sent_list_plan(sent_list_t *plan, version_t version, const controller_t *chip);

void sent_list_free(sent_list_t *list);

static inline bool is_same_sent(const sent_t *one, const sent_t *other)
{
    return one->kind == other->kind && one->value == other->value;
}

#endif
