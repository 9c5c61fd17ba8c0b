#!/bin/sh
# Prints a trace that makes four grays on a monochrome panel. docs/light.md explains it.
#
#     examples/gray.sh | oledemu run -

# A pixel of level 0, 1, 2 or 3 is lit in that many of the three planes. The picture is a ball above four bars.
plane() {
    awk -v plane="$1" '
        function level(x, y) {
            if (y >= 52) return int(x / 32)
            if ((x - 63.5) ^ 2 + (y - 25.5) ^ 2 > 22 ^ 2) return 0
            shade = (x - 56) ^ 2 + (y - 18) ^ 2
            return shade < 10 ^ 2 ? 3 : shade < 21 ^ 2 ? 2 : 1
        }
        BEGIN {
            for (i = 0; i < 1024; i++) {
                byte = 0
                for (bit = 0; bit < 8; bit++)
                    if (level(i % 128, int(i / 128) * 8 + bit) >= plane) byte += 2 ^ bit
                printf " %02X", byte
            }
        }'
}

# The scan is parked on row 0, which is dark. It is let go, and the plane is written ahead of it. By the time of A8 00
# the scan is past row 0, so it runs on to the last row and then parks again.
show() {
    echo "cmd A8 3F"
    echo "data $1"
    echo "cmd A8 00"
    echo "wait 5.5ms"
}

# The module is turned, because with a reversed scan (C8) a new multiplex ratio would move the rows.
# D5 F0 and D9 21 make the scan fast: a frame takes 6.3 ms.
cat <<END
panel ssd1306-128x64
bus spi4 8MHz
set rotate 180
cmd 8D 14 81 FF D5 F0 D9 21 20 00
data 00*1024
cmd A8 00 AF
wait 110ms
END

first=$(plane 1) second=$(plane 2) third=$(plane 3)
for _ in $(seq 20); do
    show "$first"
    show "$second"
    show "$third"
done
