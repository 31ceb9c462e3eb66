// The rig that links.py times a monitor with, and the monitors that do no work, which it is held against. Linux; all on this machine.
//
//   peers floor LINK                       answers each shot's last block, spinning
//   peers paced LINK BLOCK_TICKS SECONDS   streams 10 M ticks/s, and prints the microseconds from a block being due to its command
//   peers flood LINK BLOCK_TICKS SECONDS   streams as fast as it is taken, and prints million ticks a second
//
// LINK is tcp:SAMPLES_PORT:COMMANDS_PORT, ring:PATH, or bare:PATH for the least that a shared-memory link can be.
#define _GNU_SOURCE
#include "syndrome_ring.h"

#include <arpa/inet.h>
#include <math.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

enum { BANK_TICKS = 1 << 19, PACED_SHOT_TICKS = 2048, FLOOD_SHOT_TICKS = 32768, TICK_NANOSECONDS = 100, GAIN = 1000 };
enum { MOST_FRAME_BYTES = 1 << 16, SOCKET_BYTES = 1 << 18, BARE_BYTES = 1 << 22 };

static void require(int condition, const char *complaint) {
    if (!condition) {
        fprintf(stderr, "peers: %s\n", complaint);
        exit(1);
    }
}

static uint64_t nanoseconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

// ---- Links. Sending gives 0 if there is no room, and receiving 0 if there is no frame.

static enum { TCP, RING, BARE } kind;
static syndrome_ring ring;

typedef struct {
    int socket;
    size_t start, end;
    uint8_t bytes[SOCKET_BYTES];
} Stream;
static Stream inward, outward;

// Slots of one size, so that there is nothing to work out and nothing to check.
enum { SLOT_BYTES = 640, SLOTS = BARE_BYTES / SLOT_BYTES };
typedef struct {
    _Alignas(128) uint64_t written;
    _Alignas(128) uint64_t read;
    _Alignas(128) struct { uint64_t size; uint8_t frame[SLOT_BYTES - 8]; } slots[SLOTS];
} Bare;
static Bare *bare_in, *bare_out;

static int shake_hands(int port, int listens, const char *type) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons((uint16_t)port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int peer = socket(AF_INET, SOCK_STREAM, 0), yes = 1;
    if (listens) {
        require(bind(peer, (struct sockaddr *)&address, sizeof address) == 0 && listen(peer, 1) == 0, "cannot listen");
        peer = accept(peer, NULL, NULL);
    }
    while (!listens && connect(peer, (struct sockaddr *)&address, sizeof address) != 0) usleep(10000);
    setsockopt(peer, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);

    // ZMTP 3.0 with the NULL mechanism. READY is as long from either side.
    char hello[64 + 28] = "\xff\0\0\0\0\0\0\0\0\x7f\x03\0NULL";
    memcpy(mempcpy(hello + 64, "\x04\x1a\x05READY\x0bSocket-Type\0\0\0\x04", 24), type, 4);
    require(send(peer, hello, 64, 0) == 64 && recv(peer, inward.bytes, 64, MSG_WAITALL) == 64, "no greeting");
    require(send(peer, hello + 64, 28, 0) == 28 && recv(peer, inward.bytes, 28, MSG_WAITALL) == 28, "no READY");
    return peer;
}

static void open_link(const char *name, int is_rig) {
    int samples_port, commands_port;
    if (sscanf(name, "tcp:%d:%d", &samples_port, &commands_port) == 2) {
        int samples = shake_hands(samples_port, !is_rig, is_rig ? "PUSH" : "PULL");
        int commands = shake_hands(commands_port, !is_rig, is_rig ? "PULL" : "PUSH");
        outward.socket = is_rig ? samples : commands;
        inward.socket = is_rig ? commands : samples;
    } else if (strncmp(name, "ring:", 5) == 0) {
        kind = RING;
        while (syndrome_ring_open(&ring, name + 5)) usleep(10000);
    } else {
        kind = BARE;
        int file = open(name + 5, O_RDWR | O_CREAT, 0600);
        require(file >= 0 && ftruncate(file, 2 * sizeof(Bare)) == 0, "cannot make the bare ring");
        Bare *both = mmap(NULL, 2 * sizeof(Bare), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, file, 0);
        bare_out = both + is_rig;
        bare_in = both + !is_rig;
    }
}

