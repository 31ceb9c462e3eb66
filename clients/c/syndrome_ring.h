// A rig's side of the Syndrome Monitor's shared-memory link. C11 or C++, for 64-bit Linux with GCC or Clang; nothing to link.
//
// The frames are those of the sockets: MessagePack blocks out, and commands and heartbeats in.
// One thread at a time may use a ring.
// Once open, a ring follows the monitor through restarts by itself: while there is none, sending gives 0 and so does receiving.
// docs/reference/ring.md describes the file.
#ifndef SYNDROME_RING_H
#define SYNDROME_RING_H

#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#if !defined(__linux__) || !defined(__LP64__)
#error "The ring needs 64-bit Linux."
#endif

// The faults. syndrome_ring_explain has a sentence for each.
enum {
    SYNDROME_RING_NO_MONITOR = -1,
    SYNDROME_RING_BUSY = -2,
    SYNDROME_RING_WRONG_FORMAT = -3,
    SYNDROME_RING_SYSTEM = -4,
    SYNDROME_RING_DAMAGED = -5,
    SYNDROME_RING_TOO_LARGE = -6,
    SYNDROME_RING_MISUSED = -7
};

enum { SYNDROME_RING_MAX_FRAME = 16 << 20 };

typedef struct {
    // Counts the files that this ring has attached to. When it grows, frames that had no verdict will get none.
    unsigned attachments;

    // The rest is private.
    struct syndrome_ring_header_ *header;
    int file, is_open, has_reserved;
    uint32_t session;
    uint64_t sample_bytes, command_bytes, samples_written, samples_read, commands_read;
    size_t reserved;
    time_t checked_at, left_at;
    char path[256];
} syndrome_ring;

// Returns 0, or a fault such as SYNDROME_RING_NO_MONITOR. It never waits, so try again until the monitor is there.
static inline int syndrome_ring_open(syndrome_ring *ring, const char *path);

// Copies a frame into the ring. Returns 1, 0 if there is no room or no monitor just now, or a fault.
static inline int syndrome_ring_send(syndrome_ring *ring, const void *frame, size_t size);

// Returns as syndrome_ring_send. With 1, *frame has room for `size` bytes, for the rig to write its frame in place.
static inline int syndrome_ring_reserve(syndrome_ring *ring, size_t size, void **frame);

// Sends the first `size` bytes of what was reserved. Returns 1, or a fault.
static inline int syndrome_ring_commit(syndrome_ring *ring, size_t size);

// Copies the next command out. Returns its bytes, 0 if there is none, or a fault. One that does not fit stays in the ring.
static inline int syndrome_ring_receive(syndrome_ring *ring, void *to, size_t capacity);

// Sleeps until a command may be there, and for at most so many milliseconds.
static inline void syndrome_ring_wait(syndrome_ring *ring, int milliseconds);

static inline void syndrome_ring_close(syndrome_ring *ring);

static inline const char *syndrome_ring_explain(int fault) {
    switch (fault) {
    case SYNDROME_RING_NO_MONITOR: return "no monitor serves a ring at this path; start it with link.ring";
    case SYNDROME_RING_BUSY: return "another rig is attached to the ring";
    case SYNDROME_RING_WRONG_FORMAT: return "the file is no ring of version 1";
    case SYNDROME_RING_SYSTEM: return "the system refused; errno says why. Only the monitor's user may attach";
    case SYNDROME_RING_DAMAGED: return "the ring was damaged; the monitor makes a new one, and the rig may go on";
    case SYNDROME_RING_TOO_LARGE: return "the frame is over 16 MiB, or the command is larger than its buffer";
    case SYNDROME_RING_MISUSED: return "the ring is not open, or more was committed than reserved";
    default: return "no fault";
    }
}

// Everything below is private.

// Strict C11 does not declare these Linux constants. Their values are the same on x86-64 and AArch64.
enum {
    SYNDROME_O_CLOEXEC_ = 02000000,
    SYNDROME_MAP_POPULATE_ = 0x8000,
    SYNDROME_OFD_GETLK_ = 36,
    SYNDROME_OFD_SETLK_ = 37,
    SYNDROME_FUTEX_WAIT_ = 0,
    SYNDROME_FUTEX_WAKE_ = 1
};
extern long syndrome_syscall_(long number, ...) __asm__("syscall");

