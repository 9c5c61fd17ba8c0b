/* The interfaces that network libraries are written against. As they stand here, they never connect. */
#ifndef OLEDEMU_CLIENT_H
#define OLEDEMU_CLIENT_H

#include "Arduino.h"
#include "IPAddress.h"

class Client : public OledemuSilentStream
{
  public:
    // NOLINTNEXTLINE(performance-unnecessary-value-param): libraries override it in this form
    virtual int connect(IPAddress, uint16_t) { return oledemu_core_nothing(0); }
    virtual int connect(const char *, uint16_t) { return oledemu_core_nothing(0); }
    virtual int read(uint8_t *, size_t) { return read(); }
    virtual void stop() {}
    virtual uint8_t connected() { return oledemu_core_nothing<uint8_t>(0); }
    virtual operator bool() { return connected(); }
    using OledemuSilentStream::read;
};

class UDP : public OledemuSilentStream
{
  public:
    int read(void *, size_t) { return read(); }
    using OledemuSilentStream::read;
    OLEDEMU_CORE_GIVES(begin, 1)
    OLEDEMU_CORE_IGNORES(stop)
    OLEDEMU_CORE_GIVES(beginPacket, 0)
    OLEDEMU_CORE_GIVES(endPacket, 0)
    OLEDEMU_CORE_GIVES(parsePacket, 0)
    OLEDEMU_CORE_GIVES(remoteIP, IPAddress())
    OLEDEMU_CORE_GIVES(remotePort, uint16_t(0))
};

#endif
