/* The start and the end of the program. It is linked with --wrap=main, so the firmware's main() stays as it is. */
#include "frontend/common/companion.h"
#include "frontend/session/option_table.h"
#include "frontend/stand-ins/runner/runner.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Where ARM puts the registers of peripherals and of the core. */
#define FIRST_REGISTER UINT32_C(0x40000000)

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names. */
int __real_main(int argc, char **argv);
int __wrap_main(int argc, char **argv);
/* NOLINTEND(bugprone-reserved-identifier) */

static const volatile char mark[] = "\0@" RUNNER_MARK;

static runner_t *runner;

/* On the heap, where spin.c does not hash it. */
static struct {
    char **words;  /* with a command put before them */
    int report_fd; /* standard output, while the firmware prints on standard error; else 0 */
    board_timer_t window_timer;
} * own;

static bool is_exiting;

static exit_status_t report(void)
{
    live_t *live = &runner->live;
    error_text_t error;
    module_wait_until(board.modules, board.now_ps);
    if (!*board.failure)
        live_advance(live, live->now_ps + 1); /* past the end, which may cut the traffic short */
    live->driven |= board.modules[0].driven;
    live->has_used_spi |= (runner->pin_map.chosen & OLEDEMU_PIN_DC) != 0;
    board.module_count = 0;
    board.run = (run_t){0};
    board.is_ending = false;
    live->is_mid_line = board.is_mid_line;
    live_end_line(live);
    fflush(stdout);
    if (own->report_fd)
        dup2(own->report_fd, STDOUT_FILENO);
    if (runner_kind.finish)
        runner_kind.finish(runner);
    if (board.has_given_up) {
        fail(&error, "%s", board.failure);
        return live_abandon(live, &error);
    }
    if (!*board.failure && !runner_check_spi_wiring(live, &error))
        return live_abandon(live, &error);
    if (!*board.failure && *board.warned && runner->options.fail_on <= OLEDEMU_WARNING)
        snprintf(live->session.failure, sizeof live->session.failure,
                 "the board has warned of the firmware, and --fail-on counts warnings");
    if (*board.failure)
        snprintf(live->session.failure, sizeof live->session.failure, "%.*s", (int)sizeof live->session.failure - 1,
                 board.failure);
    return live_finish(live);
}

/* exit() writes what --coverage has counted. The firmware's destructors run then, on a board with no module. */
static void end_program(void)
{
    exit_status_t status = report();
    fflush(NULL);
    if (is_exiting || *board.failure)
        _Exit(status);
    is_exiting = true;
    board_reset(&(oledemu_wiring_t){0});
    exit(status);
}

/* The module lives on after the firmware has stopped, and so do its interrupts and the other core. */
static _Noreturn void run_out_time(void)
{
    for (;;)
        board_wait_for((board_wait_t){.until_ps = BOARD_NEVER, .frees_cpu = true});
}

static void stop_at_exit(int status, void *unused)
{
    (void)unused;
    if (is_exiting)
        return;
    is_exiting = true;
    if (status)
        board_fail("the firmware called exit(%d)", status);
    run_out_time();
}

#ifdef _WIN32
/* Windows has no on_exit(), so the program is linked with --wrap=exit. */
static bool is_watching_exit;
_Noreturn void __real_exit(int status);

_Noreturn void __wrap_exit(int status)
{
    if (is_watching_exit)
        stop_at_exit(status, NULL);
    __real_exit(status);
}
#define watch_for_exit() (is_watching_exit = true)
#else
#define watch_for_exit() on_exit(stop_at_exit, NULL)
#endif

