"""Wi-Fi that finds no network."""
from _idle_parts import giving, nothing, setting

STA_IF, AP_IF = 0, 1
STAT_IDLE, STAT_CONNECTING, STAT_GOT_IP = 0, 1, 3
STAT_CONNECT_FAIL, STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = -1, -2, -3

country, hostname = giving("XX"), giving("micropython")


class WLAN:
    IF_STA, IF_AP = STA_IF, AP_IF
    PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = 0, 1, 2
    __init__ = connect = disconnect = deinit = nothing
    active = setting("active", False)
    isconnected, status, scan = giving(False), giving(STAT_NO_AP_FOUND), giving([])
    ifconfig = giving(("0.0.0.0",) * 4)

    def config(self, name: str = "", **_: object) -> object:
        return bytes(6) if name == "mac" else ""
