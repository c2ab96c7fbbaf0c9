#include "base/error.h"

#include "base/text_utf8.h"

#include <stdarg.h>

void error_set(Error *error, hs_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    text_make_plain(error->message);
    error->status = status;
    error->gave_up = false;
}

void error_locate(Error *error, const char *format, ...) {
    char place[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    const Error cause = *error;
    error_set(error, cause.status, "%s: %s", place, cause.message);
    error->gave_up = cause.gave_up;
}
