/* The readers behind record_read. */
#pragma once

#include "formats/waves/record.h"

bool raw_detect(const Bytes *bytes);
bool raw_read(const Bytes *bytes, const char *path, Record *record, Error *error);

bool wave_text_read(const Bytes *bytes, const char *path, Record *record, Error *error);
