#include "spice/prepare.h"
#include "trials/trial.h"
#include "verify/refinement.h"

void bench_free(Bench *bench) {
    plan_free(&bench->plan);
    deck_case_free(&bench->deck_case);
    circuit_free(&bench->circuit);
    circuit_spec_free(&bench->spec);
    network_free(&bench->network);
    settings_free(&bench->swept);
    *bench = (Bench){.study = bench->study, .standby = bench->standby};
}

static bool prepare_circuit(Bench *bench, const Monitor *monitor, Error *error) {
    const Options *options = &bench->options;
    const bool drawn = bench->study->drawn;
    return circuit_spec_prepare(options, options->parts, monitor, &bench->spec, error) &&
           circuit_build(&bench->network, &bench->spec, monitor, &bench->circuit, error) &&
           plan_make(&bench->network, options, criteria_of(options, options->parts, drawn), monitor,
                     &bench->plan, error) &&
           refine_design(&bench->network, &bench->plan, monitor, &bench->circuit, error) &&
           (!drawn ||
            literals_prepare(&bench->circuit.netlist, "--templates", monitor, &bench->literals, error));
}

static bool prepare_deck(Bench *bench, const Monitor *monitor, Error *error) {
    DeckCase *found = &bench->deck_case;
    return deck_case_load(&bench->network, &bench->options, true, monitor, found, error) &&
           deck_case_plan(&bench->options, monitor, found, &bench->plan, error) &&
           specimen_prepare_deck(&found->deck, monitor, &bench->literals, error);
}

bool bench_prepare(Bench *bench, size_t value, const Monitor *monitor, Error *error) {
    const Study *study = bench->study;
    if (bench->ready == value + 1)
        return true;
    bench_free(bench);
    const bool ok = study_options(study, value, &bench->swept, &bench->options, error) &&
                    network_prepare(study->document, &bench->options, monitor, &bench->network, error) &&
                    (bench->options.is_ensemble ||
                     (bench->options.deck ? prepare_deck : prepare_circuit)(bench, monitor, error));
    bench->ready = ok ? value + 1 : 0;
    return ok;
}

unsigned bench_circumstances(const Bench *bench) {
    if (bench->options.is_ensemble)
        return WITHOUT_CIRCUIT;
    return (bench->study->equations ? 0 : WITHOUT_EULER) |
           (bench->options.deck
                ? deck_case_circumstances(&bench->deck_case) | (bench->literals.opamps ? 0 : WITHOUT_OPAMPS)
                : NO_USERS_CIRCUIT | circuit_circumstances(&bench->options));
}
