/* A web server starts, and nobody calls it. */
#ifndef OLEDEMU_WEB_SERVER_H
#define OLEDEMU_WEB_SERVER_H

#include "WiFi.h"

enum HTTPMethod { HTTP_ANY, HTTP_GET, HTTP_HEAD, HTTP_POST, HTTP_PUT, HTTP_PATCH, HTTP_DELETE, HTTP_OPTIONS };

class WebServer
{
  public:
    WebServer(int /* port */ = 80) {}
    OLEDEMU_CORE_IGNORES(begin)
    OLEDEMU_CORE_IGNORES(stop)
    OLEDEMU_CORE_IGNORES(handleClient)
    OLEDEMU_CORE_IGNORES(on)
    OLEDEMU_CORE_IGNORES(onNotFound)
    OLEDEMU_CORE_IGNORES(send)
    OLEDEMU_CORE_IGNORES(send_P)
    OLEDEMU_CORE_IGNORES(sendHeader)
    OLEDEMU_CORE_IGNORES(sendContent)
    OLEDEMU_CORE_GIVES(method, HTTP_GET)
    OLEDEMU_CORE_GIVES(uri, String())
    OLEDEMU_CORE_GIVES(args, 0)
    OLEDEMU_CORE_GIVES(arg, String())
    OLEDEMU_CORE_GIVES(argName, String())
    OLEDEMU_CORE_GIVES(hasArg, false)
};

typedef WebServer ESP8266WebServer;

#endif