static int send_frame(const uint8_t *frame, size_t size) {
    if (kind == RING) return syndrome_ring_send(&ring, frame, size) > 0;
    if (kind == BARE) {
        static uint64_t written, seen_read;
        require(size <= SLOT_BYTES - 8, "the bare ring takes blocks of up to 64 ticks");
        if (written - seen_read == SLOTS) seen_read = __atomic_load_n(&bare_out->read, __ATOMIC_ACQUIRE);
        if (written - seen_read == SLOTS) return 0;
        bare_out->slots[written % SLOTS].size = size;
        memcpy(bare_out->slots[written % SLOTS].frame, frame, size);
        __atomic_store_n(&bare_out->written, ++written, __ATOMIC_RELEASE);
        return 1;
    }

    if (outward.end + 9 + size > SOCKET_BYTES) return 0;
    uint64_t long_size = htobe64(size);
    outward.bytes[outward.end] = 2;
    memcpy(mempcpy(outward.bytes + outward.end + 1, &long_size, 8), frame, size);
    outward.end += 9 + size;
    return 1;
}

// All that is due goes in one write.
static void flush(void) {
    if (outward.start == outward.end) return;
    ssize_t sent = send(outward.socket, outward.bytes + outward.start, outward.end - outward.start, MSG_DONTWAIT);
    outward.start += sent > 0 ? (size_t)sent : 0;
    if (outward.start == outward.end) outward.start = outward.end = 0;
}

static size_t take_buffered(uint8_t *frame) {
    const uint8_t *at = inward.bytes + inward.start;
    size_t held = inward.end - inward.start, head = held > 0 && at[0] & 2 ? 9 : 2, size = 0;
    for (size_t index = 1; index < head && held >= head; index++) size = size << 8 | at[index];
    if (held < head + size) return 0;
    memcpy(frame, at + head, size);
    inward.start += head + size;
    return size;
}

static size_t receive_frame(uint8_t *frame) {
    if (kind == RING) {
        int size = syndrome_ring_receive(&ring, frame, MOST_FRAME_BYTES);
        require(size >= 0, syndrome_ring_explain(size));
        return (size_t)size;
    }
    if (kind == BARE) {
        static uint64_t taken;
        if (__atomic_load_n(&bare_in->written, __ATOMIC_ACQUIRE) == taken) return 0;
        size_t size = bare_in->slots[taken % SLOTS].size;
        memcpy(frame, bare_in->slots[taken % SLOTS].frame, size);
        __atomic_store_n(&bare_in->read, ++taken, __ATOMIC_RELEASE);
        return size;
    }

    size_t size = take_buffered(frame);
    if (size > 0) return size;
    memmove(inward.bytes, inward.bytes + inward.start, inward.end - inward.start);
    inward.end -= inward.start;
    inward.start = 0;
    ssize_t got = recv(inward.socket, inward.bytes + inward.end, SOCKET_BYTES - inward.end, MSG_DONTWAIT);
    if (got == 0) exit(0);
    inward.end += got > 0 ? (size_t)got : 0;
    return take_buffered(frame);
}

// ---- Blocks. Their keys are in one order and their numbers of one width, so the floor needs no parser.

static int16_t bank[BANK_TICKS][4];
static const char BLOCK[] = "\x87\xa4sent\xcf" "........" "\xa4last." "\xa4shot\xce...." "\xa5" "first\xce...."
                            "\xa1v\x01\xa5" "dtype\xa3i16\xa4" "data\xc5..";
enum { SENT_AT = 7, LAST_AT = 20, SHOT_AT = 27, FIRST_AT = 38, DATA_AT = sizeof BLOCK - 1, FALSE = 0xc2, TRUE = 0xc3 };

// Each pair shares a sign that flips at random, as in a code without errors.
static void fill_bank(void) {
    int signs[2] = {1, 1};
    for (int tick = 0; tick < BANK_TICKS; tick++) {
        for (int pair = 0; pair < 2; pair++) {
            signs[pair] *= drand48() < 0.09 ? -1 : 1;
            double radius = sqrt(-20 * log(1 - drand48())), angle = 2 * M_PI * drand48();
            bank[tick][2 * pair] = (int16_t)(GAIN * (signs[pair] + radius * cos(angle)));
            bank[tick][2 * pair + 1] = (int16_t)(GAIN * (signs[pair] + radius * sin(angle)));
        }
    }
}

static size_t make_block(uint8_t *frame, uint64_t tick, uint32_t ticks, uint32_t shot_ticks, uint64_t due) {
    uint64_t sent = htobe64(due);
    uint32_t shot = htobe32((uint32_t)(tick / shot_ticks)), first = htobe32((uint32_t)(tick % shot_ticks));
    uint16_t data_bytes = htobe16((uint16_t)(8 * ticks));
    memcpy(frame, BLOCK, DATA_AT);
    memcpy(frame + SENT_AT, &sent, 8);
    frame[LAST_AT] = (tick + ticks) % shot_ticks == 0 ? TRUE : FALSE;
    memcpy(frame + SHOT_AT, &shot, 4);
    memcpy(frame + FIRST_AT, &first, 4);
    memcpy(frame + DATA_AT - 2, &data_bytes, 2);
    memcpy(frame + DATA_AT, bank[tick % BANK_TICKS], 8 * ticks);
    return DATA_AT + 8 * ticks;
}

