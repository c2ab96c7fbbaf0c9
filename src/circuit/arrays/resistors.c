/* One resistor for each weight. */
#include "circuit/array.h"

#include <math.h>

static void realise(Series series, size_t count, double *siemens) {
    for (size_t k = 0; series != SERIES_EXACT && k < count; k++)
        if (siemens[k] != 0)
            siemens[k] = copysign(1 / series_round(series, 1 / fabs(siemens[k])), siemens[k]);
}

const ArrayType resistors_array = {"resistors", realise};
