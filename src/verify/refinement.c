#include "verify/refinement.h"

#include "base/memory.h"
#include "verify/prediction.h"

#include <math.h>

/* Shares of the tolerance. A design within the first is left as it is; one beyond the second would fail
 * anyway. */
static const double AIMED_AT = 0.5, WORTH_BUILDING = 0.9;

/* More parts must cut the error to this share. */
static const double WORTH_MORE_PARTS = 0.8;

/* From few added parts to many. E96 rounds by up to 0.012. */
static const Refinement refinements[] = {{0.006, false}, {0.003, false}, {0.001, false}, {0, true},
                                         {0.003, true},  {0.001, true},  {0.0002, true}};

typedef struct {
    const Baseline *baseline;
    double *outputs;
    Shaper shapers[2]; /* the usual one and the fine one, once they are fitted */
    double least_error;
} Search;

/* The design must not depend on the temperature that it is tried at. */
static bool error_of(Search *search, const Circuit *circuit, double *largest, Error *error) {
    Circuit at_design_temperature = *circuit; /* borrows */
    at_design_temperature.spec.celsius = DESIGN_CELSIUS;
    if (!predict(search->baseline, &at_design_temperature, search->outputs, NULL, error))
        return false;
    *largest = largest_difference(baseline_size(search->baseline), search->outputs,
                                  search->baseline->expected.outputs);
    return true;
}

static bool try_refinement(Search *search, Refinement refinement, Circuit *best, Error *error) {
    Shaper *shaper = &search->shapers[refinement.has_fine_shaper];
    CircuitSpec spec = best->spec;
    Circuit candidate;
    double largest = INFINITY;
    spec.refinement = refinement, spec.seconds_per_unit = best->seconds_per_unit;
    spec.fitted_shaper = shaper->branch_count ? shaper : NULL;
    const bool is_built = circuit_build(search->baseline->network, &spec, NULL, &candidate, error);
    const bool ok = is_built ? error_of(search, &candidate, &largest, error) : !memory_was_exhausted(error);
    *shaper = is_built ? candidate.shaper : *shaper;
    if (largest <
        fmin(WORTH_MORE_PARTS * search->least_error, WORTH_BUILDING * search->baseline->tolerance)) {
        const Circuit replaced = *best;
        *best = candidate, candidate = replaced, search->least_error = largest;
    }
    circuit_free(&candidate);
    return ok;
}

static bool search_refinements(const Network *network, const Plan *plan, Circuit *circuit, Error *error) {
    const CircuitSpec spec = circuit->spec;
    Baseline baseline;
    Search search = {&baseline, .shapers = {circuit->shaper}};
    bool ok = baseline_make(network, plan, plan->survey.t_end, PREDICT_ROUGHLY, &baseline, error) &&
              ALLOCATE(search.outputs, baseline_size(&baseline), error) &&
              error_of(&search, circuit, &search.least_error, error);
    for (size_t k = 0; ok && k < COUNT_OF(refinements) && search.least_error > AIMED_AT * plan->tolerance;
         k++)
        if ((spec.may_pair_resistors || refinements[k].most_rounding == 0) &&
            (!spec.breakpoints || !refinements[k].has_fine_shaper))
            ok = try_refinement(&search, refinements[k], circuit, error);
    free(search.outputs);
    baseline_free(&baseline);
    return ok;
}

/* The predictions know only the built-in cells. */
bool refine_design(const Network *network, const Plan *plan, const Monitor *monitor, Circuit *circuit,
                   Error *error) {
    if (circuit->spec.cell->real && !circuit->spec.templates &&
        !search_refinements(network, plan, circuit, error))
        return false;
    if (circuit->spec.cell->review)
        circuit->spec.cell->review(circuit, monitor);
    return true;
}
