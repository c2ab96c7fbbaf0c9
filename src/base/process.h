/* Our worker programs, which run the libraries that can crash or hang. They lie in a folder beside the
 * library, and each talks to it through one socket.
 *
 * A worker is a program of its own, never a bare fork: the copy of a host that has threads can inherit a
 * lock that nobody will release, and it keeps the host's files and sockets open.
 */
#pragma once

#include "base/error.h"

#include <sys/types.h>

/* A zeroed value is no process. */
typedef struct {
    pid_t id;
    int socket;
} Process;

/* The worker starts with all signals blocked, until it calls process_follow_parent. */
bool process_start(const char *program, const char *argument, Process *process, Error *error);

/* Kills it if it still runs, and returns its wait status. One that has died keeps its own status. */
int process_end(Process *process);

/* The processor time that it has used; 0 if that cannot be told. */
double process_busy_seconds(const Process *process);

/* False if the other side has gone. */
bool socket_send(int socket, const void *data, size_t bytes);
bool socket_receive(int socket, void *data, size_t bytes);

/* Returns when there is something to read, or after that time, without falling asleep. A core that has gone
 * idle takes tenths of a millisecond to wake, above all in a virtual machine. Any other process that needs
 * the core gets it meanwhile. False if the time ran out. */
bool socket_stay_awake(int socket, double seconds);

/* ---- In the worker ---- */

enum { PARENT_SOCKET = 3 };

/* Closes what the host left open, and returns the argument. Exits if process_start did not start it. */
const char *process_enter(int count, char **words);

/* From now on the worker takes signals, and dies with the thread that started it. */
void process_follow_parent(char **words);
