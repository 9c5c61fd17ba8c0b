/* Every request fails, because there is no connection. */
#ifndef OLEDEMU_HTTP_CLIENT_H
#define OLEDEMU_HTTP_CLIENT_H

#include "WiFi.h"

#define HTTPC_ERROR_CONNECTION_REFUSED (-1)
enum { HTTP_CODE_OK = 200, HTTP_CODE_MOVED_PERMANENTLY = 301, HTTP_CODE_FOUND = 302, HTTP_CODE_NOT_FOUND = 404 };

class HTTPClient
{
  public:
    OLEDEMU_CORE_GIVES(begin, true)
    OLEDEMU_CORE_IGNORES(end)
    OLEDEMU_CORE_IGNORES(addHeader)
    OLEDEMU_CORE_IGNORES(setTimeout)
    OLEDEMU_CORE_IGNORES(setAuthorization)
    OLEDEMU_CORE_IGNORES(setUserAgent)
    OLEDEMU_CORE_IGNORES(setReuse)
    OLEDEMU_CORE_IGNORES(useHTTP10)
    OLEDEMU_CORE_GIVES(GET, HTTPC_ERROR_CONNECTION_REFUSED)
    OLEDEMU_CORE_GIVES(POST, HTTPC_ERROR_CONNECTION_REFUSED)
    OLEDEMU_CORE_GIVES(PUT, HTTPC_ERROR_CONNECTION_REFUSED)
    OLEDEMU_CORE_GIVES(connected, false)
    OLEDEMU_CORE_GIVES(getSize, -1)
    OLEDEMU_CORE_GIVES(getString, String())
    OLEDEMU_CORE_GIVES(errorToString, String("connection refused"))
    WiFiClient &getStream() { return client; }
    WiFiClient *getStreamPtr() { return nullptr; }

  private:
    WiFiClient client;
};

#endif
