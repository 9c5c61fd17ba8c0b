/* /dev/i2c-N, on an adapter that does plain I2C with 7-bit addresses and leaves SMBus to the kernel's emulation.
 * The limits are those of drivers/i2c/i2c-dev.c and i2c-core-smbus.c. */
#include "frontend/linux/kernel.h"

#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_MESSAGE_BYTES = 8192, DEFAULT_CLOCK_HZ = 100000, PEC_POLYNOMIAL = 0x07 };

uint32_t i2c_dev_clock_hz(const kernel_t *kernel)
{
    uint32_t given_hz = kernel->live.options->config.clock_hz;
    return given_hz ? given_hz : DEFAULT_CLOCK_HZ;
}

/* START and STOP take about a clock each. */
void i2c_dev_stop(kernel_t *kernel, uint32_t clock_hz)
{
    live_i2c_stop(&kernel->live);
    live_advance(&kernel->live, kernel->live.now_ps + 2 * PS_S / clock_hz);
}

static long run_message(kernel_t *kernel, uint32_t clock_hz, struct i2c_msg *message)
{
    live_t *live = &kernel->live;
    bool read = message->flags & I2C_M_RD;
    if (!live_i2c_start(live, clock_hz, message->addr & 0x7F, read, !read && message->len))
        return -kernel->board->address_nack_errno;
    if (!read)
        return live_i2c_send(live, clock_hz, message->buf, message->len) ? 0 : -kernel->board->data_nack_errno;
    live_i2c_receive(live, clock_hz, message->buf, message->len);
    return 0;
}

static long run_messages(kernel_t *kernel, struct i2c_msg *messages, size_t count)
{
    uint32_t clock_hz = i2c_dev_clock_hz(kernel);
    long error = 0;
    for (size_t i = 0; i < count; i++)
        if (messages[i].flags & (I2C_M_TEN | I2C_M_RECV_LEN))
            return -EOPNOTSUPP;
    for (size_t i = 0; i < count && !error; i++)
        error = run_message(kernel, clock_hz, &messages[i]);
    i2c_dev_stop(kernel, clock_hz);
    return error;
}

static struct i2c_msg message_to(const file_t *file, bool read, uint8_t *bytes, size_t count)
{
    return (struct i2c_msg){file->address, (uint16_t)((read ? I2C_M_RD : 0) | (file->ten_bit ? I2C_M_TEN : 0)),
                            (uint16_t)count, bytes};
}

long i2c_dev_transfer(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call)
{
    uint8_t bytes[MAX_MESSAGE_BYTES];
    bool read = call->kind == CALL_READ;
    size_t count = call->value < sizeof bytes ? call->value : sizeof bytes;
    struct i2c_msg message = message_to(file, read, bytes, count);
    if (!read && !caller->copy_in(caller, bytes, call->address, count))
        return -EFAULT;
    long error = run_messages(kernel, &message, 1);
    if (error)
        return error;
    return !read || caller->copy_out(caller, call->address, bytes, count) ? (long)count : -EFAULT;
}

static long run_combined(kernel_t *kernel, caller_t *caller, const struct i2c_msg *theirs, size_t count, uint8_t *room)
{
    struct i2c_msg ours[I2C_RDWR_IOCTL_MAX_MSGS];
    for (size_t i = 0; i < count; i++) {
        ours[i] = theirs[i];
        ours[i].buf = room + i * MAX_MESSAGE_BYTES;
        if (ours[i].len > MAX_MESSAGE_BYTES)
            return -EINVAL;
        if (!caller->copy_in(caller, ours[i].buf, (uintptr_t)theirs[i].buf, ours[i].len))
            return -EFAULT;
    }
    long error = run_messages(kernel, ours, count);
    for (size_t i = 0; i < count && !error; i++)
        if (ours[i].flags & I2C_M_RD && !caller->copy_out(caller, (uintptr_t)theirs[i].buf, ours[i].buf, ours[i].len))
            return -EFAULT;
    return error ? error : (long)count;
}

