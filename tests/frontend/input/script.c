/* Shell scripts of i2cset and i2ctransfer. The bytes on the bus are as the tools' manual pages give them. */
#include "tests/frontend/input/recording.h"
#include "tests/suite.h"

static void assert_sends(const char *script, const char *events)
{
    ck_assert_str_eq(read_well(script)->events, events);
}

START_TEST(i2cset_has_its_modes)
{
    assert_sends("#!/bin/sh\nsudo /usr/sbin/i2cset -y 1 0x3c 0x00 0xAE # off\n", "start 3C; send 00 AE; stop; ");
    assert_sends("pi@host:~ $ i2cset -f -y 1 60 0 0xa8 63 i >/dev/null 2>&1\n", "start 3C; send 00 A8 3F; stop; ");
    assert_sends("i2cset -y 1 0x3c 0 0x3FA8 w\n", "start 3C; send 00 A8 3F; stop; ");
    assert_sends("i2cset -y 1 0x3c 0x40 1 2 \\\n 3 s\n", "start 3C; send 40 03 01 02 03; stop; ");
    assert_sends("i2cset -y 1 0x3d 0xAF || exit 1\n", "start 3D; send AF; stop; ");
}
END_TEST

START_TEST(i2ctransfer_has_its_messages)
{
    assert_sends("i2ctransfer -y 1 w4@0x3c 0x40 0xFE+ w3 0x40 7=\n",
                 "start 3C; send 40 FE FF 00; start 3C; send 40 07 07; stop; ");
    assert_sends("i2ctransfer -y 1 w3@0x3c 2-\n", "start 3C; send 02 01 00; stop; ");
}
END_TEST

START_TEST(variables_functions_and_loops_are_followed)
{
    static const char *const scripts[] = {
        "ADDR=0x3c\nfor b in 0xB0 0xB1; do\n  i2cset -y 1 \"${ADDR}\" 0 $b\ndone\n",
        "cmd() { i2cset -y 1 0x3c 0 \"$@\"; }\nfor p in $(seq 0 1)\ndo cmd $((0xB0 | p)); done\n",
        "function cmd {\n local v=$1\n i2cset -y ${BUS:-1} 0x3c 0 $v\n}\nfor ((i = 0; i < 2; i++)); do cmd $((176 + "
        "$i)); done\n",
        "i=176\nwhile [ $i -lt 178 ]; do\n i2cset -y 1 0x3c 0 $i\n let i=i+1\ndone\n",
        "for i in $(seq 0xB0 0xB2); do\n if [ $i = 178 ]; then exit\n elif (( i & 1 )); then b=0xB1\n else b=0xB0; fi\n"
        " if command -v i2cset >/dev/null; then i2cset -y 1 0x3c 0 $b; fi\ndone\n",
        "SET=\"i2cset -y 1 0x3c\"\nfor i in {176..177}; do $SET 0 $i; done\necho done\n",
        "init=(0xB0 # page 0\n 0xB1)\nif [ $# -gt 3 ]; then\n exit 1\nfi\nfor b in \"${init[@]}\"; do i2cset -y $1 "
        "0x3c 0 $b; done\n",
        "i2cset -y 1 0x3c 0 0xB0 && i2cset -y 1 0x3c 0 0xB1\nexit 0\ni2cset -y 1 0x3c 0 0xB2\n",
    };
    for (size_t i = 0; i < LENGTH(scripts); i++)
        assert_sends(scripts[i], "start 3C; send 00 B0; stop; start 3C; send 00 B1; stop; ");
}
END_TEST

START_TEST(what_cannot_be_followed_is_refused_at_its_line)
{
    assert_refused("\ni2cset -y 1 0x3c 0 $(cat value)\n", ":2: a value is known only when the script runs");
    assert_refused("b=1\nif grep -q Pi model; then b=2; fi\ni2cset -y 1 0x3c 0 $b\n", ":3: a value is known only");
    assert_refused("while read b; do\n i2cset -y 1 0x3c 0 $b\ndone\n", ":1: this condition");
    assert_refused("i2cset -y 1 0x3c 0 0xA8 0x3F\n", "only in mode i or s");
    assert_refused("i2cset -y 1 0x3c 0 0x1AE\n", "0x1AE is not a byte");
    assert_refused("i2cset -y 1 0x3c 0 AE\n", "needs a value here, but found 'AE'");
    assert_refused("i2ctransfer -y 1 w3@0x3c 0 0xAE\n", "needs a byte of the message");
    assert_refused("f() { f; i2cset -y 1 0x3c 0 0; }\nf\n", "limit of 64");
    assert_refused("for i in 1 2; do\n i2cset -y 1 0x3c 0 0\n", "has no end");
}
END_TEST

SUITE(script, i2cset_has_its_modes, i2ctransfer_has_its_messages, variables_functions_and_loops_are_followed,
      what_cannot_be_followed_is_refused_at_its_line)
