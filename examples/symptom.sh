#!/bin/sh
# Prints hello.oled with one common mistake in it. docs/symptoms.md shows what each one looks like.
#
#     examples/symptom.sh mirrored | oledemu run -
set -eu
hello=$(dirname "$0")/hello.oled

case ${1-} in
dark) sed '/^cmd 8D 14/d' "$hello" ;;
noise) sed '/^cmd 20 00/d' "$hello" ;;
shifted) sed 's/^cmd D5 80 A8 3F /cmd D5 80 A8 3F D3 10 /' "$hello" ;;
interleaved) sed 's/^cmd A1 C8 DA 12/cmd A1 C8 DA 02/' "$hello" ;;
mirrored) sed 's/^cmd A1 C8/cmd A0 C8/' "$hello" ;;
dim) sed 's/^cmd 81 CF D9 F1/cmd 81 08 D9 11/' "$hello" ;;
flickering)
    cat "$hello"
    for _ in 1 2 3 4; do
        echo 'data 00*1024'
        grep '^data' "$hello"
        echo 'wait 200ms'
    done
    ;;
*) echo "usage: $0 dark|noise|shifted|interleaved|mirrored|dim|flickering" >&2 && exit 2 ;;
esac
