/* Warnings and progress on their way to the caller. A NULL monitor is silent. */
#pragma once

#include "base/error.h"

typedef struct {
    hs_warning_fn *warning;
    hs_progress_fn *progress;
    void *user;
} Monitor;

void monitor_warn(const Monitor *monitor, const char *format, ...) PRINTF_LIKE(2, 3);
void monitor_progress(const Monitor *monitor, const char *activity, double fraction);

/* Seconds on a clock that never goes back. */
double monitor_clock(void);
