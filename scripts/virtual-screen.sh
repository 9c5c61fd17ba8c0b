#!/usr/bin/env bash
# Drives the debugger on an X server of its own. It is sourced by the test of the window and by debugger-pictures.
oledemu=$(realpath "${OLEDEMU:-build/oledemu}")
scratch=$(mktemp -d)
server='' viewer='' window=''

stop() {
    [ -z "$1" ] || { kill "$1" 2>/dev/null && wait "$1"; } || true
}
trap 'stop "$viewer"; stop "$server"; rm -rf "$scratch"' EXIT

# Runs a command until it succeeds, for a minute at most.
await() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        [ $SECONDS -lt $deadline ] || { echo "in vain: $*" >&2 && return 1; }
        sleep 0.05
    done
}

# The window opens as large as a screen of up to 1400 x 820, so it needs no window manager to place it.
start_screen() {
    Xvfb -displayfd 9 -screen 0 "$1x24" -dpi 96 -nolisten tcp -noreset 9>"$scratch/display" >/dev/null 2>&1 &
    server=$!
    await test -s "$scratch/display"
    DISPLAY=:$(<"$scratch/display")
    export DISPLAY SDL_VIDEODRIVER=x11 SDL_RENDER_DRIVER=software SDL_FRAMEBUFFER_ACCELERATION=0
    unset XMODIFIERS GDK_SCALE OLEDEMU_UI_SCALE
}

# The title has more than the program's name once the window has been drawn.
find_window() {
    window=$(xdotool search --onlyvisible --name ' - oledemu$' 2>/dev/null)
}

title_has() {
    [[ $(xdotool getwindowname "$window") == *"$1"* ]]
}

# Takes the arguments of oledemu, and passes its own standard input on.
open_window() {
    (cd "$scratch" && exec "$oledemu" "$@") <&0 &
    viewer=$!
    await find_window && xdotool mousemove 0 0 windowfocus --sync "$window"
}

has_no_window() {
    ! find_window
}

# Gives the program's exit status.
close_window() {
    local status=0
    xdotool key ctrl+q
    await has_no_window || kill "$viewer"
    wait "$viewer" || status=$?
    viewer=''
    return $status
}

screenshot() {
    import -silent -window root -depth 8 "$@"
}
