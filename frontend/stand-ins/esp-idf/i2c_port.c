/* The I2C ports, under both drivers. A port works through a list of commands by itself, while the task that asked for
 * them sleeps. Each piece of the list is one transfer of the board, and its end starts the next one. */
#include "frontend/stand-ins/esp-idf/sdk.h"

#include <string.h>

enum { FIFO_BYTES = 32 };

typedef struct job {
    i2c_transaction_t transaction;
    uint64_t deadline_ps;
    size_t next_command, next_byte;
    bool checks_ack; /* of the transfer under way */
    bool is_done;
    transfer_result_t result;
    board_timer_t interrupt;
    struct job *next;
    i2c_command_t commands[];
} job_t;

typedef struct {
    job_t *jobs; /* the first is under way */
    size_t unfinished;
} port_t;

static port_t ports[I2C_NUM_MAX];
static unsigned used_drivers;

void sdk_reset_i2c_ports(void)
{
    memset(ports, 0, sizeof ports);
    used_drivers = 0;
}

bool sdk_i2c_is_port(i2c_port_t port)
{
    return port >= 0 && port < sdk_config.target->i2c_ports;
}

void sdk_i2c_set_pins(i2c_port_t port, int sda, int scl)
{
    sdk_give_pin(sda, &ports[port]);
    sdk_give_pin(scl, &ports[port]);
}

void sdk_i2c_use_driver(i2c_driver_t driver)
{
    used_drivers |= driver;
    if (used_drivers == (I2C_LEGACY_DRIVER | I2C_MASTER_DRIVER))
        board_fail("the firmware uses both <driver/i2c.h> and <driver/i2c_master.h>. ESP-IDF aborts at the start if a "
                   "program has both, so use only one of them");
}

size_t sdk_i2c_frame(i2c_command_t *commands, uint8_t address, size_t writes, uint8_t *received, size_t received_count)
{
    i2c_command_t address_command = {I2C_WRITE, .count = 1, .byte = (uint8_t)(address << 1), .checks_ack = true};
    size_t count = 0;
    if (writes || !received) {
        commands[0] = (i2c_command_t){.kind = I2C_START};
        commands[1] = address_command;
        count = I2C_FIRST_WRITE + writes;
    }
    if (received) {
        address_command.byte |= I2C_MASTER_READ;
        commands[count++] = (i2c_command_t){.kind = I2C_START};
        commands[count++] = address_command;
        commands[count++] = (i2c_command_t){I2C_READ, .received = received, .count = received_count};
    }
    commands[count++] = (i2c_command_t){.kind = I2C_STOP};
    return count;
}

/* Gives the command that comes next, or NULL at the end of the list. */
static const i2c_command_t *peek(job_t *job)
{
    for (; job->next_command < job->transaction.count; job->next_command++, job->next_byte = 0) {
        const i2c_command_t *command = &job->commands[job->next_command];
        if (command->kind == I2C_START || command->kind == I2C_STOP || job->next_byte < command->count)
            return command;
    }
    return NULL;
}

static bool is_next(job_t *job, unsigned kind)
{
    const i2c_command_t *command = peek(job);
    return command && command->kind == kind;
}

static const uint8_t *next_bytes(job_t *job)
{
    const i2c_command_t *command = peek(job);
    return command->sent ? command->sent + job->next_byte : &command->byte;
}

/* A piece is a START with its address, a load of the FIFO, and a STOP. Any of the three may be missing. */
static void take_piece(job_t *job, transfer_t *transfer)
{
    job->checks_ack = false;
    transfer->i2c.continued = true;
    for (; is_next(job, I2C_START); job->next_command++)
        transfer->i2c.continued = false;
    if (!transfer->i2c.continued && is_next(job, I2C_WRITE)) {
        job->checks_ack = peek(job)->checks_ack;
        transfer->i2c.address = *next_bytes(job) >> 1;
        transfer->i2c.read = *next_bytes(job) & I2C_MASTER_READ;
        job->next_byte++;
    }
    bool reads = is_next(job, I2C_READ);
    if ((reads || is_next(job, I2C_WRITE)) && (transfer->i2c.continued || transfer->i2c.read == reads)) {
        const i2c_command_t *command = peek(job);
        size_t left = command->count - job->next_byte;
        job->checks_ack |= command->checks_ack;
        transfer->i2c.read = reads;
        transfer->sent = reads ? NULL : next_bytes(job);
        transfer->received = reads ? command->received + job->next_byte : NULL;
        transfer->count = job->transaction.times_each_load && left > FIFO_BYTES ? FIFO_BYTES : left;
        job->next_byte += transfer->count;
    }
    transfer->i2c.keeps_bus = !is_next(job, I2C_STOP);
    job->next_command += !transfer->i2c.keeps_bus;
}

