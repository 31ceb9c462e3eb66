"""A rig on real libzmq that prints the verdicts it gets: libzmq_rig.py SCENARIO SAMPLES COMMANDS."""
import sys
import time

import msgpack
import zmq

scenario, samples_at, commands_at = sys.argv[1:]
context = zmq.Context()


def open_socket(kind: int, endpoint: str) -> zmq.Socket[bytes]:
    socket = context.socket(kind)
    socket.rcvtimeo = 60_000
    socket.heartbeat_ivl = 20
    socket.heartbeat_timeout = 60_000
    if scenario == "curve":
        socket.curve_publickey, socket.curve_secretkey = zmq.curve_keypair()
        socket.curve_serverkey = zmq.curve_keypair()[0]
    (socket.bind if endpoint[0] == "@" else socket.connect)(endpoint[1:])
    return socket


def block(shot: int, last: bool = True, size: int = 16) -> bytes:
    return bytes(msgpack.packb({"v": 1, "shot": shot, "first": 0, "dtype": "i16", "data": bytes(size), "last": last}))


def print_verdicts(until_shot: int) -> None:
    while True:
        command = msgpack.unpackb(commands.recv())
        if command["cmd"] != "heartbeat":
            print(command["cmd"], command["shot"], flush=True)
            if command["shot"] == until_shot:
                return


def await_heartbeats(count: int) -> None:
    for _ in range(count):
        assert msgpack.unpackb(commands.recv()) == {"v": 1, "cmd": "heartbeat"}


if scenario == "curve":
    # libzmq may hang up for good on seeing NetMQ's mechanism, before it has sent its own. So each try has a new socket.
    for _ in range(120):
        with open_socket(zmq.PUSH, samples_at):
            time.sleep(0.5)
    sys.exit("The monitor never named the mechanism.")

samples = open_socket(zmq.XPUB if scenario == "publish" else zmq.PUSH, samples_at)
commands = open_socket(zmq.PULL, commands_at)
await_heartbeats(2)
if scenario == "publish":
    assert samples.recv() == b"\x01iq"
    samples.send_multipart([b"other", block(9)])
    samples.send_multipart([b"iq", block(0)])
    samples.send(b"iq" + block(1, size=500_000))
elif scenario == "push":
    samples.send(block(0))
    samples.send(block(1, size=500_000))
else:
    second_receiver = open_socket(zmq.PULL, commands_at)
    wrong_type = open_socket(zmq.SUB, samples_at)
    samples.send(block(10, last=False))
    samples.send_multipart([block(11), block(12)])
    samples.send(block(13, last=False))
    samples.send(block(14, size=17 << 20))
    print_verdicts(until_shot=13)
    assert not second_receiver.poll(0)
    context.destroy(linger=0)

    context = zmq.Context()
    samples, commands = open_socket(zmq.PUSH, samples_at), open_socket(zmq.PULL, commands_at)
    await_heartbeats(1)
    samples.send(block(0))
    samples.send(block(1))
print_verdicts(until_shot=1)
context.destroy(linger=0)
print("done")
