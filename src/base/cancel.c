#include "base/cancel.h"

static _Thread_local const atomic_bool *obeyed;

const atomic_bool *cancel_obey(const atomic_bool *flag) {
    const atomic_bool *before = obeyed;
    obeyed = flag;
    return before;
}

const atomic_bool *cancel_flag(void) {
    return obeyed;
}

bool cancel_allows(Error *error) {
    if (!obeyed || !atomic_load(obeyed))
        return true;
    error_set(error, HS_CANCELLED, "the command was cancelled");
    return false;
}