static void end_piece(const transfer_t *transfer);

static void start_piece(port_t *port)
{
    job_t *job = port->jobs;
    transfer_t transfer = {
        .port = port,
        .port_name = port == ports ? "I2C port 0" : "I2C port 1",
        .is_i2c = true,
        .clock_hz = job->transaction.clock_hz,
        .deadline_ps = job->transaction.times_each_load ? rtos_deadline(job->transaction.ticks) : job->deadline_ps,
        .word_bytes = 1,
        .on_end = end_piece,
    };
    take_piece(job, &transfer);
    board_start_transfer(&transfer);
}

static void take_interrupt(void *context)
{
    job_t *job = context;
    ports[job->transaction.port].unfinished--;
    job->transaction.on_done(job->transaction.context, job->result);
    sdk_free(job);
}

static void end_piece(const transfer_t *transfer)
{
    port_t *port = transfer->port;
    job_t *job = port->jobs;
    if (transfer->result != TRANSFER_NACK || job->checks_ack)
        job->result = transfer->result;
    if (job->result != TRANSFER_DONE || !peek(job)) {
        job->is_done = true;
        port->jobs = job->next;
        job->interrupt = (board_timer_t){.fire = take_interrupt, .context = job};
        if (job->transaction.on_done)
            board_schedule(&job->interrupt, board_now());
        else
            port->unfinished--;
    }
    if (port->jobs)
        start_piece(port);
}

static bool is_done(const void *job)
{
    return ((const job_t *)job)->is_done;
}

static void warn_of_timeout(const i2c_transaction_t *transaction)
{
    size_t bytes = 0;
    for (size_t i = 0; i < transaction->count; i++)
        bytes += transaction->commands[i].count;
    board_warn(
        "a transfer of %zu bytes on I2C port %d was cut short by its timeout of %" PRIu32 " tick%s. A tick lasts "
        "%g ms, the timeout is rounded down to whole ticks, and the first of them is already partly over. Give a "
        "longer timeout%s",
        bytes, transaction->port, transaction->ticks, transaction->ticks == 1 ? "" : "s", 1000.0 / rtos_tick_hz(),
        transaction->times_each_load ? "" : ". Before version 5.1, ESP-IDF let such a transfer finish");
}

transfer_result_t sdk_i2c_run(const i2c_transaction_t *transaction)
{
    port_t *port = &ports[transaction->port];
    job_t *job = sdk_allocate(sizeof *job + transaction->count * sizeof *job->commands), **link = &port->jobs;
    job->transaction = *transaction;
    job->deadline_ps = rtos_deadline(transaction->ticks);
    memcpy(job->commands, transaction->commands, transaction->count * sizeof *job->commands);
    while (*link)
        link = &(*link)->next;
    *link = job;
    port->unfinished++;
    if (job == port->jobs)
        start_piece(port);
    if (transaction->on_done) {
        board_leave_transfers();
        return TRANSFER_DONE;
    }
    if (!sdk_wait(is_done, job, BOARD_NEVER)) /* time itself has run out */
        return TRANSFER_TIMEOUT;
    transfer_result_t result = job->result;
    sdk_free(job);
    if (result == TRANSFER_TIMEOUT)
        warn_of_timeout(transaction);
    return result;
}

size_t sdk_i2c_count_unfinished(i2c_port_t port)
{
    return ports[port].unfinished;
}
