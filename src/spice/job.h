/* What the library and the ngspice worker say to each other: a job one way, and messages back. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    char text[64]; /* a node, or "vname#branch" for a source's current */
} Probe;

/* A driven deck's external sources are named I, this, and a number from 0. */
#define PORT_NAME "hs_port"

/* As a time to go on until: find the operating point anew, with these currents. */
static const double START_AGAIN = -1;

/* The sources' currents, as parabolas in Newton's form, and the time at which the worker must report and wait
 * for the next. */
typedef struct {
    double until, times[2];
    double differences[][3];
} Drive;

static inline size_t drive_bytes(size_t sources) {
    return sizeof(Drive) + sources * sizeof(double[3]);
}

typedef struct {
    const double *times; /* ascending */
    size_t count;
    double seconds; /* their unit */
} Times;

typedef struct Standby Standby;

/* What is added to a deck on which ngspice has failed. */
typedef struct {
    char options[120];
    bool may_guess_start; /* without an operating point, ngspice may take the end of a short transient */
    const char *words;    /* for the user; NULL where nothing is added */
} Aid;

/* Times are in seconds. */
typedef struct {
    const char *deck; /* with no command, and one .tran that ends at job_analysis_end */
    const Probe *probes;
    size_t probe_count;
    double stop_seconds;
    Times output_times;   /* a step must end on each */
    Times progress_times; /* with about the same work between them; they stay with the library */
    double timeout_seconds;
    bool plain; /* the deck needs none of the code models that ngspice takes time to load */
    bool klu;   /* solve it with KLU, if this ngspice has that */
    Aid aid;
    const Aid *
        *aid_taken; /* if not NULL, stronger aids are tried in turn, and this gets the one that worked */
    Drive *drive;   /* for the operating point; NULL for a worker that runs freely */
    size_t source_count;
    Standby *standby; /* where a plain job takes its worker from, and leaves it; NULL for a fresh one */
} SpiceJob;

/* The worker breaks the analysis off at the stop time, well before its end. */
static inline double job_analysis_end(double stop_seconds) {
    return 2 * stop_seconds;
}

/* Times that differ by no more than this share are one. */
static const double SAME_TIME = 1e-11;

/* Two equal steps replace a full one and a sliver. */
double step_towards(double target, double time, double step);

/* The step, shortened to end on the next output time or on the stop time. `next` starts at 0. */
double step_to_next_output(const SpiceJob *job, size_t *next, double seconds, double step);

/* False if the other side has gone. */
bool job_send(int socket, const SpiceJob *job);

/* Returns the memory that the job points into, for the caller to free; NULL if none came. */
void *job_receive(int socket, SpiceJob *job);

typedef enum {
    MESSAGE_POINT,   /* doubles: the time, the probes, and the step that ngspice would take next */
    MESSAGE_LOG,     /* a line that ngspice wrote to its standard error */
    MESSAGE_REFUSAL, /* why the job itself is at fault */
    MESSAGE_VERSION, /* before each job */
    MESSAGE_DONE,
} MessageKind;

enum { LONGEST_LOG_LINE = 400 };

typedef struct {
    uint32_t kind, length; /* `length` bytes follow */
} MessageHeader;

/* The worker's argument is a private, empty folder, which it removes as soon as ngspice has started. */
void job_remove_folder(const char *folder);
