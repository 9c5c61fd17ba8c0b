#include "frontend/common/output_file.h"
#include "tests/frontend/input/recording.h"
#include "tests/suite.h"

#include <glob.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

START_TEST(an_output_never_replaces_the_input)
{
    error_text_t error;
    const char *input = scratch_text("in.sr", "samples"), *link = scratch_path("link.png");
    ck_assert_int_eq(symlink(input, link), 0);
    ck_assert(!output_spares(input, input, &error) && !output_spares(link, input, &error));
    assert_contains(error.text, "link.png is an input");
    ck_assert(!output_spares(scratch_text("digital_0.bin", "edges"), scratch_path(""), &error));
    ck_assert(output_spares(scratch_text("other.png", "old"), input, &error) && output_spares("-", "-", &error));
}
END_TEST

START_TEST(an_interrupt_leaves_no_part_file)
{
    int status;
    pid_t child = fork();
    if (!child) {
        output_t output;
        error_text_t error;
        signal(SIGINT, SIG_DFL);
        if (output_open(&output, scratch_path("interrupted.gif"), &error))
            raise(SIGINT);
        _exit(1);
    }
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGINT);
    glob_t found;
    ck_assert_int_eq(glob(scratch_path("interrupted*"), 0, NULL, &found), GLOB_NOMATCH);
}
END_TEST

START_TEST(a_line_end_in_a_name_stays_text)
{
    assert_contains(record_file(scratch_path("two\nlines"), NULL)->error.text,
                    "two\\nlines: the file cannot be opened");
}
END_TEST

SUITE(output_file, an_output_never_replaces_the_input, an_interrupt_leaves_no_part_file,
      a_line_end_in_a_name_stays_text)