static long combined_transfer(kernel_t *kernel, caller_t *caller, uint64_t address)
{
    struct i2c_rdwr_ioctl_data request;
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    if (!caller->copy_in(caller, &request, address, sizeof request))
        return -EFAULT;
    if (!request.msgs || !request.nmsgs || request.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
        return -EINVAL;
    if (!caller->copy_in(caller, messages, (uintptr_t)request.msgs, request.nmsgs * sizeof *messages))
        return -EFAULT;
    uint8_t *room = malloc((size_t)request.nmsgs * MAX_MESSAGE_BYTES);
    long result = room ? run_combined(kernel, caller, messages, request.nmsgs, room) : -ENOMEM;
    free(room);
    return result;
}

/* ---- SMBus ---- */

/* An SMBus transaction is a write, a read, or one and then the other. Each has room for a PEC. */
typedef struct {
    bool writes, reads;
    size_t sent_count, got_count;
    uint8_t sent[I2C_SMBUS_BLOCK_MAX + 3], got[I2C_SMBUS_BLOCK_MAX + 1];
} smbus_t;

static uint8_t add_to_pec(uint8_t pec, const struct i2c_msg *message, size_t count)
{
    for (size_t i = 0; i <= count; i++) {
        uint8_t byte = (uint8_t)(i ? message->buf[i - 1] : message->addr << 1 | (message->flags & I2C_M_RD));
        pec ^= byte;
        for (unsigned bit = 0; bit < 8; bit++)
            pec = (uint8_t)(pec << 1 ^ (pec & 0x80 ? PEC_POLYNOMIAL : 0));
    }
    return pec;
}

static long run_smbus(kernel_t *kernel, const file_t *file, smbus_t *smbus, bool with_pec)
{
    struct i2c_msg messages[] = {message_to(file, false, smbus->sent, smbus->sent_count),
                                 message_to(file, true, smbus->got, smbus->got_count + with_pec)};
    uint8_t pec = smbus->writes ? add_to_pec(0, &messages[0], smbus->sent_count) : 0;
    if (with_pec && !smbus->reads)
        smbus->sent[messages[0].len++] = pec;
    long error = run_messages(kernel, messages + !smbus->writes, (size_t)smbus->writes + smbus->reads);
    if (!error && with_pec && smbus->reads &&
        add_to_pec(pec, &messages[1], smbus->got_count) != smbus->got[smbus->got_count])
        return -EBADMSG;
    return error;
}

static long plan_smbus(smbus_t *smbus, const struct i2c_smbus_ioctl_data *request, const union i2c_smbus_data *data)
{
    bool read = request->read_write == I2C_SMBUS_READ, is_call = request->size == I2C_SMBUS_PROC_CALL;
    uint8_t word[] = {(uint8_t)data->word, (uint8_t)(data->word >> 8)};
    const uint8_t *payload = word;
    size_t count = sizeof word;
    *smbus = (smbus_t){.writes = true, .reads = read || is_call, .sent = {request->command}, .sent_count = 1};
    switch (request->size) {
    case I2C_SMBUS_QUICK:
    case I2C_SMBUS_BYTE:
        smbus->writes = !read;
        smbus->sent_count = smbus->got_count = request->size == I2C_SMBUS_BYTE;
        return 0;
    case I2C_SMBUS_BYTE_DATA:
        payload = &data->byte;
        count = 1;
        break;
    case I2C_SMBUS_BLOCK_PROC_CALL:
    case I2C_SMBUS_BLOCK_DATA:
    case I2C_SMBUS_I2C_BLOCK_DATA: {
        /* Only an SMBus block has its length on the wire, and reading one takes an adapter's help. */
        bool is_counted = request->size != I2C_SMBUS_I2C_BLOCK_DATA;
        if (is_counted && (read || request->size == I2C_SMBUS_BLOCK_PROC_CALL))
            return -EOPNOTSUPP;
        if (data->block[0] > I2C_SMBUS_BLOCK_MAX)
            return -EINVAL;
        payload = data->block + !is_counted;
        count = (size_t)data->block[0] + is_counted;
        break;
    }
    default:
        break;
    }
    smbus->got_count = count;
    if (!read || is_call) {
        memcpy(smbus->sent + 1, payload, count);
        smbus->sent_count += count;
    }
    return 0;
}

static size_t smbus_data_bytes(const struct i2c_smbus_ioctl_data *request)
{
    if (request->size == I2C_SMBUS_QUICK || (request->size == I2C_SMBUS_BYTE && request->read_write == I2C_SMBUS_WRITE))
        return 0;
    if (request->size <= I2C_SMBUS_BYTE_DATA)
        return sizeof(uint8_t);
    return request->size <= I2C_SMBUS_PROC_CALL ? sizeof(uint16_t) : sizeof(union i2c_smbus_data);
}

static long smbus_transfer(kernel_t *kernel, caller_t *caller, const file_t *file, uint64_t address)
{
    struct i2c_smbus_ioctl_data request;
    union i2c_smbus_data data = {.block = {0}};
    if (!caller->copy_in(caller, &request, address, sizeof request))
        return -EFAULT;
    size_t size = smbus_data_bytes(&request);
    if (request.size > I2C_SMBUS_I2C_BLOCK_DATA || request.read_write > I2C_SMBUS_READ || (size && !request.data))
        return -EINVAL;
    if (!caller->copy_in(caller, &data, (uintptr_t)request.data, size))
        return -EFAULT;
    if (request.size == I2C_SMBUS_I2C_BLOCK_BROKEN) {
        request.size = I2C_SMBUS_I2C_BLOCK_DATA;
        data.block[0] = request.read_write == I2C_SMBUS_READ ? I2C_SMBUS_BLOCK_MAX : data.block[0];
    }
    smbus_t smbus;
    bool is_block = request.size == I2C_SMBUS_I2C_BLOCK_DATA;
    long error = plan_smbus(&smbus, &request, &data);
    error = error ? error : run_smbus(kernel, file, &smbus, file->pec && request.size != I2C_SMBUS_QUICK && !is_block);
    if (error || !smbus.reads)
        return error;
    if (size == sizeof data.word)
        data.word = (uint16_t)(smbus.got[0] | smbus.got[1] << 8);
    else
        memcpy(data.block + is_block, smbus.got, smbus.got_count);
    return caller->copy_out(caller, (uintptr_t)request.data, &data, size) ? 0 : -EFAULT;
}

long i2c_dev_ioctl(kernel_t *kernel, caller_t *caller, file_t *file, const call_t *call)
{
    unsigned long functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
    switch (call->value) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (call->address > (file->ten_bit ? 0x3FFU : 0x7FU))
            return -EINVAL;
        file->address = (uint16_t)call->address;
        return 0;
    case I2C_TENBIT:
        file->ten_bit = call->address;
        return 0;
    case I2C_PEC:
        file->pec = call->address;
        return 0;
    case I2C_FUNCS:
        return caller->copy_out(caller, call->address, &functions, sizeof functions) ? 0 : -EFAULT;
    case I2C_RDWR:
        return combined_transfer(kernel, caller, call->address);
    case I2C_SMBUS:
        return smbus_transfer(kernel, caller, file, call->address);
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        return call->address > INT32_MAX ? -EINVAL : 0;
    default:
        return -ENOTTY;
    }
}
