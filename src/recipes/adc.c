/* Tank and Hopfield's converter (1986): T_ij = -2^(i+j), I_i = -2^(2i-1) + 2^i x, which has local minima.
 * The triangular form keeps only the weights from higher bits, with I_i = -4^i + 2^i (x + 1/2), and has none.
 */
#include "base/bounds.h"
#include "base/memory.h"
#include "recipes/make.h"

#include <math.h>

bool make_adc(const Making *making) {
    const int bits = (int)settings_count(making->given, OPT_BITS);
    const bool triangular = settings_switch(making->given, OPT_TRIANGULAR);
    double *weights, bias[MAX_BITS], input_weights[MAX_BITS];
    if (!ALLOCATE(weights, (size_t)(bits * bits), making->error))
        return false;
    for (int i = 0; i < bits; i++) {
        for (int j = triangular ? i + 1 : 0; j < bits; j++)
            weights[i * bits + j] = i == j ? 0 : -ldexp(1, i + j);
        bias[i] = triangular ? ldexp(0.5, i) - ldexp(1, 2 * i) : -ldexp(0.5, 2 * i);
        input_weights[i] = ldexp(1, i);
    }
    return weights_from_dense(&making->document->weights, (size_t)bits, weights, making->error) &&
           making_name(making, text_format(making->error, "%d-bit %sconverter", bits,
                                           triangular ? "triangular " : "")) &&
           making_set_vector(making, OPT_BIAS, bias) &&
           making_set_vector(making, OPT_INPUT_WEIGHTS, input_weights) &&
           making_set(making, OPT_RANGE, "unipolar") && making_set(making, OPT_GAIN, "10") &&
           making_set(making, OPT_U0, "0") &&
           making_set_number(making, OPT_INPUT, floor(ldexp(2.0 / 3, bits))) &&
           making_set_number(making, OPT_T_END, 5 * bits + 5);
}
