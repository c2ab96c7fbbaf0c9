/* The C locale for the calling thread, for the length of a public call. */
#pragma once

#include <locale.h>

static inline locale_t locale_enter(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

static inline void locale_leave(locale_t previous) {
    if (previous)
        freelocale(uselocale(previous));
}
