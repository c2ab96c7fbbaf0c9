/* Graphs and problems in text formats that are not read. Their lines could pass for entries or rows. */
#pragma once

#include "base/files.h"

/* Fails with the format's name, and the way to convert it. */
bool foreign_problem_is_absent(Span text, const char *path, Error *error);
