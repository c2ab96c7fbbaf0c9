/* Failures. A function that can fail returns false and fills an Error with "place: cause; remedy". */
#pragma once

#include "hopspice.h"

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

typedef struct {
    hs_status status;
    char message[1024];
    bool gave_up; /* the simulator ran, and could not go on at this accuracy; it did not crash or refuse */
} Error;

void error_set(Error *error, hs_status status, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts "place: " before the message. */
void error_locate(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

#define FAIL(error, ...) (error_set(error, HS_BAD_INPUT, __VA_ARGS__), false)
#define FAIL_SIMULATOR(error, ...) (error_set(error, HS_SIMULATOR_FAILED, __VA_ARGS__), false)
#define GIVE_UP(error, ...)                                                                                  \
    (error_set(error, HS_SIMULATOR_FAILED, __VA_ARGS__), (error)->gave_up = true, false)
#define FAIL_AT(error, ...) (error_locate(error, __VA_ARGS__), false)
