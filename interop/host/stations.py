"""S-Bus stations in data mode, on a pseudo-terminal or on a TCP port of loopback.

usage: stations.py serial|tcp TIMEOUT_MS

Prints the link, then "wrote VALUE MILLIS" for each write. Each register that is read holds the
station's number in its top four bits, and the time in milliseconds in the others. A line on standard
input lists the stations that are mute from then on. Ends when standard input does.
"""

import binascii
import os
import select
import socket
import sys
import time
import tty

READ, WRITE = 0x06, 0x0E
ANSWER_SECONDS = 0.005

kind, timeout = sys.argv[1], int(sys.argv[2]) / 1000
mute = set()


def millis():
    return time.time_ns() // 1_000_000


def frame(attribute, payload):
    body = bytes([0xB5, attribute]) + payload
    body += binascii.crc_hqx(body, 0).to_bytes(2, "big")
    return b"\xb5" + body[1:].replace(b"\xc5", b"\xc5\x01").replace(b"\xb5", b"\xc5\x00")


def requests(received):
    """The server writes each request in one piece, so none spans two reads."""
    for escaped in received.split(b"\xb5")[1:]:
        body = b"\xb5" + escaped.replace(b"\xc5\x00", b"\xb5").replace(b"\xc5\x01", b"\xc5")
        if len(body) > 6 and binascii.crc_hqx(body, 0) == 0 and body[2] not in mute:
            yield body[2], body[3], body[4:-2]


def carry_out(station, command, arguments):
    if command == READ:
        value = station << 28 | millis() % (1 << 28)
        return frame(1, value.to_bytes(4, "big") * (arguments[0] + 1))
    if command == WRITE:
        print("wrote", int.from_bytes(arguments[3:7], "big"), millis(), flush=True)
        return frame(2, b"\0\0")
    return frame(2, b"\0\1")


def serve(line, written_after):
    """Returns whether the line is still open."""
    try:
        received = os.read(line, 4096)
        for request in requests(received):
            reply = carry_out(*request)
            time.sleep(ANSWER_SECONDS)
            # This process can stall too, and no master survives a reply later than two timeouts.
            if time.monotonic() - written_after < 1.5 * timeout:
                os.write(line, reply)
        return bool(received)
    except ConnectionError:
        return False


def main():
    lines, listeners = [], []
    if kind == "serial":
        master, slave = os.openpty()
        tty.setraw(slave)
        lines.append(master)
        print("serial:" + os.ttyname(slave), flush=True)
    else:
        listeners.append(socket.create_server(("127.0.0.1", 0)))
        print("tcp://127.0.0.1:%d" % listeners[0].getsockname()[1], flush=True)
    empty_at = time.monotonic()
    while True:
        watched, before = [0, *listeners, *lines], time.monotonic()
        if not select.select(watched, [], [], 0)[0]:
            empty_at = before
        for ready in select.select(watched, [], [], 0.02)[0]:
            if ready == 0:
                order = os.read(0, 4096)
                if not order:
                    return
                mute.clear()
                mute.update(map(int, order.splitlines()[-1].split()))
            elif ready in listeners:
                lines.append(ready.accept()[0].detach())
            elif not serve(ready, empty_at):
                lines.remove(ready)
                os.close(ready)


main()
