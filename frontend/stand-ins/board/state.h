/* The state of the board, and what its parts call in each other. Only they and the runner include this. */
#ifndef OLEDEMU_STAND_INS_STATE_H
#define OLEDEMU_STAND_INS_STATE_H

#include "frontend/stand-ins/board/host.h"
#include "frontend/stand-ins/board/module.h"

enum { BOARD_MODULES = 4, BOARD_TRANSFERS = 32, BOARD_WARNINGS = 16, BOARD_SHOWN_FRAMES = 2 };

/* What entering and leaving a driver's call takes. */
#define TRANSFER_MARGIN_PS (500 * OLEDEMU_NS)

/* A transfer under way. */
typedef struct {
    transfer_t transfer;
    enum { SLOT_FREE, SLOT_MOVING, SLOT_ENDED } state;
    bool is_blocking;
    bool reaches[BOARD_MODULES];
    uint64_t start_ps;
    uint64_t word_ps;    /* on I2C, of a byte with its acknowledge */
    uint64_t steps, end; /* done so far, and in all: bytes on I2C, and bits on SPI */
    uint64_t hash_at_start, hash_as_sent;
    board_timer_t interrupt;
} slot_t;

/* Whoever has the firmware running: oledemu_run(), or the runner. */
typedef struct {
    uint64_t end_ps;
    uint64_t grace_ps; /* how long the end waits for a delay, where a picture is whole */
    void (*end)(void); /* does not return */
    void (*warn)(const char *text);

    /* These may be NULL. The first comes before the modules hear of the pin, and the second after a blocking transfer.
     */
    void (*see_pin)(oledemu_gpio_t gpio);
    void (*see_transfer)(const slot_t *slot);
} run_t;

typedef struct {
    module_t modules[BOARD_MODULES];
    size_t module_count;
    oledemu_wiring_t wiring;

    board_gpio_t gpios[BOARD_GPIOS];
    uint32_t analog_mv[BOARD_ANALOG_INPUTS];
    board_timer_t int_watch, edge_interrupt;

    slot_t slots[BOARD_TRANSFERS];
    size_t slot_count; /* none is in use above this */
    bool has_used_spi;
    uint8_t refused_address; /* by the last I2C transfer; 0 if that was answered */

    uint64_t now_ps;
    board_timer_t *timers; /* the soonest first */
    bool in_interrupt;
    uint64_t happenings; /* counts what may have changed the firmware's memory behind its back */
    unsigned polls;      /* since the last transfer or change of a pin */

    board_task_t main_task;
    board_task_t *task; /* that runs, or NULL for main() */
    uint64_t turns, turn_ms;
    unsigned reschedules, idle_switches; /* since time last moved */

    run_t run; /* `end` is NULL if there is none */
    bool is_ending;
    bool is_mid_line; /* of what board_print() has printed */
    char failure[512];
    bool has_given_up;
    uintptr_t failure_addresses[BOARD_SHOWN_FRAMES]; /* as addr2line takes them, or 0 */
    const char *warned[BOARD_WARNINGS];

    /* For the samples of spin.c. */
    volatile unsigned waits, module_calls_open;
} board_state_t;

extern board_state_t board;

/* NOLINTBEGIN(bugprone-macro-parentheses): they declare their argument. */
#define EACH_MODULE(module) \
    for (module_t *module = board.modules; module < board.modules + board.module_count; module++)
#define EACH_REACHED(module, slot) \
    EACH_MODULE (module)           \
        if ((slot)->reaches[module - board.modules])
#define EACH_SLOT(slot) for (slot_t *slot = board.slots; slot < board.slots + board.slot_count; slot++)
#define EACH_TASK(task) for (board_task_t *task = &board.main_task; task; task = task->next)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline uint64_t sooner(uint64_t one_ps, uint64_t other_ps)
{
    return one_ps < other_ps ? one_ps : other_ps;
}

/* FNV-1a, a word at a time. */
static inline uint64_t hash_in(uint64_t hash, uint64_t word)
{
    return (hash ^ hash >> 32 ^ word) * UINT64_C(0x100000001B3);
}

/* time.c */
bool board_is_wait_over(const board_wait_t *wait);
bool board_is_idle_wait(const board_wait_t *wait);
void board_move_to(uint64_t time_ps);

/* tasks.c */
board_task_t *board_choose_task(void); /* that can go on now, or NULL */
uint64_t board_next_task_ps(void);
void board_switch_to(board_task_t *task);
void board_free_tasks(void);

/* gpio.c */
void board_set_input(oledemu_gpio_t gpio, bool is_driven, bool high);
void board_wire(module_t *module, oledemu_gpio_t gpio, uint32_t pins); /* adds those of the module's pins */
void board_wire_module(module_t *module);                              /* as its `wiring` says */
void board_watch_int(void);
void board_check_outputs(module_t *module);
bool board_is_on_port(const module_t *module, const transfer_t *transfer);
bool board_has_pins(const void *port);

/* i2c.c */
uint64_t board_i2c_header_steps(const i2c_format_t *i2c);
void board_begin_i2c(slot_t *slot);
void board_make_i2c_step(slot_t *slot);

/* transfers.c */
void board_advance_transfers(bool into_words);
uint64_t board_next_transfer_ps(void);
void board_finish_transfers(void);

/* run.c */
void board_reset(const oledemu_wiring_t *wiring);
module_t *board_add_module(const module_calls_t *calls, void *instance, const oledemu_wiring_t *wiring);
_Noreturn void board_end_run(void);

/* spin.c */
#define BOARD_PLACE_WORDS "; 'addr2line -ipe PROGRAM"

typedef struct {
    char text[112];
} board_place_t;

void board_watch_for_spins(bool on);
board_place_t board_find_place(const host_stop_t *stop); /* words to end a message with */

#endif