static uint8_t incoming[MOST_FRAME_BYTES], outgoing[MOST_FRAME_BYTES];
static uint64_t verdicts, decoded;

// Gives the stamp of the next verdict, or 0.
static uint64_t next_verdict(uint64_t *arrived) {
    for (size_t size; (size = receive_frame(incoming)) > 0;) {
        *arrived = nanoseconds();
        const uint8_t *key = memmem(incoming, size, "\xa4sent\xcf", 6);
        if (!key) continue;
        uint64_t sent;
        memcpy(&sent, key + 6, 8);
        verdicts++;
        decoded += memmem(incoming, size, "decode", 6) != NULL;
        return be64toh(sent);
    }
    return 0;
}

// After a terminate the monitor skips the rest of the shot, which would flatter it.
static void require_work_done(void) { require(decoded >= verdicts * 7 / 8, "too many shots were terminated"); }

// ---- Roles

static void be_floor(void) {
    uint8_t reply[] = "\x82\xa3" "cmd\xa6" "decode\xa4sent\xcf........";
    static const uint8_t heartbeat[] = "\x81\xa3" "cmd\xa9heartbeat";
    send_frame(heartbeat, sizeof heartbeat - 1);
    for (;; flush()) {
        if (receive_frame(incoming) > 0 && incoming[LAST_AT] == TRUE) {
            memcpy(reply + sizeof reply - 9, incoming + SENT_AT, 8);
            send_frame(reply, sizeof reply - 1);
        }
    }
}

static int compare(const void *a, const void *b) { return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b); }

static void pace(uint32_t ticks, double seconds) {
    const uint64_t untimed = 5000, shots = untimed + (uint64_t)(seconds * 1e9 / TICK_NANOSECONDS / PACED_SHOT_TICKS);
    static float times[1 << 20];
    require(shots <= sizeof times / sizeof *times, "that is too long");
    memset(times, 1, sizeof times);
    uint64_t start = nanoseconds(), tick = 0, arrived, due = start;
    size_t size = make_block(outgoing, tick, ticks, PACED_SHOT_TICKS, due);
    while (verdicts < shots) {
        for (uint64_t now = nanoseconds(); due <= now && tick < shots * PACED_SHOT_TICKS && send_frame(outgoing, size);) {
            tick += ticks;
            due = start + tick * TICK_NANOSECONDS;
            if (due > now) flush();
            size = make_block(outgoing, tick, ticks, PACED_SHOT_TICKS, due);
        }
        flush();
        for (uint64_t sent; (sent = next_verdict(&arrived)) != 0;) times[verdicts - 1] = (float)(arrived - sent) / 1000;
    }

    require_work_done();
    float *timed = times + untimed;
    size_t count = shots - untimed;
    qsort(timed, count, sizeof *timed, compare);
    printf("%.3f %.3f %.3f\n", timed[count / 2], timed[count * 9 / 10], timed[count * 99 / 100]);
}

static void flood(uint32_t ticks, double seconds) {
    uint64_t start = nanoseconds(), tick = 0, arrived = start;
    while (tick % FLOOD_SHOT_TICKS != 0 || (double)(nanoseconds() - start) < seconds * 1e9) {
        size_t size = make_block(outgoing, tick, ticks, FLOOD_SHOT_TICKS, start);

        // It sleeps while the link is full, which leaves its core to the monitor's other threads.
        for (struct pollfd room = {outward.socket, POLLOUT, 0}; !send_frame(outgoing, size); flush()) poll(&room, kind == TCP, 1);
        flush();
        tick += ticks;
        while (tick % FLOOD_SHOT_TICKS == 0 && next_verdict(&arrived)) {}
    }
    for (; verdicts < tick / FLOOD_SHOT_TICKS; flush()) next_verdict(&arrived);
    require_work_done();
    printf("%.1f\n", (double)tick * 1000 / (double)(arrived - start));
}

int main(int count, char **arguments) {
    require(count == 3 || count == 5, "the top of peers.c says how to call it");
    alarm(120);
    if (count == 5) fill_bank();
    open_link(arguments[2], count == 5);
    if (count == 3) be_floor();

    while (receive_frame(incoming) == 0) usleep(1000);
    (strcmp(arguments[1], "paced") == 0 ? pace : flood)((uint32_t)atoi(arguments[3]), atof(arguments[4]));
    return 0;
}
