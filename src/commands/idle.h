/* Options that the caller gave, and that the command will not act on. Left unsaid, they would seem to have
 * been checked. */
#pragma once

#include "commands/task.h"

typedef enum { USE_CHECK, USE_NETLIST, USE_RUN, USE_INFO, USE_STUDY } Use;

void idle_warn(const Task *task, Use use);
