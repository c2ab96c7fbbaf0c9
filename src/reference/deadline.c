#include "reference/deadline.h"

#include "base/cancel.h"
#include "base/monitor.h"

Deadline deadline_start(double limit_seconds, double spent_seconds) {
    return (Deadline){limit_seconds, monitor_clock() + limit_seconds - spent_seconds};
}

bool deadline_holds(Deadline deadline, double time, const char *remedy, Error *error) {
    if (!cancel_allows(error))
        return false;
    return deadline.limit_seconds == 0 || monitor_clock() < deadline.at ||
           FAIL_SIMULATOR(error,
                          "solving the equations was stopped at the time limit of %g s, at t = %.3g; raise "
                          "--timeout, %s",
                          deadline.limit_seconds, time, remedy);
}
