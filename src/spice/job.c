#include "spice/job.h"

#include "base/process.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A step that ends on the target anyway is left to the last bit, because ngspice finds a source's next corner
 * only if it lands exactly on this one. */
double step_towards(double target, double time, double step) {
    const double gap = target - time;
    return fabs(gap - step) <= SAME_TIME * target ? step : gap < step ? gap : gap < 2 * step ? gap / 2 : step;
}

/* A breakpoint would end a step on an output time too, but would drop ngspice to first order. */
double step_to_next_output(const SpiceJob *job, size_t *next, double seconds, double step) {
    const Times *output_times = &job->output_times;
    while (*next < output_times->count &&
           output_times->times[*next] * output_times->seconds <= seconds * (1 + 2 * SAME_TIME))
        ++*next;
    const double output_time =
        *next < output_times->count ? output_times->times[*next] * output_times->seconds : INFINITY;
    return step_towards(output_time < job->stop_seconds * (1 - 1e-9) ? output_time : job->stop_seconds,
                        seconds, step);
}

/* The arrays follow it, in this order. */
enum { OUTPUT_TIMES, DRIVE, PROBES, DECK, ENCLOSURES };
typedef struct {
    SpiceJob job;
    size_t bytes[ENCLOSURES];
} Parcel;

bool job_send(int socket, const SpiceJob *job) {
    const void *const arrays[ENCLOSURES] = {job->output_times.times, job->drive, job->probes, job->deck};
    const Parcel parcel = {*job,
                           {job->output_times.count * sizeof(double),
                            job->drive ? drive_bytes(job->source_count) : 0, job->probe_count * sizeof(Probe),
                            strlen(job->deck) + 1}};
    bool ok = socket_send(socket, &parcel, sizeof parcel);
    for (size_t k = 0; ok && k < ENCLOSURES; k++)
        ok = socket_send(socket, arrays[k], parcel.bytes[k]);
    return ok;
}

void *job_receive(int socket, SpiceJob *job) {
    Parcel parcel;
    size_t starts[ENCLOSURES + 1] = {0};
    if (!socket_receive(socket, &parcel, sizeof parcel))
        return NULL;
    for (size_t k = 0; k < ENCLOSURES; k++)
        starts[k + 1] = starts[k] + parcel.bytes[k];
    char *memory = malloc(starts[ENCLOSURES]);
    if (!memory || !socket_receive(socket, memory, starts[ENCLOSURES])) {
        free(memory);
        return NULL;
    }
    *job = parcel.job;
    job->output_times.times = (const double *)(memory + starts[OUTPUT_TIMES]);
    job->drive = parcel.bytes[DRIVE] ? (Drive *)(memory + starts[DRIVE]) : NULL;
    job->probes = (const Probe *)(memory + starts[PROBES]);
    job->deck = memory + starts[DECK];
    return memory;
}

void job_remove_folder(const char *folder) {
    char path[4200];
    snprintf(path, sizeof path, "%s/.spiceinit", folder);
    unlink(path);
    rmdir(folder);
}