enum { SYNDROME_HEADER_BYTES_ = 4096, SYNDROME_ALIGNMENT_ = 64, SYNDROME_PREFETCHED_BYTES_ = 2048 };
enum { SYNDROME_OPEN_ = 1, SYNDROME_RETIRED_ = 2, SYNDROME_DAMAGED_ = 3 };
enum { SYNDROME_MONITOR_LOCK_ = 0, SYNDROME_RIG_LOCK_ = 1 };
#define SYNDROME_SKIP_ UINT32_MAX

struct syndrome_ring_counts_ {
    uint64_t written, after_written[15];
    uint64_t read, after_read[15];
    uint32_t sleeping, after_sleeping[31];
};

struct syndrome_ring_header_ {
    char magic[8];
    uint32_t version, state, sample_bytes, command_bytes, session, rig_refused, unused[24];
    struct syndrome_ring_counts_ samples, commands;
};

struct syndrome_ring_record_ {
    uint32_t size, session;
    uint64_t position;
};

// The bytes that a frame takes in a queue, with its record and padding.
static inline uint64_t syndrome_room_(uint64_t size) {
    return (sizeof(struct syndrome_ring_record_) + size + SYNDROME_ALIGNMENT_ - 1) / SYNDROME_ALIGNMENT_ * SYNDROME_ALIGNMENT_;
}

static inline unsigned char *syndrome_samples_(const syndrome_ring *ring) {
    return (unsigned char *)ring->header + SYNDROME_HEADER_BYTES_;
}

static inline struct flock syndrome_lock_range_(int index) {
    struct flock range;
    memset(&range, 0, sizeof range);
    range.l_type = F_WRLCK;
    range.l_start = index;
    range.l_len = 1;
    return range;
}

static inline int syndrome_has_monitor_(int file) {
    struct flock range = syndrome_lock_range_(SYNDROME_MONITOR_LOCK_);
    return fcntl(file, SYNDROME_OFD_GETLK_, &range) == 0 && range.l_type != F_UNLCK;
}

static inline void syndrome_wake_(struct syndrome_ring_counts_ *counts) {
    if (__atomic_load_n(&counts->sleeping, __ATOMIC_SEQ_CST)) {
        __atomic_store_n(&counts->sleeping, 0, __ATOMIC_RELAXED);
        syndrome_syscall_(SYS_futex, &counts->sleeping, SYNDROME_FUTEX_WAKE_, 1);
    }
}

static inline void syndrome_detach_(syndrome_ring *ring) {
    if (ring->header) {
        munmap(ring->header, SYNDROME_HEADER_BYTES_ + ring->sample_bytes + ring->command_bytes);
        close(ring->file);
    }
    ring->header = NULL;
    ring->has_reserved = 0;
}

// Marks the ring damaged, so that the monitor makes a new one. The memory stays mapped while the rig is writing to it.
static inline int syndrome_fail_(syndrome_ring *ring) {
    __atomic_store_n(&ring->header->state, SYNDROME_DAMAGED_, __ATOMIC_RELEASE);
    if (!ring->has_reserved) syndrome_detach_(ring);
    return SYNDROME_RING_DAMAGED;
}

// The sizes are read once and checked against the file, so nothing that is written to it later can lead outside it.
static inline int syndrome_map_(syndrome_ring *ring, int file) {
    struct syndrome_ring_header_ header;
    struct stat status;
    if (!syndrome_has_monitor_(file)) return SYNDROME_RING_NO_MONITOR;
    if (fstat(file, &status) || read(file, &header, sizeof header) != (ssize_t)sizeof header) return SYNDROME_RING_SYSTEM;
    if (header.state != SYNDROME_OPEN_) return SYNDROME_RING_NO_MONITOR;

    uint64_t bytes = SYNDROME_HEADER_BYTES_ + (uint64_t)header.sample_bytes + header.command_bytes;
    int fits = bytes == (uint64_t)status.st_size && (header.sample_bytes | header.command_bytes) % SYNDROME_ALIGNMENT_ == 0
        && header.sample_bytes >= syndrome_room_(SYNDROME_RING_MAX_FRAME) && header.command_bytes > 0;
    if (memcmp(header.magic, "SYNDRING", 8) || header.version != 1 || !fits) return SYNDROME_RING_WRONG_FORMAT;

    void *mapped = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | SYNDROME_MAP_POPULATE_, file, 0);
    if (mapped == MAP_FAILED) return SYNDROME_RING_SYSTEM;
    ring->header = (struct syndrome_ring_header_ *)mapped;
    ring->file = file;
    ring->sample_bytes = header.sample_bytes;
    ring->command_bytes = header.command_bytes;
    return 0;
}

