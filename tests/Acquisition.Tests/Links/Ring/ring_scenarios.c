// A rig on the C header that prints its verdicts and faults: ring_scenarios SCENARIO PATH FIRST_SHOT
#include "syndrome_ring.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static syndrome_ring ring;
static unsigned char frame[SYNDROME_RING_MAX_FRAME + 1], command[512];

// Shot numbers stay below 128, so that each takes one byte.
static size_t block(unsigned char *to, int shot, uint32_t data_bytes) {
    static const char head[] = "\x86\xa1v\x01\xa4shot?\xa5" "first\x00\xa4last\xc3\xa5" "dtype\xa2i8\xa4" "data\xc6";
    size_t size = sizeof head - 1;
    memcpy(to, head, size);
    to[9] = (unsigned char)shot;
    for (int shift = 24; shift >= 0; shift -= 8) to[size++] = (unsigned char)(data_bytes >> shift);
    memset(to + size, shot, data_bytes);
    return size + data_bytes;
}

// Gives the shot of the next verdict, or -1.
static int next_verdict(void) {
    for (int size; (size = syndrome_ring_receive(&ring, command, sizeof command)) > 0;) {
        for (int at = 0; at + 5 < size; at++) {
            if (memcmp(command + at, "\xa4shot", 5) == 0) return command[at + 5];
        }
    }
    return -1;
}

// Sends the shot again whenever the ring has been replaced, and for as long as it gets no verdict.
static void exchange(int shot, uint32_t data_bytes) {
    unsigned sent_to = 0;
    for (int verdict = -1; verdict != shot; syndrome_ring_wait(&ring, 2)) {
        if (sent_to != ring.attachments && syndrome_ring_send(&ring, frame, block(frame, shot, data_bytes)) > 0) {
            sent_to = ring.attachments;
        }
        if ((verdict = next_verdict()) >= 0) printf("verdict %d\n", verdict);
    }
}

// Overwrites a few bytes where they do most harm: in the header, and in the records that either side will read next.
static void mutate(void) {
    unsigned char *samples = syndrome_samples_(&ring);
    unsigned char *targets[] = {
        (unsigned char *)ring.header,
        (unsigned char *)&ring.header->samples.written,
        (unsigned char *)&ring.header->samples.read,
        (unsigned char *)&ring.header->commands.written,
        (unsigned char *)&ring.header->commands.read,
        samples + ring.sample_bytes + ring.commands_read % ring.command_bytes,
        samples + ring.header->samples.read % ring.sample_bytes / 64 * 64,
    };
    int target = rand() % 7;
    const int widths[] = {32, 8, 8, 8, 8, 16, 16};
    targets[target][rand() % widths[target]] ^= (unsigned char)(1 + rand() % 255);
}

int main(int count, char **arguments) {
    if (count != 4) return 2;
    alarm(120);
    setvbuf(stdout, NULL, _IOLBF, 0);
    const char *scenario = arguments[1];
    int shot = atoi(arguments[3]), fault;
    while ((fault = syndrome_ring_open(&ring, arguments[2])) == SYNDROME_RING_NO_MONITOR) syndrome_ring_wait(&ring, 2);
    if (fault) {
        printf("%s\ndone\n", syndrome_ring_explain(fault));
        return 0;
    }

    if (strcmp(scenario, "sizes") == 0) {
        const uint32_t sizes[] = {0, 1, 7, 8, 9, 5 << 20, 9 << 20, 3 << 20, SYNDROME_RING_MAX_FRAME - 42, 1};
        for (int index = 0; index < 10; index++) exchange(shot++, sizes[index]);
        printf("%d %d\n", syndrome_ring_send(&ring, frame, sizeof frame), syndrome_ring_commit(&ring, 1));
    } else if (strcmp(scenario, "die") == 0) {
        void *room = NULL;
        syndrome_ring_send(&ring, frame, block(frame, shot, 100));
        if (syndrome_ring_reserve(&ring, 1000, &room) > 0) block((unsigned char *)room, shot + 1, 100);
        printf("done\n");
        raise(SIGKILL);
    } else if (strcmp(scenario, "mutate") == 0) {
        srand((unsigned)shot);
        for (int round = 0; round < 25; round++) {
            while (syndrome_ring_send(&ring, frame, block(frame, 0, 100)) <= 0) next_verdict(), syndrome_ring_wait(&ring, 2);
            syndrome_ring_wait(&ring, rand() % 3);
            mutate();
            next_verdict();
            syndrome_ring_wait(&ring, 10);
        }
        printf("mutated\n");
        for (int verdict = -1; verdict != 1; syndrome_ring_wait(&ring, 10)) {
            syndrome_ring_send(&ring, frame, block(frame, 1, 100));
            while ((verdict = next_verdict()) == 0) {}
        }
    } else {
        for (int last = shot + atoi(scenario); shot < last; shot++) exchange(shot, 100);
    }

    syndrome_ring_close(&ring);
    printf("done\n");
    return 0;
}
