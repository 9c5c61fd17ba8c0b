/* What happened on the bus, as a list for people: commands by name, their fields in words, RAM writes folded. */
#ifndef OLEDEMU_LISTING_H
#define OLEDEMU_LISTING_H

#include "emu/inspect.h"

typedef enum { ENTRY_COMMAND, ENTRY_UNDEFINED, ENTRY_IGNORED, ENTRY_WRITE, ENTRY_READ, ENTRY_OTHER } entry_kind_t;

typedef struct {
    entry_kind_t kind;
    moment_t at;        /* of its first byte; ENTRY_OTHER has no byte of its own, and comes after this one */
    uint64_t last_byte; /* the byte_index of its last */
    char bytes[48];     /* in hex, cut short with "..." */
    char name[40];
    char detail[200];
} entry_t;

typedef void (*entry_fn)(void *context, const entry_t *entry);

typedef struct {
    oledemu_t *oled;
    entry_fn emit;
    void *context;

    /* The entry that later bytes may still join. */
    enum { FOLD_NONE, FOLD_BYTES, FOLD_TRANSFER, FOLD_PROBES } fold;
    entry_t open;
    uint8_t first[8];
    uint64_t count, probes;
    bool dc, is_uniform;
    unsigned page, column, address, first_address;
    ps_t last_ps;

    /* The I2C transfer under way. */
    moment_t start;
    unsigned called;
    bool is_elsewhere, is_read, is_empty;
} listing_t;

/* The caller passes what it observes on to the two functions, which fit observer_t with the listing as context. */
void listing_init(listing_t *listing, oledemu_t *oled, entry_fn emit, void *context);
void listing_seen(void *context, const seen_t *seen);
void listing_traffic(void *context, const event_t *event);

/* Emits the entry that is still open. */
void listing_flush(listing_t *listing);

#endif
