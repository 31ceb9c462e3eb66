// The rigs that links.py times a monitor with, and the do-nothing monitors that it is held against. All on 127.0.0.1.
//
//   link_peers ROLE SAMPLES_PORT COMMANDS_PORT COUNT
//
//   ping     rig: one-block shots of 64 f32 ticks, each after the last one's verdict. Prints p50, p99 and p99.9 in microseconds
//   flood    rig: 32 KB blocks of i16 through libzmq, flat out. Prints ticks per second
//   socket   answers ping from a bare, spinning socket: the floor
//   libzmq   answers ping through libzmq
//   discard  takes flood through libzmq, and answers each shot's last block
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <math.h>
#include <netinet/tcp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <zmq.h>

enum { PING_TICKS = 64, FLOOD_TICKS = 4096, BLOCKS_PER_SHOT = 16, UNTIMED_PINGS = 2000, UNTIMED_SHOTS = 200, GAIN = 1000 };

static const char VERDICT[] = "\x84\xa1v\x01\xa3" "cmd\xa6" "decode\xa4shot\x01\xa4tick\x01";

static void require(int condition, const char *complaint) {
    if (!condition) {
        fprintf(stderr, "link_peers: %s\n", complaint);
        exit(1);
    }
}

static double seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

// A healthy, error-free signal for the default settings, so that the monitor works through every tick.
static double sample(void) {
    double sum = 0;
    for (int i = 0; i < 12; i++) sum += drand48();
    return 0.85 + sqrt(10) * (sum - 6);
}

// Writes a block's map up to its samples, which come last.
static int write_block_head(uint8_t *out, uint32_t shot, uint32_t first, int last, const char *dtype, int data_bytes) {
    uint8_t *at = out;
    uint32_t numbers[] = {htonl(shot), htonl(first)};
    at = mempcpy(mempcpy(at, "\x86\xa1v\x01\xa4shot\xce", 10), &numbers[0], 4);
    at = mempcpy(mempcpy(at, "\xa5" "first\xce", 7), &numbers[1], 4);
    at = mempcpy(at, last ? "\xa4last\xc3" : "\xa4last\xc2", 6);
    at = mempcpy(mempcpy(at, "\xa5" "dtype\xa3", 7), dtype, 3);
    at = mempcpy(at, "\xa4" "data\xc5", 6);
    *at++ = data_bytes >> 8;
    *at++ = data_bytes;
    return at - out;
}

// A ZMTP 3.0 connection that spins.
typedef struct {
    int socket;
    size_t start, end;
    uint8_t bytes[1 << 16];
} Wire;

static const uint8_t *take(Wire *wire, size_t count) {
    if (wire->start == wire->end) wire->start = wire->end = 0;
    while (wire->end - wire->start < count) {
        ssize_t got = recv(wire->socket, wire->bytes + wire->end, sizeof wire->bytes - wire->end, MSG_DONTWAIT);
        require(got != 0, "the peer closed the connection");
        if (got > 0) wire->end += got;
    }
    wire->start += count;
    return wire->bytes + wire->start - count;
}

static const uint8_t *take_frame(Wire *wire, size_t *size) {
    int size_bytes = *take(wire, 1) & 2 ? 8 : 1;
    const uint8_t *digits = take(wire, size_bytes);
    for (*size = 0; size_bytes > 0; size_bytes--) *size = *size << 8 | *digits++;
    return take(wire, *size);
}

static Wire *open_wire(int port, int listens, const char *type) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    Wire *wire = calloc(1, sizeof *wire);
    int yes = 1;
    wire->socket = socket(AF_INET, SOCK_STREAM, 0);
    if (listens) {
        require(bind(wire->socket, &address, sizeof address) == 0 && listen(wire->socket, 1) == 0, "cannot listen");
        wire->socket = accept(wire->socket, NULL, NULL);
    }
    while (!listens && connect(wire->socket, &address, sizeof address) != 0) usleep(10000);
    setsockopt(wire->socket, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);

    char greeting[64] = "\xff\0\0\0\0\0\0\0\0\x7f\x03\0NULL", ready[32] = "\x04\x1a\x05READY\x0bSocket-Type\0\0\0\x04";
    size_t size;
    send(wire->socket, greeting, sizeof greeting, 0);
    take(wire, sizeof greeting);
    send(wire->socket, ready, (char *)mempcpy(ready + 24, type, 4) - ready, 0);
    take_frame(wire, &size);
    return wire;
}

static void *open_zmq(int type, int port, int listens) {
    static void *context;
    char endpoint[32];
    if (!context) context = zmq_ctx_new();
    void *socket = zmq_socket(context, type);
    snprintf(endpoint, sizeof endpoint, "tcp://127.0.0.1:%d", port);
    require((listens ? zmq_bind : zmq_connect)(socket, endpoint) == 0, "cannot open a libzmq socket");
    return socket;
}

