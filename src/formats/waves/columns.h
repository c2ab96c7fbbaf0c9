/* Tells the times of a text table from its channels, by their names and by their values. */
#pragma once

#include "formats/waves/preamble.h"
#include "formats/waves/table.h"

/* Gives each column its role, and completes the labels from the preamble. Where no column holds the time, it
 * is computed from the sample interval. `guessed` gets the name of a column that was taken for the time
 * though we do not know the name, and is otherwise left alone. */
bool columns_assign(const Preamble *preamble, WaveTable *table, Span *guessed, Error *error);