static inline int syndrome_attach_(syndrome_ring *ring) {
    int file = open(ring->path, O_RDWR | SYNDROME_O_CLOEXEC_);
    if (file < 0) return errno == ENOENT ? SYNDROME_RING_NO_MONITOR : SYNDROME_RING_SYSTEM;
    int fault = syndrome_map_(ring, file);
    if (fault) {
        close(file);
        return fault;
    }

    struct syndrome_ring_header_ *header = ring->header;
    struct flock range = syndrome_lock_range_(SYNDROME_RIG_LOCK_);
    if (fcntl(file, SYNDROME_OFD_SETLK_, &range)) {
        __atomic_store_n(&header->rig_refused, 1, __ATOMIC_RELAXED);
        syndrome_detach_(ring);
        return SYNDROME_RING_BUSY;
    }

    ring->samples_written = __atomic_load_n(&header->samples.written, __ATOMIC_ACQUIRE);
    ring->samples_read = __atomic_load_n(&header->samples.read, __ATOMIC_ACQUIRE);
    ring->commands_read = __atomic_load_n(&header->commands.written, __ATOMIC_ACQUIRE);
    if ((ring->samples_written | ring->commands_read) % SYNDROME_ALIGNMENT_) return syndrome_fail_(ring);
    __atomic_store_n(&header->commands.read, ring->commands_read, __ATOMIC_RELEASE);
    ring->session = __atomic_add_fetch(&header->session, 1, __ATOMIC_SEQ_CST);
    ring->checked_at = time(NULL);
    ring->left_at = 0;
    ring->attachments++;
    syndrome_wake_(&header->samples);
    return 0;
}

static inline int syndrome_has_command_(const syndrome_ring *ring) {
    return __atomic_load_n(&ring->header->commands.written, __ATOMIC_SEQ_CST) != ring->commands_read;
}

// Returns 1 if a monitor serves the file, 0 if none does just now, or a fault.
static inline int syndrome_follow_monitor_(syndrome_ring *ring) {
    if (!ring->is_open) return SYNDROME_RING_MISUSED;
    if (!ring->header) {
        int fault = syndrome_attach_(ring);
        if (fault == SYNDROME_RING_NO_MONITOR) return 0;
        return fault ? fault : 1;
    }

    uint32_t state = __atomic_load_n(&ring->header->state, __ATOMIC_ACQUIRE);
    uint32_t session = __atomic_load_n(&ring->header->session, __ATOMIC_RELAXED);
    if (session != ring->session || (state != SYNDROME_OPEN_ && state != SYNDROME_RETIRED_)) return syndrome_fail_(ring);

    // A killed monitor leaves the state open, so its lock is tested once a second.
    time_t now = time(NULL);
    int has_left = state == SYNDROME_RETIRED_ || (now != ring->checked_at && !syndrome_has_monitor_(ring->file));
    ring->checked_at = now;
    if (has_left && !ring->left_at) ring->left_at = now;
    if (!ring->left_at) return 1;

    // Its last commands are kept for a second or two, and the memory for as long as the rig is writing to it.
    int is_needed = ring->has_reserved || (syndrome_has_command_(ring) && now <= ring->left_at + 1);
    if (!is_needed) syndrome_detach_(ring);
    return 0;
}

// The monitor's count is in the monitor's cache, so it is fetched only when the last one seen will not do.
static inline int syndrome_has_room_(syndrome_ring *ring, uint64_t room) {
    uint64_t max_used = ring->sample_bytes - room;
    if (ring->samples_written - ring->samples_read <= max_used) return 1;
    ring->samples_read = __atomic_load_n(&ring->header->samples.read, __ATOMIC_ACQUIRE);
    uint64_t used = ring->samples_written - ring->samples_read;
    return used > ring->sample_bytes ? syndrome_fail_(ring) : used <= max_used;
}

static inline void syndrome_publish_(syndrome_ring *ring, uint32_t size, uint64_t room) {
    struct syndrome_ring_record_ record = {size, ring->session, ring->samples_written};
    memcpy(syndrome_samples_(ring) + ring->samples_written % ring->sample_bytes, &record, sizeof record);
    ring->samples_written += room;
    __atomic_store_n(&ring->header->samples.written, ring->samples_written, __ATOMIC_SEQ_CST);
    syndrome_wake_(&ring->header->samples);
}

static inline int syndrome_ring_open(syndrome_ring *ring, const char *path) {
    memset(ring, 0, sizeof *ring);
    size_t length = strlen(path);
    if (length >= sizeof ring->path) {
        errno = ENAMETOOLONG;
        return SYNDROME_RING_SYSTEM;
    }

    memcpy(ring->path, path, length);
    int fault = syndrome_attach_(ring);
    ring->is_open = !fault;
    return fault;
}

