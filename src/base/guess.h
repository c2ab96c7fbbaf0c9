/* The name that a mistyped one may have meant. It is all here, since the command line shares it. */
#pragma once

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 40 };

/* Levenshtein's distance, with a swap of neighbours as one edit. */
static inline size_t edit_distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, LONGEST_NAME), columns = strnlen(b, LONGEST_NAME);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i && j) {
                const size_t gap = 1 + (cost[i - 1][j] < cost[i][j - 1] ? cost[i - 1][j] : cost[i][j - 1]);
                best = cost[i - 1][j - 1] +
                       (tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]));
                best = gap < best ? gap : best;
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] &&
                cost[i - 2][j - 2] + 1 < best)
                best = cost[i - 2][j - 2] + 1;
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

typedef struct {
    const char *name;
    size_t distance;
} Guess;

/* Returns whether the name has become the best guess. */
static inline bool guess_consider(Guess *guess, const char *typed, const char *name) {
    const size_t shorter = strlen(typed) < strlen(name) ? strlen(typed) : strlen(name);
    size_t distance = edit_distance(typed, name);
    if (distance > 2 && shorter >= 3 && strncasecmp(typed, name, shorter) == 0)
        distance = 2;
    const bool is_better =
        distance <= 2 && distance < shorter && (!guess->name || distance < guess->distance);
    *guess = is_better ? (Guess){name, distance} : *guess;
    return is_better;
}
