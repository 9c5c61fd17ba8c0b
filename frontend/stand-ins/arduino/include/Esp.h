/* What the cores of the ESP32 and the ESP8266 add. Arduino.h includes it for those boards. */
#ifndef OLEDEMU_ESP_H
#define OLEDEMU_ESP_H

#include "Arduino.h"
#include "IPAddress.h"
#include "oledemu_arduino_esp.h"

#include <algorithm>
#include <functional>
#include <inttypes.h>
#include <time.h>

class EspClass
{
  public:
    void restart() { oledemu_core_restart(); }
    void reset() { oledemu_core_restart(); }
    void deepSleep(uint64_t duration_us, int = 0) { oledemu_core_sleep_deeply(duration_us); }
    uint32_t getCycleCount() { return uint32_t(esp_timer_get_time() * clockCyclesPerMicrosecond()); }
    OLEDEMU_CORE_GIVES(getCpuFreqMHz, uint32_t(F_CPU / 1000000))
    OLEDEMU_CORE_GIVES(getFreeHeap, uint32_t(OLEDEMU_CORE_FAMILY == OLEDEMU_CORE_ESP32 ? 200000 : 40000))
    OLEDEMU_CORE_GIVES(getHeapSize, uint32_t(OLEDEMU_CORE_FAMILY == OLEDEMU_CORE_ESP32 ? 300000 : 80000))
    OLEDEMU_CORE_GIVES(getFlashChipSize, uint32_t(4 << 20))
    OLEDEMU_CORE_GIVES(getChipId, uint32_t(1))
    OLEDEMU_CORE_GIVES(getEfuseMac, uint64_t(1))
    OLEDEMU_CORE_GIVES(getChipModel, "oledemu")
    OLEDEMU_CORE_GIVES(getSdkVersion, "oledemu")
    OLEDEMU_CORE_IGNORES(wdtFeed)
    OLEDEMU_CORE_IGNORES(wdtEnable)
    OLEDEMU_CORE_IGNORES(wdtDisable)
};

inline EspClass ESP;

#define optimistic_yield(interval_us) yield()
#define _min(one, other) min(one, other) // NOLINT(bugprone-reserved-identifier): the core's name
#define _max(one, other) max(one, other) // NOLINT(bugprone-reserved-identifier): the core's name

/* With no network, the time of day is never set. */
OLEDEMU_CORE_IGNORES(configTime)
OLEDEMU_CORE_IGNORES(configTzTime)
inline bool getLocalTime(struct tm *now, uint32_t timeout_ms = 5000)
{
    *now = tm();
    delay(timeout_ms);
    return false;
}

#ifdef ESP32
#include <freertos/FreeRTOS.h>

typedef int esp_err_t;

inline uint32_t esp_random()
{
    const uint32_t high = oledemu_core_random();
    return high << 16 ^ oledemu_core_random();
}

inline void esp_restart()
{
    oledemu_core_restart();
}

inline uint64_t oledemu_core_wake_up_us;

inline esp_err_t esp_sleep_enable_timer_wakeup(uint64_t duration_us)
{
    oledemu_core_wake_up_us = duration_us;
    return ESP_OK;
}

inline void esp_deep_sleep_start()
{
    oledemu_core_sleep_deeply(oledemu_core_wake_up_us);
}

OLEDEMU_CORE_GIVES(getCpuFrequencyMhz, uint32_t(F_CPU / 1000000))
OLEDEMU_CORE_GIVES(setCpuFrequencyMhz, true)
OLEDEMU_CORE_GIVES(esp_sleep_enable_ext0_wakeup, ESP_OK)
OLEDEMU_CORE_GIVES(touchRead, uint16_t(100))
OLEDEMU_CORE_GIVES(temperatureRead, 25.0F)
OLEDEMU_CORE_GIVES(psramFound, false)
OLEDEMU_CORE_GIVES(ledcAttach, true)
OLEDEMU_CORE_GIVES(ledcSetup, uint32_t(1))
OLEDEMU_CORE_IGNORES(ledcAttachPin)
OLEDEMU_CORE_IGNORES(ledcDetachPin)
OLEDEMU_CORE_IGNORES(ledcWrite)
OLEDEMU_CORE_IGNORES(ledcWriteTone)
OLEDEMU_CORE_IGNORES(dacWrite)
OLEDEMU_CORE_IGNORES(analogSetAttenuation)
OLEDEMU_CORE_IGNORES(analogSetPinAttenuation)
OLEDEMU_CORE_IGNORES(btStop)
#else
OLEDEMU_CORE_IGNORES(analogWriteFreq)
OLEDEMU_CORE_IGNORES(analogWriteRange)
#endif

#endif