static inline int syndrome_ring_reserve(syndrome_ring *ring, size_t size, void **frame) {
    ring->has_reserved = 0;
    if (size > SYNDROME_RING_MAX_FRAME) return SYNDROME_RING_TOO_LARGE;
    int ready = syndrome_follow_monitor_(ring);
    if (ready <= 0) return ready;

    uint64_t room = syndrome_room_(size);
    uint64_t offset = ring->samples_written % ring->sample_bytes;
    if (room > ring->sample_bytes - offset) {
        ready = syndrome_has_room_(ring, ring->sample_bytes - offset);
        if (ready <= 0) return ready;
        syndrome_publish_(ring, SYNDROME_SKIP_, ring->sample_bytes - offset);
        offset = 0;
    }

    ready = syndrome_has_room_(ring, room);
    if (ready <= 0) return ready;
    ring->has_reserved = 1;
    ring->reserved = size;
    *frame = syndrome_samples_(ring) + offset + sizeof(struct syndrome_ring_record_);
    return 1;
}

static inline int syndrome_ring_commit(syndrome_ring *ring, size_t size) {
    if (!ring->has_reserved || size > ring->reserved) return SYNDROME_RING_MISUSED;
    ring->has_reserved = 0;
    uint64_t room = syndrome_room_(size);
    syndrome_publish_(ring, (uint32_t)size, room);

    // The next frame's lines are fetched now, while nothing waits for them.
    uint64_t next = ring->samples_written % ring->sample_bytes;
    for (uint64_t line = 0; line < room && line < SYNDROME_PREFETCHED_BYTES_; line += SYNDROME_ALIGNMENT_) {
        __builtin_prefetch(syndrome_samples_(ring) + next + line, 1);
    }
    return 1;
}

static inline int syndrome_ring_send(syndrome_ring *ring, const void *frame, size_t size) {
    void *place = NULL;
    int ready = syndrome_ring_reserve(ring, size, &place);
    if (ready <= 0) return ready;
    memcpy(place, frame, size);
    return syndrome_ring_commit(ring, size);
}

static inline int syndrome_ring_receive(syndrome_ring *ring, void *to, size_t capacity) {
    while (ring->header && syndrome_has_command_(ring)) {
        uint64_t unread = __atomic_load_n(&ring->header->commands.written, __ATOMIC_ACQUIRE) - ring->commands_read;
        uint64_t offset = ring->commands_read % ring->command_bytes;
        const unsigned char *place = syndrome_samples_(ring) + ring->sample_bytes + offset;
        struct syndrome_ring_record_ record;
        memcpy(&record, place, sizeof record);

        // The compiler must not read the size again after it has been checked.
        __asm__ volatile("" : "+r"(record.size));
        uint64_t room = record.size == SYNDROME_SKIP_ ? ring->command_bytes - offset : syndrome_room_(record.size);
        int fits = unread <= ring->command_bytes && room <= unread && room <= ring->command_bytes - offset;
        if (!fits || record.position != ring->commands_read || record.session > ring->session) return syndrome_fail_(ring);

        int is_ours = record.size != SYNDROME_SKIP_ && record.session == ring->session;
        if (is_ours && record.size > capacity) return SYNDROME_RING_TOO_LARGE;
        if (is_ours) memcpy(to, place + sizeof record, record.size);
        ring->commands_read += room;
        __atomic_store_n(&ring->header->commands.read, ring->commands_read, __ATOMIC_RELEASE);
        if (is_ours) return (int)record.size;
    }

    int ready = syndrome_follow_monitor_(ring);
    return ready < 0 ? ready : 0;
}

static inline void syndrome_ring_wait(syndrome_ring *ring, int milliseconds) {
    struct timespec timeout = {milliseconds / 1000, milliseconds % 1000 * 1000000L};
    uint32_t unshared = 1;
    uint32_t *sleeping = ring->header ? &ring->header->commands.sleeping : &unshared;
    __atomic_store_n(sleeping, 1, __ATOMIC_SEQ_CST);
    if (!ring->header || !syndrome_has_command_(ring)) syndrome_syscall_(SYS_futex, sleeping, SYNDROME_FUTEX_WAIT_, 1, &timeout);
    __atomic_store_n(sleeping, 0, __ATOMIC_RELAXED);
}

static inline void syndrome_ring_close(syndrome_ring *ring) {
    syndrome_detach_(ring);
    ring->is_open = 0;
}

#endif
