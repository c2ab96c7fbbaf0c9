/* Tank and Hopfield's converter (1986): T_ij = -2^(i+j), I_i = -2^(2i-1) + 2^i x, which has local minima.
 * The triangular form keeps only the weights from higher bits, with I_i = -4^i + 2^i (x + 1/2), and has none.
 */
#include "base/bounds.h"
#include "base/memory.h"
#include "recipes/type.h"

#include <math.h>

static bool make(const Making *making) {
    const int bits = (int)making->options->bits;
    const bool triangular = making->options->triangular;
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
           making_set_vector(making, OPT_bias, bias) &&
           making_set_vector(making, OPT_input_weights, input_weights) &&
           making_set(making, OPT_range, "unipolar") && making_set(making, OPT_gain, "10") &&
           making_set(making, OPT_u0, "0") &&
           making_set_number(making, OPT_input, floor(ldexp(2.0 / 3, bits))) &&
           making_set_number(making, OPT_t_end, 5 * bits + 5);
}

static bool validate(const Recipe *recipe, size_t n, Error *error) {
    (void)recipe;
    return n <= MAX_BITS || FAIL(error, "a converter has at most %d bits", MAX_BITS);
}

static bool read_outputs(const FinalState *state, Readout *readout, Error *error) {
    double code = 0;
    (void)error;
    for (size_t i = 0; i < state->network->n; i++)
        code += ldexp(readout_is_on(state, i), (int)i);
    *readout = readout_of_number("code", code, 0);
    return true;
}

static void remark(FILE *stream, const FinalState *state) {
    readout_write_bits(stream, state, LAST_NEURON_FIRST);
}

static bool draw_figure(FILE *stream, const FigureData *data, Error *error) {
    (void)error;
    figure_draw_bits(stream, data, PLACE_VALUES);
    return true;
}

const RecipeType adc_recipe = {
    .files = "no file",
    .options = "bits|triangular",
    .make = make,
    .validate = validate,
    .read = read_outputs,
    .swept_key = "code",
    .remark = remark,
    .figure = {"bits", "The bits", "Black is 1, and white is 0.", draw_figure},
};
