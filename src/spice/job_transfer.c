#include "spice/job_transfer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

/* The arrays follow it, in this order. */
enum { LANDMARKS, DRIVE, PROBES, DECK, ARRAYS };
typedef struct {
    SpiceJob job;
    size_t bytes[ARRAYS];
} Parcel;

bool socket_send_all(int socket, const void *data, size_t bytes) {
    for (const char *at = data; bytes;) {
        const ssize_t count = send(socket, at, bytes, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            return false;
        at += count > 0 ? count : 0;
        bytes -= count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool job_send(int socket, const SpiceJob *job) {
    const void *const arrays[ARRAYS] = {job->landmarks.times, job->drive, job->probes, job->deck};
    const Parcel parcel = {*job,
                           {job->landmarks.count * sizeof(double),
                            job->drive ? drive_bytes(job->source_count) : 0, job->probe_count * sizeof(Probe),
                            strlen(job->deck) + 1}};
    bool ok = socket_send_all(socket, &parcel, sizeof parcel);
    for (size_t k = 0; ok && k < ARRAYS; k++)
        ok = socket_send_all(socket, arrays[k], parcel.bytes[k]);
    return ok;
}

void *job_receive(int socket, SpiceJob *job) {
    Parcel parcel;
    size_t starts[ARRAYS + 1] = {0};
    if (recv(socket, &parcel, sizeof parcel, MSG_WAITALL) != sizeof parcel)
        return NULL;
    for (size_t k = 0; k < ARRAYS; k++)
        starts[k + 1] = starts[k] + parcel.bytes[k];
    char *memory = malloc(starts[ARRAYS]);
    if (!memory || recv(socket, memory, starts[ARRAYS], MSG_WAITALL) != (ssize_t)starts[ARRAYS]) {
        free(memory);
        return NULL;
    }
    *job = parcel.job;
    job->landmarks.times = (const double *)(memory + starts[LANDMARKS]);
    job->drive = parcel.bytes[DRIVE] ? (Drive *)(memory + starts[DRIVE]) : NULL;
    job->probes = (const Probe *)(memory + starts[PROBES]);
    job->deck = memory + starts[DECK];
    return memory;
}
