"""The modules `socket`, `requests` and `ntptime`. They can be imported, and any call fails as it does with no Wi-Fi."""
from errno import EHOSTUNREACH

AF_INET, SOCK_STREAM, SOCK_DGRAM, SOL_SOCKET, SO_REUSEADDR = 2, 1, 2, 4095, 4


def _fail(*_: object, **__: object) -> None:
    raise OSError(EHOSTUNREACH)


socket = getaddrinfo = request = get = post = put = patch = delete = head = settime = time = _fail
