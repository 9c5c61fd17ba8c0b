/* The modules on the board, the one clock that they keep to, and what interrupts the firmware. */
#include "frontend/stand-ins/board.h"

#include <string.h>

/* Under the touch controller's 1 ms pulse on INT. */
#define INTERRUPT_POLL_PS (250 * OLEDEMU_US)

/* Each turn of a busy-wait. Shorter would be truer, and would only make the test slower. */
#define POLL_PS OLEDEMU_US

/* Longer than any panel's whole picture takes at 400 kHz. */
#define LONGEST_CHAIN_PS (250 * OLEDEMU_MS)

board_t board;

oledemu_status_t oledemu_connect(oledemu_t *oled, const oledemu_wiring_t *wiring)
{
    if (board.escape || board.in_interrupt)
        return OLEDEMU_BUSY;
    board = (board_t){0};
    board_reset_chip();
    return oled ? oledemu_connect_another(oled, wiring) : OLEDEMU_OK;
}

oledemu_status_t oledemu_connect_another(oledemu_t *oled, const oledemu_wiring_t *wiring)
{
    if (!oled || board.module_count == BOARD_MODULES)
        return OLEDEMU_INVALID;
    EACH_MODULE (module)
        if (module->oled == oled)
            return OLEDEMU_INVALID;
    module_t *added = &board.modules[board.module_count++];
    *added = (module_t){.oled = oled, .wiring = wiring ? *wiring : (oledemu_wiring_t){0}};
    /* Until the firmware drives it, a CS# must not let in what is meant for another device. */
    if (added->wiring.cs)
        oledemu_set_pin(oled, OLEDEMU_PIN_CS, true);
    return OLEDEMU_OK;
}

/* Bytes, and the test itself, move a module's own time too. */
uint64_t board_now(void)
{
    EACH_MODULE (module)
        if (oledemu_now(module->oled) > board.now_ps)
            board.now_ps = oledemu_now(module->oled);
    return board.now_ps;
}

/* The board's time goes on past the modules' limit, so that the firmware's waits still end. */
void board_spend(uint64_t duration_ps)
{
    uint64_t now_ps = board_now();
    board.now_ps = duration_ps < BOARD_NEVER - now_ps ? now_ps + duration_ps : BOARD_NEVER;
    uint64_t until_ps = board.now_ps < OLEDEMU_TIME_LIMIT ? board.now_ps : OLEDEMU_TIME_LIMIT;
    EACH_MODULE (module)
        if (oledemu_now(module->oled) < until_ps)
            oledemu_wait_until(module->oled, until_ps);
}

uint64_t board_deadline(uint64_t count, uint64_t unit_ps)
{
    uint64_t now_ps = board_now();
    return count < (BOARD_NEVER - now_ps) / unit_ps ? now_ps + count * unit_ps : BOARD_NEVER;
}

static void run_next_job(void)
{
    job_t job = board.jobs[0];
    memmove(board.jobs, board.jobs + 1, --board.job_count * sizeof job);
    board.in_interrupt = true;
    job.run(&job);
    board.in_interrupt = false;
}

bool board_has_room_for_job(void)
{
    return board.job_count < BOARD_JOBS;
}

/* Firmware may spin on a flag that the callback sets, and then calls nothing that could let time pass. So a job is
 * done at once, with those that its callback starts; what is left of an endless chain goes on as time passes. */
void board_start_job(const job_t *job)
{
    board.jobs[board.job_count++] = *job;
    if (board.in_interrupt || board.modules[0].wiring.background)
        return;
    for (uint64_t until_ps = board_deadline(1, LONGEST_CHAIN_PS); board.job_count && board_now() < until_ps;)
        run_next_job();
}

/* Says whether any module has an INT to watch. */
static bool raise_interrupts(void)
{
    bool watching = false;
    EACH_MODULE (module) {
        const line_t *line = board_line(module->wiring.touch_int);
        if (!module->wiring.touch_int || !board.on_edge || !line->edges || board.in_interrupt)
            continue;
        watching = true;
        bool is_low = !(oledemu_pins(module->oled) & OLEDEMU_PIN_TOUCH_INT);
        unsigned edge = is_low == module->int_was_low ? 0 : is_low ? EDGE_FALLING : EDGE_RISING;
        module->int_was_low = is_low;
        board.in_interrupt = true;
        if (line->edges & edge)
            board.on_edge(module->wiring.touch_int, edge);
        board.in_interrupt = false;
    }
    return watching;
}

static void escape_if_late(uint64_t grace_ps)
{
    if (board.escape && board_now() >= board.escape_ps && board_now() - board.escape_ps >= grace_ps)
        longjmp(*board.escape, 1);
}

void board_wait(uint64_t count, uint64_t unit_ps)
{
    uint64_t until_ps = board_deadline(count, unit_ps);
    if (board.escape && until_ps > board.escape_ps)
        until_ps = board.escape_ps;
    while (board_now() < until_ps) {
        bool watching = raise_interrupts() && board_now() < OLEDEMU_TIME_LIMIT;
        uint64_t left_ps = until_ps > board_now() ? until_ps - board_now() : 0;
        if (board.job_count && !board.in_interrupt)
            run_next_job();
        else
            board_spend(watching && left_ps > INTERRUPT_POLL_PS ? INTERRUPT_POLL_PS : left_ps);
    }
    escape_if_late(0);
}

void board_poll(void)
{
    board_wait(1, POLL_PS);
}

/* A delay is the better place to stop, since a picture is whole there. */
void board_begin_call(void)
{
    escape_if_late(OLEDEMU_S);
    raise_interrupts();
}

bool oledemu_run(void (*firmware)(void), uint64_t duration_ps)
{
    jmp_buf escape;
    if (!firmware || board.escape)
        return false;
    board.escape = &escape;
    board.escape_ps = board_deadline(duration_ps, 1);
    if (setjmp(escape)) {
        board.escape = NULL;
        board.in_interrupt = false;
        return false;
    }
    firmware();
    board.escape = NULL;
    return true;
}