static void stop_at_crash(const host_crash_t *crash)
{
    uintptr_t address = crash->address;
    board_place_t place = board_find_place(&crash->stop);
    is_exiting = true;
    if (crash->kind == CRASH_BAD_ADDRESS && address >= FIRST_REGISTER && address <= UINT32_MAX)
        board_fail("the firmware used the register at 0x%08X, which the stand-in does not have%s", (unsigned)address,
                   place.text);
    if (crash->kind == CRASH_BAD_ADDRESS)
        board_fail("the firmware crashed as it used the address 0x%zX%s", (size_t)address, place.text);
    if (crash->kind == CRASH_DIVISION)
        board_fail("the firmware divided by zero, which the chip may let pass and this computer does not%s",
                   place.text);
    board_fail("the firmware crashed (%s)%s", crash->name, place.text);
}

static void warn(const char *text)
{
    session_warn(&runner->live.session, text);
}

/* The board stops at each timer, and tells the module the time there. */
static void keep_window_moving(void *timer)
{
    board_schedule(timer, board_deadline(1, OLEDEMU_MS));
}

/* Started by itself, the program reads its options as if `oledemu firmware` had started it. */
static bool read_options(int argc, char **argv, error_text_t *error)
{
    if (getenv(COMMAND_VARIABLE))
        return options_parse(argc, argv, &runner->options, error);
    char **words = own->words = calloc((size_t)argc + 3, sizeof *words);
    if (!words)
        return fail(error, "not enough memory");
    words[0] = "oledemu";
    words[1] = (char *)verb_table[runner_kind.verb].name;
    memcpy(words + 2, argv, (size_t)argc * sizeof *words);
    return options_parse(argc + 2, words, &runner->options, error) &&
           (!runner->options.view || fail(error, "--view: start the program with 'oledemu firmware %s'", *argv));
}

static void open_board(const oledemu_wiring_t *wiring)
{
    const options_t *options = &runner->options;
    live_t *live = &runner->live;
    snprintf(live->session.format, sizeof live->session.format, "%s firmware", board_chip.name);
    runner_add_module(runner, wiring);
    board.run = (run_t){
        .end_ps = options->at_ps < 0 ? BOARD_NEVER : (uint64_t)options->at_ps, .end = end_program, .warn = warn};
    own->window_timer = (board_timer_t){.fire = keep_window_moving, .context = &own->window_timer, .is_hardware = true};
    if (options->view)
        keep_window_moving(&own->window_timer);
    if (live->console != stdout) {
        own->report_fd = dup(STDOUT_FILENO);
        dup2(STDERR_FILENO, STDOUT_FILENO);
    }
}

/* It comes before the firmware's own constructors, which may already draw. glibc gives it main()'s arguments. */
__attribute__((constructor(101))) static void start_program(int argc, char **argv)
{
    error_text_t error;
#ifdef _WIN32
    argc = __argc;
    argv = __argv;
#endif
    platform_start();
    (void)*mark; /* so that the linker keeps it */
    fail(&error, "not enough memory");
    runner = calloc(1, sizeof *runner);
    own = calloc(1, sizeof *own);
    if (!runner || !own || !read_options(argc, argv, &error))
        exit(complain(&error));
    options_t *options = &runner->options;
    runner->words = argv;
    if (options->help)
        options_help(stdout, runner_kind.verb);
    else if (options->version)
        printf("oledemu %s\n", oledemu_version());
    if (options->help || options->version)
        exit(EXIT_FINE);
    if (!runner_kind.prepare(runner, &error))
        exit(complain(&error));
    oledemu_wiring_t wiring = runner_wiring(&runner->pin_map);
    board_reset(&wiring);
    if (!live_open(&runner->live, options, &runner->pin_map, true, &error))
        exit(live_abandon(&runner->live, &error));
    runner_follow_inputs(runner);
    open_board(&wiring);
    if (runner_kind.start)
        runner_kind.start(runner);
    watch_for_exit();
    host_catch_crashes(stop_at_crash);
    board_watch_for_spins(true);
}

/* Nothing reads what main() returns on a chip, and many a main() is declared to return nothing. */
int __wrap_main(int argc, char **argv) /* NOLINT(bugprone-reserved-identifier) */
{
    (void)argc;
    __real_main(1, (char *[]){*argv, NULL});
    run_out_time();
}
