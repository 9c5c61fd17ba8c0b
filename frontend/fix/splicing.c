#include "frontend/fix/splicing.h"

static bool opens_transfer(const sent_byte_t *byte)
{
    return byte->framing.is_transfer && byte->framing.payload_count == 1;
}

static bool has_own_control(const sent_byte_t *byte)
{
    return byte->framing.is_transfer && byte->framing.control & I2C_CONTROL_ONE_BYTE;
}

static bool share_transfer(const sent_byte_t *one, const sent_byte_t *other)
{
    return one->framing.is_transfer && other->framing.is_transfer &&
           one->framing.start_step == other->framing.start_step;
}

static uint64_t first_own_step(const sent_byte_t *byte)
{
    return has_own_control(byte) ? byte->framing.control_step : byte->step;
}

uint64_t step_before(const sent_byte_t *byte)
{
    return opens_transfer(byte) ? byte->framing.start_step : first_own_step(byte);
}

static void insert_sent(change_t *change, const sent_byte_t *beside, const uint8_t *bytes, size_t count)
{
    change_insert(change, (event_t){EVENT_I2C_SEND, beside->at.line, .bytes = bytes, .count = count});
}

static void insert_stop(change_t *change, const sent_byte_t *beside)
{
    change_insert(change, (event_t){.kind = EVENT_I2C_STOP, .line = beside->at.line});
}

static void insert_start(change_t *change, const sent_byte_t *beside, bool is_data)
{
    change_insert(change, (event_t){EVENT_I2C_START, beside->at.line, .value = beside->framing.address});
    insert_sent(change, beside, &(uint8_t){is_data ? I2C_CONTROL_DATA : 0}, 1);
}

static void insert_plain(change_t *change, const sent_byte_t *beside, bool is_after, const event_t *writes,
                         size_t count)
{
    for (size_t i = 0; i < count; i++) {
        event_t write = writes[i];
        write.line = beside->at.line;
        write.continued = i ? write.value == writes[i - 1].value : is_after && write.value == beside->is_data;
        change_insert(change, write);
    }
}

static void insert_with_own_controls(change_t *change, const sent_byte_t *beside, const event_t *writes, size_t count)
{
    for (const event_t *write = writes; write < writes + count; write++) {
        uint8_t control = I2C_CONTROL_ONE_BYTE | (write->value ? I2C_CONTROL_DATA : 0);
        for (size_t i = 0; i < write->count; i++)
            insert_sent(change, beside, (const uint8_t[]){control, write->bytes[i]}, 2);
    }
}

/* A control byte holds to the end of its transfer, so bytes of the other kind need a transfer of their own. */
static void insert_in_transfers(change_t *change, const sent_byte_t *beside, bool is_after, const event_t *writes,
                                size_t count)
{
    bool is_inside = is_after || !opens_transfer(beside), is_data = is_inside ? beside->is_data : writes->value;
    if (!is_inside)
        insert_start(change, beside, is_data);
    for (const event_t *write = writes; write < writes + count; write++) {
        if (write->value != is_data) {
            is_data = write->value;
            insert_stop(change, beside);
            insert_start(change, beside, is_data);
        }
        insert_sent(change, beside, write->bytes, write->count);
    }
    bool must_resume = is_inside && is_data != beside->is_data && (!is_after || share_transfer(beside, beside + 1));
    if (must_resume || !is_inside)
        insert_stop(change, beside);
    if (must_resume)
        insert_start(change, beside, beside->is_data);
}

void splice_writes(change_t *change, const sent_byte_t *byte, bool is_after, const event_t *writes, size_t count)
{
    if (!count)
        return;
    change_splice(change, is_after ? byte->step + 1 : step_before(byte), 0, is_after);
    if (!byte->framing.is_transfer)
        insert_plain(change, byte, is_after, writes, count);
    else if (has_own_control(byte) && (is_after || !opens_transfer(byte)))
        insert_with_own_controls(change, byte, writes, count);
    else
        insert_in_transfers(change, byte, is_after, writes, count);
}

static void replace_byte(change_t *change, const sent_byte_t *byte, uint8_t value)
{
    change_splice(change, byte->step, 1, false);
    if (byte->framing.is_transfer)
        insert_sent(change, byte, &value, 1);
    else
        change_insert(change, (event_t){EVENT_WRITE, byte->at.line, .value = byte->is_data,
                                        .continued = byte->continued, .bytes = &value, .count = 1});
}

/* A transfer that would be left empty goes too. */
static void remove_bytes(change_t *change, const sent_byte_t *byte, const sent_byte_t *end)
{
    for (; byte < end; byte++) {
        const sent_byte_t *last = byte;
        while (opens_transfer(byte) && last < end && share_transfer(last, last + 1))
            last++;
        bool is_whole = opens_transfer(byte) && last < end;
        uint64_t step = is_whole ? byte->framing.start_step : first_own_step(byte);
        byte = is_whole ? last : byte;
        change_splice(change, step, byte->step + 1 - step, false);
    }
}

static bool is_data_in(const edit_t *edit, unsigned index)
{
    return edit->data_mask >> index & 1;
}

static bool is_same(const sent_byte_t *byte, const edit_t *edit, unsigned index)
{
    return byte->value == edit->bytes[index] && byte->is_data == is_data_in(edit, index);
}

void splice_edit(change_t *change, const sent_byte_t *first, const edit_t *edit, bool follows_previous)
{
    const sent_byte_t *byte = first, *end = first + edit->removed;
    unsigned index = 0, count = edit->count;
    for (; byte < end && index < count && is_same(byte, edit, index); byte++)
        index++;
    for (; byte < end && index < count && is_same(end - 1, edit, count - 1); end--)
        count--;
    for (; byte < end && index < count && byte->is_data == is_data_in(edit, index); byte++, index++)
        if (!is_same(byte, edit, index))
            replace_byte(change, byte, edit->bytes[index]);

    event_t writes[MAX_EDIT_BYTES];
    for (unsigned i = index; i < count; i++)
        writes[i - index] = (event_t){EVENT_WRITE, .value = is_data_in(edit, i), .bytes = &edit->bytes[i], .count = 1};
    bool is_after = byte == end && (byte > first || (follows_previous && byte[-1].is_real));
    splice_writes(change, is_after ? byte - 1 : byte, is_after, writes, count - index);
    remove_bytes(change, byte, end);
}
