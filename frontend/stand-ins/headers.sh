# shellcheck shell=bash
# Sourced by each stand-in's `write-headers FOLDER`, which fills that folder with the headers that firmware includes.
# Most of a vendor's names change nothing that a display can see. Those are listed there by brace expansion, and each
# function below prints the definitions for one kind of them.
set -euo pipefail
[ $# = 1 ] || { echo "usage: $0 FOLDER" >&2 && exit 2; }
folder=$1
stand_ins=$(dirname "$0")/..
rm -rf "$folder"
mkdir -p "$folder"

# header NAME [HEADER]... begins that file with those includes. What is printed after it goes there too.
header() {
    [[ $1 != */* ]] || mkdir -p "$folder/${1%/*}"
    exec >"$folder/$1"
    printf '#pragma once\n#pragma GCC system_header\n'
    [ $# = 1 ] || printf '#include <%s>\n' "${@:2}"
}

# aliases HEADER NAME...: each name is that header.
aliases() {
    local name
    for name in "${@:2}"; do
        [[ $name != */* ]] || mkdir -p "$folder/${name%/*}"
        printf '#include <%s>\n' "$1" >"$folder/$name"
    done
}

# Installed, the written headers lie side by side, so their includes lose the folders.
copy() {
    local file
    for file in "$@"; do sed 's|^#include ".*/|#include "|' "$file" >"$folder/${file##*/}"; done
}

# same VALUE NAME...
same() {
    local name
    for name in "${@:2}"; do printf '#define %s %s\n' "$name" "$1"; done
}

# numbered FIRST STEP NAME...
numbered() {
    local value=$1 name
    for name in "${@:3}"; do
        printf '#define %s %uU\n' "$name" "$value"
        value=$((value + $2))
    done
}

# Each is the number that its name ends with, as RCC_PLLM_DIV4 is 4.
spelled() {
    local name
    for name in "$@"; do printf '#define %s %uU\n' "$name" "${name##*[!0-9]}"; done
}

# Constants whose value nothing reads.
unread() {
    same 0U "$@"
}

# defaults VALUE NAME...: the project may have defined them.
defaults() {
    local name
    for name in "${@:2}"; do printf '#ifndef %s\n#define %s %s\n#endif\n' "${name%(*}" "$name" "$1"; done
}

# Macros that do nothing, and do not look at their arguments.
statements() {
    printf '#define %s(...) ((void)0)\n' "$@"
}

# calls FUNCTION RESULT NAME...: each takes any arguments and a little time, so that a loop around it still ends.
calls() {
    local name
    for name in "${@:3}"; do printf '#define %s(...) %s(%s, ##__VA_ARGS__)\n' "$name" "$1" "$2"; done
}

# struct NAME MEMBER...
struct() {
    printf 'typedef struct {\n'
    printf '    uint32_t %s;\n' "${@:2}"
    printf '} %s;\n' "$1"
}

# esp32_freertos [HEADER]... writes FreeRTOS's headers as an ESP32 has them, under freertos/. They include those headers
# first. What is printed after it goes into freertos/FreeRTOS.h.
esp32_freertos() {
    aliases freertos/FreeRTOS.h freertos/{task,queue,semphr,event_groups,timers,portmacro,projdefs,idf_additions}.h
    header freertos/FreeRTOS.h "$@" FreeRTOS.h oledemu_freertos_esp32.h
    printf '#undef %s\n' task{ENTER,EXIT}_CRITICAL portYIELD_FROM_ISR
    same 'xTaskCreatePinnedToCore(__VA_ARGS__, tskNO_AFFINITY)' 'xTaskCreate(...)'
    same 'xTaskCreateStaticPinnedToCore(__VA_ARGS__, tskNO_AFFINITY)' 'xTaskCreateStatic(...)'
    same portENTER_CRITICAL taskENTER_CRITICAL {task,port}ENTER_CRITICAL_{ISR,SAFE}
    same portEXIT_CRITICAL taskEXIT_CRITICAL {task,port}EXIT_CRITICAL_{ISR,SAFE}
    same '((void)((lock)->count = 0))' {portMUX_INITIALIZE,spinlock_initialize}'(lock)'
    same '((void)(__VA_ARGS__ + 0))' 'portYIELD_FROM_ISR(...)'
    same vPortYield portYIELD
    same pcTaskGetName pcTaskGetTaskName
    same '((void)(task), 1024U)' 'uxTaskGetStackHighWaterMark(task)'
    numbered 0 1 {PRO,APP}_CPU_NUM
}

# What every stand-in has: the board, newlib's own names, FreeRTOS and CMSIS-RTOS.
copy "$stand_ins"/oledemu_board.h "$stand_ins"/rtos/oledemu_*.h "$stand_ins"/newlib/*.h

header FreeRTOS.h oledemu_freertos.h
cat <<'END'
#if __has_include(<FreeRTOSConfig.h>)
#include <FreeRTOSConfig.h>
__attribute__((constructor(200))) static void oledemu_read_rtos_config(void)
{
    oledemu_rtos_set_tick_rate(configTICK_RATE_HZ);
}
#endif
#undef xPortSysTickHandler
END
defaults 1000 configTICK_RATE_HZ
defaults 128 configMINIMAL_STACK_SIZE
defaults 32 configMAX_PRIORITIES
defaults 0 configMAX_SYSCALL_INTERRUPT_PRIORITY
defaults uint32_t configSTACK_DEPTH_TYPE
defaults '((void)(condition))' 'configASSERT(condition)'
same BaseType_t portBASE_TYPE
same char portCHAR
same portTICK_PERIOD_MS portTICK_RATE_MS
same TaskHandle_t xTaskHandle
same QueueHandle_t xQueueHandle
same SemaphoreHandle_t xSemaphoreHandle
statements xPortSysTickHandler vQueueAddToRegistry vTaskCoreAffinitySet
aliases FreeRTOS.h {task,queue,semphr,event_groups,timers,portmacro,projdefs}.h

header cmsis_os.h FreeRTOS.h oledemu_cmsis_os.h
aliases cmsis_os.h cmsis_os2.h
