# shellcheck shell=bash
# Sourced by the tests that use an installed copy: a scratch folder in $work, and a count of what passes.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
passed=0 failed=0

# The make that runs these tests must not steer the ones that they run.
unset MAKEFLAGS MAKELEVEL MFLAGS BUILD DESTDIR PREFIX OLEDEMU_UPDATE_GOLDENS

# check WHAT COMMAND... stops the command at its first failing line, and then shows its output.
check() {
    (set -eo pipefail && "${@:2}") >"$work/log" 2>&1
    local status=$?
    if [ $status = 0 ]; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED: $1"
        tail -n 25 "$work/log" | sed 's/^/    /'
    fi
}

# Fails if its input has any line, and shows them.
nothing() {
    awk '{ print } END { exit NR != 0 }'
}

finish() {
    echo "${0##*/}: $passed passed, $failed failed"
    [ $failed = 0 ]
}
