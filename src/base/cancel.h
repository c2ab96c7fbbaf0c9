/* A caller's wish that a command stop. Long loops ask for it through their thread, so that nothing has to
 * pass it down. */
#pragma once

#include "base/error.h"

#include <stdatomic.h>

/* From now on this thread obeys the flag, which may be NULL. Returns the one that it obeyed before. */
const atomic_bool *cancel_obey(const atomic_bool *flag);

/* For a thread that this one starts. */
const atomic_bool *cancel_flag(void);

/* Fails with HS_CANCELLED once the flag is set. */
bool cancel_allows(Error *error);
