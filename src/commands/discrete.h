/* The engine of `run` for two-state neurons. */
#pragma once

#include "commands/task.h"
#include "model/trace.h"

bool run_discrete(Task *task, Trace *trace, json_t *json);
bool discrete_energies(Task *task, const Trace *trace, double *energies);
