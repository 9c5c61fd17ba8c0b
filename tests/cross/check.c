/* The few functions behind Check's header, for Windows, for which Debian does not have Check. As there, each test is a
 * process of its own. A test that needs one of the absent libraries is counted as skipped. */
#ifdef _WIN32

#include <check.h>
#include <direct.h>
#include <process.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

enum { MOST_TESTS = 4096, STATUS_SKIPPED = 77, PATIENCE_MS = 120000 };

static struct {
    const char *suite;
    const TTest *test;
} tests[MOST_TESTS];

/* These expect something that Windows does not have. */
static const char *const not_for_windows[] = {
    /* glibc's printf() is their reference, and MinGW's differs in "% u" and "%p". */
    "integers",
    "strings_and_the_rest",
    /* They expect ENOTDIR and EISDIR. */
    "each_verdict_has_its_message",
    "a_golden_that_cannot_be_written_says_why",
    /* MinGW's time() is inline, so the stand-in cannot replace it. */
    "a_tick_lasts_10_ms_and_a_delay_ends_at_a_tick",
};

static const char *last_suite;
static int test_count, run_count, failed_count;

Suite *suite_create(const char *name)
{
    last_suite = name;
    return NULL;
}

void _tcase_add_test(TCase *cases, const TTest *test, int signal, int status, int start, int end)
{
    (void)cases, (void)signal, (void)status, (void)start, (void)end;
    if (test_count == MOST_TESTS)
        abort();
    tests[test_count].suite = last_suite;
    tests[test_count++].test = test;
}

void _ck_assert_failed(const char *file, int line, const char *expression, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("%s:%d: ", file, line);
    if (format)
        vprintf(format, arguments);
    else
        fputs(expression, stdout);
    va_end(arguments);
    putchar('\n');
    exit(EXIT_FAILURE);
}

static DWORD run_alone(int index)
{
    char number[16], path[MAX_PATH];
    DWORD status = EXIT_FAILURE;
    for (size_t i = 0; i < sizeof not_for_windows / sizeof *not_for_windows; i++)
        if (strcmp(tests[index].test->name, not_for_windows[i]) == 0)
            return STATUS_SKIPPED;
    snprintf(number, sizeof number, "%d", index);
    _putenv_s("CK_TEST_NUMBER", number);
    GetModuleFileNameA(NULL, path, sizeof path);
    HANDLE process = (HANDLE)_spawnl(_P_NOWAIT, path, "test", NULL);
    if (process == INVALID_HANDLE_VALUE)
        return status;
    if (WaitForSingleObject(process, PATIENCE_MS) == WAIT_OBJECT_0)
        GetExitCodeProcess(process, &status);
    else
        TerminateProcess(process, status = WAIT_TIMEOUT);
    CloseHandle(process);
    return status;
}

void srunner_run_all(SRunner *runner, enum print_output mode)
{
    (void)runner, (void)mode;
    const char *number = getenv("CK_TEST_NUMBER"), *only = getenv("CK_RUN_SUITE");
    SetErrorMode(SEM_NOGPFAULTERRORBOX);
    if (number) {
        tests[atoi(number)].test->fn(run_count++);
        return;
    }
    int skipped = 0;
    for (int i = 0; i < test_count; i++) {
        if (only && strcmp(only, tests[i].suite) != 0)
            continue;
        DWORD status = run_alone(i);
        skipped += status == STATUS_SKIPPED;
        run_count += status != STATUS_SKIPPED;
        failed_count += status && status != STATUS_SKIPPED;
        if (status)
            printf("%s: %s: %s, with status 0x%lX\n", tests[i].suite, tests[i].test->name,
                   status == STATUS_SKIPPED ? "skipped" : "FAILED", status);
        fflush(stdout);
    }
    printf("%d passed, %d failed, %d skipped\n", run_count - failed_count, failed_count, skipped);
}

int srunner_ntests_failed(SRunner *runner)
{
    return (void)runner, failed_count;
}

int srunner_ntests_run(SRunner *runner)
{
    return (void)runner, run_count;
}

#pragma GCC diagnostic ignored "-Wunused-parameter"
/* clang-format off */
TCase *tcase_create(const char *name) { return NULL; }
SRunner *srunner_create(Suite *suite) { return NULL; }
void tcase_set_timeout(TCase *cases, double seconds) {}
void suite_add_tcase(Suite *suite, TCase *cases) {}
void srunner_add_suite(SRunner *runner, Suite *suite) {}
void srunner_free(SRunner *runner) {}
void _mark_point(const char *file, int line) {}
/* clang-format on */

#endif
