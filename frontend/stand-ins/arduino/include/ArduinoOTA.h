/* Updates over the air, and the name by which they find the board. No update ever comes. */
#ifndef OLEDEMU_ARDUINO_OTA_H
#define OLEDEMU_ARDUINO_OTA_H

#include "WiFi.h"

#define U_FLASH 0

enum ota_error_t { OTA_AUTH_ERROR, OTA_BEGIN_ERROR, OTA_CONNECT_ERROR, OTA_RECEIVE_ERROR, OTA_END_ERROR };

class ArduinoOTAClass
{
  public:
    OLEDEMU_CORE_IGNORES(begin)
    OLEDEMU_CORE_IGNORES(handle)
    OLEDEMU_CORE_GIVES(getCommand, U_FLASH)
    OLEDEMU_CORE_GIVES(setHostname, *this)
    OLEDEMU_CORE_GIVES(setPassword, *this)
    OLEDEMU_CORE_GIVES(setPort, *this)
    OLEDEMU_CORE_GIVES(onStart, *this)
    OLEDEMU_CORE_GIVES(onEnd, *this)
    OLEDEMU_CORE_GIVES(onProgress, *this)
    OLEDEMU_CORE_GIVES(onError, *this)
};

class MDNSResponder
{
  public:
    OLEDEMU_CORE_GIVES(begin, true)
    OLEDEMU_CORE_GIVES(addService, true)
    OLEDEMU_CORE_IGNORES(update)
};

inline ArduinoOTAClass ArduinoOTA;
inline MDNSResponder MDNS;

#endif
