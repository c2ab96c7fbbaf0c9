/* The characters of UTF-8 text. Nothing here fails or allocates, so error messages can pass through it. */
#pragma once

#include <stddef.h>

/* The length of the well-formed UTF-8 character at `at`, or 0. */
size_t text_character_length(const char *at, size_t available);

/* Makes text one printable line of valid UTF-8: control characters become spaces, stray bytes '?'. */
void text_make_plain(char *text);
