/* The readers behind record_read. Each finds tables of samples in a file, and hands them to table_deliver. */
#pragma once

#include "formats/waves/table.h"

bool raw_detect(const Bytes *bytes);
bool raw_read(const Bytes *bytes, Reading *reading, Error *error);

bool printed_detect(const Bytes *text);
bool printed_read(const Bytes *text, Reading *reading, Error *error);

bool wave_text_read(const Bytes *text, Reading *reading, Error *error);
