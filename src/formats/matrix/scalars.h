/* Python prints the scalars of NumPy 2 and PyTorch with their type: np.float64(1.5), tensor(1.5000). */
#pragma once

#include "base/text.h"

/* Leaves the bare numbers, on the same lines. If it needs a copy of the text for that, the copy is `*owned`,
 * for the caller to free. */
bool scalars_strip(Span *text, char **owned, Error *error);
