#include "frontend/linux/preload/signals.h"

#include <pthread.h>

static _Atomic(trap_fn) first_handler;
static struct sigaction their_segv, their_trap;

/* Where the program's own action is kept; NULL if the real kernel has it. */
static struct sigaction *kept_action(int number)
{
    return !first_handler ? NULL : number == SIGSEGV ? &their_segv : number == SIGTRAP ? &their_trap : NULL;
}

static void pass_to_program(int number, siginfo_t *info, void *context)
{
    struct sigaction *kept = kept_action(number), action = *kept;
    if (action.sa_flags & (int)SA_RESETHAND)
        *kept = (struct sigaction){.sa_handler = SIG_DFL};
    if (action.sa_handler == SIG_IGN && info->si_code <= SI_USER)
        return;
    if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) {
        REAL(sigaction)(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
        raise(number);
    } else if (action.sa_flags & SA_SIGINFO) {
        action.sa_sigaction(number, info, context);
    } else {
        action.sa_handler(number);
    }
}

/* The trap runs with other signals blocked, since their handlers may use the registers too. */
static void handle(int number, siginfo_t *info, void *context)
{
    int saved = errno;
    bool is_handled = first_handler(info, context);
    errno = saved;
    if (is_handled)
        return;
    pthread_sigmask(SIG_SETMASK, &((ucontext_t *)context)->uc_sigmask, NULL);
    pass_to_program(number, info, context);
}

void signals_take_traps(trap_fn trap)
{
    struct sigaction ours = {.sa_sigaction = handle, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigfillset(&ours.sa_mask);
    if (atomic_exchange(&first_handler, trap))
        return;
    REAL(sigaction)(SIGSEGV, &ours, &their_segv);
    REAL(sigaction)(SIGTRAP, &ours, &their_trap);
}

/* A fault kills a thread that has it blocked, and the mask may be set long before the registers are mapped. */
static const sigset_t *without_traps(const sigset_t *mask, sigset_t *copy)
{
    if (!mask || !shared_clock() || !shared_clock()->is_raspberry_pi)
        return mask;
    *copy = *mask;
    sigdelset(copy, SIGSEGV);
    sigdelset(copy, SIGTRAP);
    return copy;
}

EXPORTED int sigaction(int number, const struct sigaction *action, struct sigaction *old)
{
    struct sigaction *kept = kept_action(number), copy;
    if (action) {
        copy = *action;
        without_traps(&action->sa_mask, &copy.sa_mask);
    }
    if (!kept)
        return REAL(sigaction)(number, action ? &copy : NULL, old);
    if (old)
        *old = *kept;
    if (action)
        *kept = copy;
    return 0;
}

static sighandler_t swap_kept_handler(int number, sighandler_t handler, int flags)
{
    struct sigaction old;
    sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = flags}, &old);
    return old.sa_handler;
}

EXPORTED sighandler_t signal(int number, sighandler_t handler)
{
    return kept_action(number) ? swap_kept_handler(number, handler, SA_RESTART) : REAL(signal)(number, handler);
}

/* What signal() becomes in strict ISO C. */
EXPORTED sighandler_t __sysv_signal(int number, sighandler_t handler)
{
    return kept_action(number) ? swap_kept_handler(number, handler, (int)SA_RESETHAND)
                               : REAL(__sysv_signal)(number, handler);
}

EXPORTED int pthread_sigmask(int how, const sigset_t *mask, sigset_t *old)
{
    sigset_t copy;
    return REAL(pthread_sigmask)(how, how == SIG_UNBLOCK ? mask : without_traps(mask, &copy), old);
}

EXPORTED int sigprocmask(int how, const sigset_t *mask, sigset_t *old)
{
    sigset_t copy;
    return REAL(sigprocmask)(how, how == SIG_UNBLOCK ? mask : without_traps(mask, &copy), old);
}
