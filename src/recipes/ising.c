/* An Ising model: find the spins s = ±1 with the least  sum over pairs of J_ij s_i s_j + sum of h_i s_i.  The
 * terms on the diagonal are the fields h. */
#include "base/memory.h"
#include "formats/matrix/vector.h"
#include "recipes/annealing.h"
#include "recipes/type.h"

static bool add_fields(const Making *making, size_t n) {
    double *fields;
    if (making->document->recipe.names && option_is_set(making->options, OPT_fields))
        return FAIL(making->error, "--fields: these spins have names and no order; give each field as a line "
                                   "'NAME NAME h' among the couplings");
    bool ok = ALLOCATE(fields, n, making->error) &&
              vector_resolve(making->options, OPT_fields, n, fields, making->error);
    for (size_t i = 0; ok && i < n; i++)
        ok = fields[i] == 0 ||
             weight_list_add(&making->document->recipe.terms, i, i, fields[i], making->error);
    free(fields);
    return ok;
}

static bool make(const Making *making) {
    size_t n;
    making->document->recipe.maximize = making->options->maximize;
    return annealing_read(making, PROBLEM_SPINS, &n) && add_fields(making, n) &&
           annealing_build(making, "Ising model", n, PROBLEM_SPINS);
}

static bool describe(FILE *stream, json_t *json, const Made *made, Error *error) {
    (void)json, (void)error;
    fputs(made->recipe->maximize ? "  seeks the largest sum of J s s over the pairs and h s over the spins\n"
                                 : "  seeks the least sum of J s s over the pairs and h s over the spins; "
                                   "for H = -(that sum), add --maximize\n",
          stream);
    return true;
}

static bool read_outputs(const FinalState *state, Readout *readout, Error *error) {
    const WeightList *terms = &state->recipe->terms;
    double energy = state->recipe->offset;
    (void)error;
    for (const WeightEntry *term = terms->items; term < terms->items + terms->count; term++)
        energy += readout_is_on(state, term->row) ==
                          (term->row == term->column || readout_is_on(state, term->column))
                      ? term->value
                      : -term->value;
    *readout = readout_of_number("energy", energy, state->recipe->maximize ? energy : -energy);
    return true;
}

static void remark(FILE *stream, const FinalState *state) {
    for (size_t i = 0; state->network->n <= WIDEST_LINE && i < state->network->n; i++)
        fprintf(stream, "%s%c", i ? "" : ": ", readout_is_on(state, i) ? '+' : '-');
    readout_write_names(stream, state);
}

static bool draw_figure(FILE *stream, const FigureData *data, Error *error) {
    (void)error;
    figure_draw_bits(stream, data, INDICES);
    return true;
}

const RecipeType ising_recipe = {
    .least_files = 1,
    .most_files = 1,
    .files = "one matrix or list of couplings, or a dimod model",
    .options = "maximize|layout|fields",
    .make = make,
    .describe = describe,
    .read = read_outputs,
    .swept_key = "energy",
    .objective = "energy",
    .remark = remark,
    .figure = {"spins", "The spins", "Black is +1, and white is \u22121.", draw_figure},
};