static int is_verdict(const void *command, size_t size) {
    require(!memmem(command, size, "terminate", 9), "a shot was terminated, so the monitor would have skipped work");
    return memmem(command, size, "decode", 6) != NULL;
}

static int compare(const void *a, const void *b) { return *(const double *)a < *(const double *)b ? -1 : 1; }

static void ping(int samples_port, int commands_port, int count) {
    float data[4 * PING_TICKS];
    for (int i = 0; i < 4 * PING_TICKS; i++) data[i] = sample();
    Wire *samples = open_wire(samples_port, 0, "PUSH"), *commands = open_wire(commands_port, 0, "PULL");
    double *trips = calloc(count, sizeof *trips);
    for (int i = -UNTIMED_PINGS; i < count; i++) {
        uint8_t frame[128 + sizeof data] = {2};
        int head = write_block_head(frame + 9, i + UNTIMED_PINGS, 0, 1, "f32", sizeof data);
        size_t size = head + sizeof data;
        memcpy(frame + 9 + head, data, sizeof data);
        frame[7] = size >> 8;
        frame[8] = size;
        double start = seconds();
        send(samples->socket, frame, 9 + size, 0);
        for (const uint8_t *command; command = take_frame(commands, &size), !is_verdict(command, size);) {}
        if (i >= 0) trips[i] = 1e6 * (seconds() - start);
    }
    qsort(trips, count, sizeof *trips, compare);
    printf("%.2f %.2f %.2f\n", trips[count / 2], trips[count - count / 100], trips[count - count / 1000]);
}

static void flood(int samples_port, int commands_port, int shots) {
    static int16_t data[BLOCKS_PER_SHOT][4 * FLOOD_TICKS];
    for (int block = 0; block < BLOCKS_PER_SHOT; block++)
        for (int i = 0; i < 4 * FLOOD_TICKS; i++) data[block][i] = GAIN * sample();
    void *samples = open_zmq(ZMQ_PUSH, samples_port, 0), *commands = open_zmq(ZMQ_PULL, commands_port, 0);
    double start = 0;
    for (int timed = 0, shot = 0; timed < 2; timed++) {
        int count = timed ? shots : UNTIMED_SHOTS;
        start = seconds();
        for (int i = 0; i < count * BLOCKS_PER_SHOT; i++) {
            int block = i % BLOCKS_PER_SHOT, last = block == BLOCKS_PER_SHOT - 1;
            uint8_t head[128];
            int head_bytes = write_block_head(head, shot, block * FLOOD_TICKS, last, "i16", sizeof data[0]);
            zmq_msg_t message;
            zmq_msg_init_size(&message, head_bytes + sizeof data[0]);
            memcpy(mempcpy(zmq_msg_data(&message), head, head_bytes), data[block], sizeof data[0]);
            zmq_msg_send(&message, samples, 0);
            shot += last;
        }
        for (char command[256]; count > 0;) count -= is_verdict(command, zmq_recv(commands, command, sizeof command, 0));
    }
    printf("%.0f\n", (double)shots * BLOCKS_PER_SHOT * FLOOD_TICKS / (seconds() - start));
}

static void answer_from_socket(int samples_port, int commands_port) {
    Wire *samples = open_wire(samples_port, 1, "PULL"), *commands = open_wire(commands_port, 1, "PUSH");
    char reply[sizeof VERDICT + 1] = {0, sizeof VERDICT - 1};
    memcpy(reply + 2, VERDICT, sizeof VERDICT - 1);
    for (size_t size; take_frame(samples, &size);) send(commands->socket, reply, sizeof reply, 0);
}

static void answer_through_libzmq(int samples_port, int commands_port, int blocks_per_shot) {
    void *samples = open_zmq(ZMQ_PULL, samples_port, 1), *commands = open_zmq(ZMQ_PUSH, commands_port, 1);
    zmq_msg_t message;
    zmq_msg_init(&message);
    for (long blocks = 1; zmq_msg_recv(&message, samples, 0) >= 0; blocks++)
        if (blocks % blocks_per_shot == 0) zmq_send(commands, VERDICT, sizeof VERDICT - 1, 0);
}

int main(int count, char **arguments) {
    require(count == 5, "usage: link_peers ROLE SAMPLES_PORT COMMANDS_PORT COUNT");
    const char *role = arguments[1];
    int samples = atoi(arguments[2]), commands = atoi(arguments[3]);
    alarm(120);
    if (strcmp(role, "ping") == 0) ping(samples, commands, atoi(arguments[4]));
    else if (strcmp(role, "flood") == 0) flood(samples, commands, atoi(arguments[4]));
    else if (strcmp(role, "socket") == 0) answer_from_socket(samples, commands);
    else answer_through_libzmq(samples, commands, strcmp(role, "discard") == 0 ? BLOCKS_PER_SHOT : 1);
    return 0;
}
