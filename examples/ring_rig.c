// A rig on the shared-memory ring, to adapt: put your digitizer in `acquire` and your controller in `obey`.
//
//     syndrome-monitor run --set link.ring=/dev/shm/syndrome --set input.gain=1000 &
//     cc -O2 -I clients/c examples/ring_rig.c -o ring_rig -lm && ./ring_rig /dev/shm/syndrome 10
//
// As it stands it makes up its signals, with a Z error in every second shot, and prints each verdict.
#include "syndrome_ring.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { BLOCK_TICKS = 64, SHOT_TICKS = 2048, ERROR_TICK = 512, GAIN = 1000, MAX_HEADER_BYTES = 64, TIMEOUT_SECONDS = 30 };

static double uniform(void) { return (rand() + 0.5) / (RAND_MAX + 1.0); }

static double noise(void) { return sqrt(-20 * log(uniform())) * cos(6.283185307179586 * uniform()); }

// A tick is X12, X34, Z13, Z24. Seen alone, each pair is one telegraph signal under two white noises.
static void acquire(unsigned char *to, uint32_t shot, uint32_t first) {
    static double x = 1, z = 1;
    for (uint32_t tick = first; tick < first + BLOCK_TICKS; tick++) {
        x = uniform() < 0.09 ? -x : x;
        z = uniform() < 0.09 ? -z : z;
        double x12 = shot % 2 == 1 && tick >= ERROR_TICK ? -x : x;
        double signals[4] = {x12 + noise(), x + noise(), z + noise(), z + noise()};
        for (int channel = 0; channel < 4; channel++, to += sizeof(int16_t)) {
            int16_t sample = (int16_t)(GAIN * signals[channel]);
            memcpy(to, &sample, sizeof sample);
        }
    }
}

// terminate: discard the qubit. decode: undo the encoding.
static void obey(uint32_t shot, const char *verdict) {
    printf("shot %u: %s\n", shot, verdict);
    fflush(stdout);
}

static unsigned char *put_text(unsigned char *to, const char *text) {
    size_t length = strlen(text);
    *to = (unsigned char)(0xa0 + length);
    memcpy(to + 1, text, length);
    return to + 1 + length;
}

// In MessagePack, 0xce is followed by a 32-bit number, and 0xc6 by the 32-bit length of binary data.
static unsigned char *put_count(unsigned char *to, unsigned char code, uint32_t count) {
    *to++ = code;
    for (int shift = 24; shift >= 0; shift -= 8) *to++ = (unsigned char)(count >> shift);
    return to;
}

// A block is a MessagePack map. Its samples come last, so that the digitizer can put them straight into the ring.
static unsigned char *put_header(unsigned char *to, uint32_t shot, uint32_t first, uint32_t data_bytes) {
    *to++ = 0x80 + 6;
    to = put_count(put_text(to, "v"), 0xce, 1);
    to = put_count(put_text(to, "shot"), 0xce, shot);
    to = put_count(put_text(to, "first"), 0xce, first);
    to = put_text(put_text(to, "dtype"), "i16");
    to = put_text(to, "last");
    *to++ = first + BLOCK_TICKS == SHOT_TICKS ? 0xc3 : 0xc2;
    return put_count(put_text(to, "data"), 0xc6, data_bytes);
}

static void fail(const char *why) {
    fprintf(stderr, "ring_rig: %s\n", why);
    exit(1);
}

// After a damaged ring the monitor makes a new one, so that fault is no reason to stop.
static int checked(int result) {
    if (result < 0 && result != SYNDROME_RING_DAMAGED) fail(syndrome_ring_explain(result));
    return result > 0 ? result : 0;
}

// Whether the command contains this MessagePack string.
static int contains(const unsigned char *command, int size, const char *word) {
    unsigned char wanted[32];
    int length = (int)(put_text(wanted, word) - wanted);
    for (int at = 0; at + length <= size; at++) {
        if (memcmp(command + at, wanted, (size_t)length) == 0) return 1;
    }
    return 0;
}

// This rig has one shot open at a time, so any verdict is that shot's. One that runs ahead would read "shot" too.
// One of a correcting code would read the decode's "frame", and could then pass over "correct" as this does.
static const char *receive_verdict(syndrome_ring *ring) {
    unsigned char command[512];
    for (int size; (size = checked(syndrome_ring_receive(ring, command, sizeof command))) > 0;) {
        if (contains(command, size, "terminate")) return "terminate";
        if (contains(command, size, "decode")) return "decode";
    }
    return NULL;
}

static const char *run_shot(syndrome_ring *ring, uint32_t shot) {
    const uint32_t data_bytes = BLOCK_TICKS * 4 * sizeof(int16_t);
    unsigned attachments = ring->attachments;
    const time_t deadline = time(NULL) + TIMEOUT_SECONDS;
    const char *verdict = NULL;
    for (uint32_t first = 0; !(verdict = receive_verdict(ring));) {
        if (time(NULL) > deadline) fail("no word from the monitor. Without a verdict, treat the shot as terminated");

        void *room = NULL;
        int has_room = first < SHOT_TICKS && checked(syndrome_ring_reserve(ring, MAX_HEADER_BYTES + data_bytes, &room));
        if (first > 0 && ring->attachments != attachments) return "lost, as the monitor or its ring was replaced";
        attachments = ring->attachments;
        if (!has_room) {
            syndrome_ring_wait(ring, 1);
            continue;
        }

        unsigned char *frame = (unsigned char *)room;
        unsigned char *data = put_header(frame, shot, first, data_bytes);
        acquire(data, shot, first);
        checked(syndrome_ring_commit(ring, (size_t)(data - frame) + data_bytes));
        first += BLOCK_TICKS;
    }
    return verdict;
}

int main(int count, char **arguments) {
    if (count != 3) fail("give the ring's path and the number of shots, as in: ring_rig /dev/shm/syndrome 10");

    syndrome_ring ring;
    const time_t deadline = time(NULL) + TIMEOUT_SECONDS;
    int fault;
    while ((fault = syndrome_ring_open(&ring, arguments[1])) == SYNDROME_RING_NO_MONITOR && time(NULL) < deadline) {
        syndrome_ring_wait(&ring, 20);
    }
    if (fault) fail(syndrome_ring_explain(fault));

    for (uint32_t shot = 0; shot < strtoul(arguments[2], NULL, 10); shot++) obey(shot, run_shot(&ring, shot));
    syndrome_ring_close(&ring);
    return 0;
}
