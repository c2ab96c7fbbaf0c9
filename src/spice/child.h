/* The child's side of the worker, and what it sends to its parent. */
#pragma once

#include "spice/worker.h"

#include <signal.h>
#include <stdint.h>
#include <sys/types.h>

typedef enum {
    MESSAGE_POINT,   /* doubles: the time, the probes, and the step that ngspice would take next */
    MESSAGE_LOG,     /* a line that ngspice wrote to its standard error */
    MESSAGE_REFUSAL, /* why the job itself is at fault */
    MESSAGE_VERSION,
    MESSAGE_DONE,
} MessageKind;

enum { LONGEST_LOG_LINE = 400 };

typedef struct {
    uint32_t kind, length; /* `length` bytes follow */
} MessageHeader;

typedef struct {
    int socket;
    pid_t parent;
    bool stays;         /* for further jobs */
    const char *folder; /* private and empty; the child removes it as soon as ngspice has started */
    sigset_t signals;   /* the mask to restore after that */
} ChildSetup;

_Noreturn void child_main(const SpiceJob *job, const ChildSetup *setup);

void child_remove_folder(const char *folder);
