/* The verdict and the faults of whatever `check` was given. */
#pragma once

#include "commands/subjects.h"

/* Prepares the subject, checks it, and diagnoses it if that is asked for. Any fault fails the check, even one
 * that the trajectory hides. The caller frees all three, also on failure. */
bool checked_judge(Task *task, Checked *checked, Verdict *verdict, Faults *faults);
