#include "base/monitor.h"

#include "base/text.h"

#include <stdarg.h>
#include <time.h>

void monitor_warn(const Monitor *monitor, const char *format, ...) {
    if (!monitor || !monitor->warning)
        return;
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_make_plain(message);
    monitor->warning(monitor->user, message);
}

void monitor_progress(const Monitor *monitor, const char *activity, double fraction) {
    if (monitor && monitor->progress)
        monitor->progress(monitor->user, activity, fraction);
}

double monitor_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
