/* Wi-Fi with no network in reach. The common calls compile, and report that there is no connection.
 * With OLEDEMU_WIFI_CONNECTED defined, the chip has joined a network on which nothing answers. */
#ifndef OLEDEMU_WIFI_H
#define OLEDEMU_WIFI_H

#include "Client.h"

/* clang-format off */
enum wl_status_t {
    WL_IDLE_STATUS, WL_NO_SSID_AVAIL, WL_SCAN_COMPLETED, WL_CONNECTED, WL_CONNECT_FAILED, WL_CONNECTION_LOST,
    WL_DISCONNECTED, WL_NO_SHIELD = 255, WL_NO_MODULE = 255
};
enum WiFiMode_t {
    WIFI_OFF, WIFI_STA, WIFI_AP, WIFI_AP_STA, WIFI_MODE_NULL = 0, WIFI_MODE_STA, WIFI_MODE_AP, WIFI_MODE_APSTA
};
enum wifi_auth_mode_t {
    WIFI_AUTH_OPEN, WIFI_AUTH_WEP, WIFI_AUTH_WPA_PSK, WIFI_AUTH_WPA2_PSK, WIFI_AUTH_WPA_WPA2_PSK, ENC_TYPE_NONE = 7
};
/* clang-format on */
typedef WiFiMode_t wifi_mode_t;

inline wl_status_t oledemu_core_wifi_status()
{
#ifdef OLEDEMU_WIFI_CONNECTED
    return WL_CONNECTED;
#else
    oledemu_core_count_wifi_refusal();
    return WL_DISCONNECTED;
#endif
}

class WiFiClass
{
  public:
    OLEDEMU_CORE_GIVES(begin, WL_DISCONNECTED)
    OLEDEMU_CORE_GIVES(status, oledemu_core_wifi_status())
    OLEDEMU_CORE_GIVES(waitForConnectResult, status())
    OLEDEMU_CORE_GIVES(isConnected, status() == WL_CONNECTED)
    OLEDEMU_CORE_GIVES(reconnect, isConnected())
    OLEDEMU_CORE_GIVES(disconnect, true)
    OLEDEMU_CORE_GIVES(mode, true)
    OLEDEMU_CORE_GIVES(getMode, WIFI_STA)
    OLEDEMU_CORE_GIVES(config, true)
    OLEDEMU_CORE_GIVES(hostname, String())
    OLEDEMU_CORE_GIVES(getHostname, "")
    OLEDEMU_CORE_GIVES(setHostname, true)
    OLEDEMU_CORE_GIVES(setAutoConnect, true)
    OLEDEMU_CORE_GIVES(setAutoReconnect, true)
    OLEDEMU_CORE_GIVES(setSleep, true)
    OLEDEMU_CORE_GIVES(forceSleepBegin, true)
    OLEDEMU_CORE_IGNORES(persistent)
    OLEDEMU_CORE_GIVES(hostByName, 0)

    OLEDEMU_CORE_GIVES(localIP, isConnected() ? IPAddress(192, 168, 0, 2) : IPAddress())
    OLEDEMU_CORE_GIVES(gatewayIP, IPAddress())
    OLEDEMU_CORE_GIVES(subnetMask, IPAddress())
    OLEDEMU_CORE_GIVES(dnsIP, IPAddress())
    OLEDEMU_CORE_GIVES(SSID, String())
    OLEDEMU_CORE_GIVES(BSSIDstr, String())
    OLEDEMU_CORE_GIVES(RSSI, 0)
    OLEDEMU_CORE_GIVES(channel, 0)
    OLEDEMU_CORE_GIVES(encryptionType, WIFI_AUTH_OPEN)
    OLEDEMU_CORE_GIVES(scanNetworks, 0)
    OLEDEMU_CORE_GIVES(scanComplete, 0)
    OLEDEMU_CORE_IGNORES(scanDelete)

    /* An access point starts, and nobody joins it. */
    OLEDEMU_CORE_GIVES(softAP, true)
    OLEDEMU_CORE_GIVES(softAPConfig, true)
    OLEDEMU_CORE_GIVES(softAPdisconnect, true)
    OLEDEMU_CORE_GIVES(softAPIP, IPAddress(192, 168, 4, 1))
    OLEDEMU_CORE_GIVES(softAPgetStationNum, 0)

    String macAddress() { return "02:00:00:00:00:01"; }
    uint8_t *macAddress(uint8_t *bytes)
    {
        const uint8_t address[] = {2, 0, 0, 0, 0, 1};
        return static_cast<uint8_t *>(memcpy(bytes, address, sizeof address));
    }
};

inline WiFiClass WiFi;

class WiFiClient : public Client
{
  public:
    OLEDEMU_CORE_GIVES(connect, 0)
    OLEDEMU_CORE_GIVES(remoteIP, IPAddress())
    OLEDEMU_CORE_IGNORES(setNoDelay)
};

class WiFiClientSecure : public WiFiClient
{
  public:
    OLEDEMU_CORE_IGNORES(setInsecure)
    OLEDEMU_CORE_IGNORES(setCACert)
    OLEDEMU_CORE_IGNORES(setFingerprint)
};

class WiFiServer
{
  public:
    WiFiServer(uint16_t /* port */ = 80) {}
    OLEDEMU_CORE_IGNORES(begin)
    OLEDEMU_CORE_IGNORES(end)
    OLEDEMU_CORE_GIVES(available, WiFiClient())
    OLEDEMU_CORE_GIVES(accept, WiFiClient())
    OLEDEMU_CORE_GIVES(hasClient, false)
};

class WiFiUDP : public UDP
{
};

class WiFiMulti
{
  public:
    OLEDEMU_CORE_GIVES(addAP, true)
    OLEDEMU_CORE_GIVES(run, WiFi.status())
};

typedef WiFiMulti ESP8266WiFiMulti;

#endif
