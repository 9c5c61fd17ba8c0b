#include "frontend/fix/clearing.h"

#include "frontend/session/test_card.h"

#include <string.h>

typedef struct {
    oledemu_t *oled;
    event_queue_t writes;
    bool is_short; /* of memory */
} clearing_t;

static void add_write(void *context, const event_t *event)
{
    clearing_t *clearing = context;
    clearing->is_short |= !event_queue_add(&clearing->writes, event);
    instance_apply(clearing->oled, event, NULL);
}

static void add_command(clearing_t *clearing, const settings_t *settings, const command_t *command)
{
    command_bytes_t sent = settings_encode_command(settings, command);
    add_write(clearing, &(event_t){EVENT_WRITE, .bytes = sent.bytes, .count = 1});
    if (sent.count > 1)
        add_write(clearing, &(event_t){EVENT_WRITE, .value = inspect_chip(clearing->oled)->params_are_data,
                                       .bytes = sent.bytes + 1, .count = sent.count - 1U});
}

/* The host's next bytes must land where they did before. */
static void restore_pointer(clearing_t *clearing, const settings_t *settings)
{
    const controller_t *chip = inspect_chip(clearing->oled);
    action_t action = settings->reg[REG_ADDRESSING] < ADDRESS_PAGE ? ACTION_WINDOW : ACTION_POINTER;
    const command_t *command;
    for (size_t i = 0; (command = command_at(chip, i)); i++)
        if (command->action == action && command_is_in_force(chip, command))
            add_command(clearing, settings, command);
    if (chip->ram_needs_command)
        add_command(clearing, settings, command_doing(chip, ACTION_WRITE_RAM));
}

/* Where the host's own window is just the glass, the zeros alone are enough. */
void splice_clearing(change_t *change, const sent_byte_t *byte, oledemu_t *oled)
{
    static const uint8_t dark[MAX_PIXELS];
    clearing_t clearing = {.oled = oled};
    settings_t before = *inspect_settings(oled);
    picture_send(oled, dark, add_write, &clearing);
    bool is_as_before = memcmp(before.reg, inspect_settings(oled)->reg, sizeof before.reg) == 0;
    const event_t *writes = clearing.writes.events;
    size_t skipped = 0;
    if (!is_as_before)
        restore_pointer(&clearing, &before);
    else if (before.reg[REG_ADDRESSING] < ADDRESS_PAGE && !before.reg[REG_SCROLLING] &&
             !inspect_chip(oled)->params_are_data)
        while (skipped < clearing.writes.count && !writes[skipped].value)
            skipped++;
    splice_writes(change, byte, true, clearing.writes.events + skipped, clearing.writes.count - skipped);
    change->is_broken |= clearing.is_short;
    event_queue_clear(&clearing.writes);
}
