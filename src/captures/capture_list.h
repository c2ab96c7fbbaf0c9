/* A test plan as a CSV file. It has a row for each capture:
 *
 *     file,CH1,CH2,V1,V2,V3
 *     capture-1.csv,1,3,0.7,-0.7,0
 *
 * Below each channel stands the neuron whose output it records, and below each V the output at the start. */
#pragma once

#include "base/error.h"
#include "model/network.h"

enum { MOST_CAPTURES = 1000 };

typedef struct {
    char *file;
    size_t *neurons; /* [channels], from 0 */
    double *outputs; /* [n] */
} PlannedCapture;

/* A zeroed value is empty. */
typedef struct {
    size_t n, channels;
    PlannedCapture *items;
    size_t count, capacity;
} CaptureList;

/* Adds a row of zeros, and takes over `file`, which may be NULL after a failure. Returns NULL on failure. */
PlannedCapture *capture_list_add(CaptureList *list, char *file, Error *error);
void capture_list_free(CaptureList *list);

/* The files' names count from the plan's folder. The caller frees the list, also on failure. */
bool capture_list_read(const char *path, const Network *network, CaptureList *list, Error *error);

/* A Writer of a CaptureList. */
bool capture_list_write(FILE *stream, const void *subject, Error *error);
