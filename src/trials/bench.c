#include "setup/setup.h"
#include "spice/follower.h"
#include "trials/trial.h"

void bench_free(Bench *bench) {
    plan_free(&bench->plan);
    circuit_free(&bench->circuit);
    circuit_spec_free(&bench->spec);
    network_free(&bench->network);
    settings_free(&bench->swept);
    *bench = (Bench){.study = bench->study, .standby = bench->standby};
}

bool bench_prepare(Bench *bench, size_t value, const Monitor *monitor, Error *error) {
    const Study *study = bench->study;
    if (bench->ready == value + 1)
        return true;
    bench_free(bench);
    const bool ok =
        study_options(study, value, &bench->swept, &bench->options, error) &&
        setup_network(study->document, &bench->options, &bench->network, error) &&
        circuit_spec_prepare(&bench->options, bench->options.parts, monitor, &bench->spec, error) &&
        circuit_build(&bench->network, &bench->spec, monitor, &bench->circuit, error) &&
        (!study->drawn ||
         literals_prepare(&bench->circuit.netlist, "--templates", monitor, &bench->literals, error)) &&
        plan_make(&bench->network, &bench->options,
                  criteria_of(&bench->options, bench->options.parts, study->drawn), monitor, &bench->plan,
                  error);
    bench->ready = ok ? value + 1 : 0;
    return ok;
}
