# shellcheck shell=bash
# Sourced by `run`: the checks of whole programs under wine.
: "${work:?} ${build:?} ${root:?} ${prefix:?} ${mingw:?}"

# Runs a line of shell twice, each time in a folder of its own: with our command, and with the one for Windows. The
# status, both streams and every file must have the same bytes.
is_as_on_linux() {
    local system
    for system in linux windows; do
        rm -rf "${work:?}/$system"
        cp -r "$work/inputs" "$work/$system"
        (
            cd "$work/$system" || exit
            # shellcheck disable=SC2317 # the line calls it
            oledemu() {
                if [ "$system" = linux ]; then "$build/oledemu" "$@"; else wine "$prefix/bin/oledemu.exe" "$@"; fi
            }
            set +e
            eval "$2" >stdout 2>stderr </dev/null
            echo $? >status
            # Wine's own services share this stream. A crash of our program still shows in its status.
            sed -i '/^wine: /d' stderr
        )
    done
    diff -r "$work/linux" "$work/windows"
    [ "$(cat "$work/windows/status")" = "$1" ] || { cat "$work/windows"/std{out,err} && false; }
}

# gives STATUS MESSAGE PROGRAM ARGUMENT...
gives() {
    local status=0
    wine "${@:3}" >"$work/output" 2>&1 </dev/null || status=$?
    cat "$work/output"
    [ $status = "$1" ] && tr -s '\r\n ' ' ' <"$work/output" | grep -qF -- "$2"
}

make_inputs() {
    mkdir -p "$work/inputs/project/"{src,include}
    cp examples/{hello.oled,weather.oled,broken-init.c} "$work/inputs"
    cd "$work/inputs" || return
    cp hello.oled 'größe 表示.oled'
    "$build/oledemu" convert weather.oled -o weather.vcd
    # Text mode would change 0A and 0D, and stop at 1A.
    printf 'panel ssd1327-128x128\ncmd AF\n# \032\ndata 0A 0D 1A 0D 0A\n' >bytes.oled
    echo '#include "b.h"' >project/include/a.h
    echo '#define PUMP 0x14' >project/include/b.h
    printf '#include "a.h"\nconst uint8_t init[] = {0xAE, 0xA8, 0x3F, 0x8D, PUMP, 0xAF};\n' >project/src/init.c
}

finds_headers_by_backslashes() {
    cd "$work/inputs" || return
    gives 0 '8D 14' "$prefix/bin/oledemu.exe" decode 'project\src\init.c'
}

check_command_line() {
    local status line
    check "making the inputs" make_inputs
    while read -r status line; do
        check "$line" is_as_on_linux "$status" "$line"
    done <<'END'
0 oledemu run hello.oled --color always --junit report.xml
0 oledemu run 'größe 表示.oled' --pixels 'bild ü.pgm'
0 cat weather.vcd | oledemu run - --pixels -
0 oledemu run - --pixels - --fail-on never <bytes.oled
0 echo old >a.pgm; oledemu run hello.oled --pixels a.pgm
0 oledemu run hello.oled --expect a.pbm --update-goldens
0 oledemu decode weather.vcd
0 oledemu convert weather.oled -o out.vcd; oledemu convert out.vcd -o out.oled
1 oledemu run broken-init.c --fail-on warning
0 oledemu fix broken-init.c -o mended.oled
0 cat broken-init.c | oledemu fix -
2 oledemu run hello.oled --pixels ./hello.oled
2 oledemu run missing.oled
2 oledemu run project
2 oledemu run hello.oled --pixels nowhere/a.pgm
0 oledemu rules; oledemu panels --markdown
END
    check "a path with backslashes" finds_headers_by_backslashes
    check "exec" gives 2 'only on Linux' "$prefix/bin/oledemu.exe" exec -- true
    check "view starts the other program" gives 2 'missing ü.oled' "$prefix/bin/oledemu.exe" view 'missing ü.oled'
}

# compile PACKAGE OUT COMPILER ARGUMENT...
compile() {
    read -ra flags <<<"$(pkg-config --cflags --libs "oledemu-$1")"
    "$mingw-$3" "${@:4}" -O2 -g -Wall -Wextra -Werror "${flags[@]}" -static -o "$work/$2.exe"
}

the_example_matches_its_golden() {
    cd examples/stm32 || return
    compile stm32-main example gcc -ICore/Inc Core/Src/*.c
    gives 0 '' "$prefix/bin/oledemu.exe" firmware "$work/example.exe" --panel ssd1306-128x64 \
        --pins dc=PB0,cs=PB1,res=PB2 --input PC13=0@300ms+50ms --input PC13=0@600ms+50ms --for 1s \
        --expect "$work/level.pbm" --update-goldens
    cmp level.pbm "$work/level.pbm"
}

a_crash_names_its_line() {
    local source=tests/system/consumer/firmware.cpp
    ENDING=register gives 1 'register at 0x40010000' "$work/pico.exe"
    read -ra addresses <<<"$(tr -s '\r\n ' ' ' <"$work/output" | sed "s/.*PROGRAM \([0-9a-f ]*\)'.*/\1/")"
    "$mingw-addr2line" -ipe "$work/pico.exe" "${addresses[@]}" |
        grep "firmware.cpp:$(grep -n 0x40010000 $source | cut -d: -f1)"
}

# The program has variables with the names that the libraries use inside.
a_test_program_runs() {
    compile "$1" app gcc "-D$2" tests/system/consumer/app.c
    wine "$work/app.exe"
}

check_firmware() {
    check "a test program for the STM32" a_test_program_runs stm32 STM32
    check "a test program for the Pico" a_test_program_runs pico PICO
    check "the STM32 example" the_example_matches_its_golden
    check "building firmware in C++" compile pico-main pico g++ -DPICO tests/system/consumer/firmware.cpp
    ENDING=loop check "an endless loop" gives 0 'char 176' "$work/pico.exe" --pixels "$work/größe.pgm"
    check "a path in UTF-8" test -s "$work/größe.pgm"
    ENDING="return" check "main() returns" gives 0 'char 176' "$work/pico.exe"
    ENDING="exit" check "exit()" gives 1 'called exit(3)' "$work/pico.exe"
    ENDING=abort check "abort()" gives 1 'Aborted' "$work/pico.exe"
    check "a crash names its line" a_crash_names_its_line
}
