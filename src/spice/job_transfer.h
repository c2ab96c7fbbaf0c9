/* A job on its way to a worker that is already running. */
#pragma once

#include "spice/worker.h"

/* False if the other side has gone. */
bool socket_send_all(int socket, const void *data, size_t bytes);
bool job_send(int socket, const SpiceJob *job);

/* Returns the memory that the job points into, for the caller to free; NULL if none came. */
void *job_receive(int socket, SpiceJob *job);
