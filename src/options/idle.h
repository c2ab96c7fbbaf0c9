/* Options that were set, and that a command will not act on. Left unsaid, they would seem to have been
 * checked. */
#pragma once

#include "base/monitor.h"
#include "options/options.h"

/* `circumstances` are those of the command, as a sum of Circumstance. Warns of each idle option, or refuses
 * the first that would mislead. `honoured` lists options that act in any case, as "a|b"; it may be NULL. */
bool idle_report(const Options *options, unsigned circumstances, const char *honoured, const Monitor *monitor,
                 Error *error);

/* The words for the first circumstance that keeps this option from acting, or NULL. */
const char *idle_reason(OptionId id, unsigned circumstances);
