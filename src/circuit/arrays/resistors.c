/* One resistor for each weight, or two in series. */
#include "circuit/array.h"

#include <math.h>

static void realise(Series series, double most_error, size_t count, double *siemens) {
    for (size_t k = 0; series != SERIES_EXACT && k < count; k++) {
        if (siemens[k] == 0)
            continue;
        const double exact = 1 / fabs(siemens[k]), single = series_round(series, exact);
        const ValuePair pair =
            fabs(1 / single - 1 / exact) > most_error ? series_pair(series, exact) : (ValuePair){single, 0};
        siemens[k] = copysign(1 / (pair.first + pair.second), siemens[k]);
    }
}

const ArrayType resistors_array = {"resistors", realise};
