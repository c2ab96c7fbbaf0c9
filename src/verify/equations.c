#include "verify/equations.h"

#include "base/memory.h"
#include "circuit/effective.h"
#include "circuit/equations.h"
#include "reference/euler.h"

#include <math.h>

enum { EQUATION_POINTS = 400, MOST_EULER_POINTS = 4000 };

typedef struct {
    const Network *network;
    double dt; /* 0: error-controlled */
} EulerSubject;

static bool play_euler(const EulerSubject *equations, double t_end, Deadline deadline, Sink sink,
                       Error *error) {
    Trace trace = {0};
    size_t steps;
    bool ok = euler_count_steps(t_end, equations->dt, &steps, error) &&
              trace_init(&trace, equations->network->n,
                         1 + (steps < MOST_EULER_POINTS ? steps : MOST_EULER_POINTS), t_end, error) &&
              euler_run(equations->network, equations->dt, NULL, deadline, NULL, &trace, error);
    for (size_t row = 0; ok && row < trace.rows; row++)
        ok = sink.accept(sink.context, trace.times[row], trace_row(&trace, row), error);
    trace_free(&trace);
    return ok;
}

/* At even times and at the output times. */
static bool play_equations(const void *context, const Transient *transient, Sink sink, const Monitor *monitor,
                           Simulation *simulation, Error *error) {
    const EulerSubject *equations = context;
    const double t_end = transient->t_end;
    const Deadline deadline = deadline_start(transient->timeout_seconds, 0);
    (void)monitor;
    *simulation = (Simulation){.solver = "euler"};
    if (equations->dt > 0)
        return play_euler(equations, t_end, deadline, sink, error);
    Stepper stepper;
    double *outputs = NULL, time = 0;
    bool ok = stepper_init(&stepper, equations->network, 1e-4 * transient->tolerance, 0, t_end, error) &&
              ALLOCATE(outputs, equations->network->n, error);
    stepper.deadline = deadline;
    for (size_t next = 0; ok;) {
        ok = stepper_outputs(&stepper, time, outputs, error) &&
             sink.accept(sink.context, time, outputs, error);
        if (time >= t_end)
            break;
        while (next < transient->output_time_count && transient->output_times[next] <= time)
            next++;
        time = fmin(fmin(t_end, time + t_end / EQUATION_POINTS),
                    next < transient->output_time_count ? transient->output_times[next] : t_end);
    }
    stepper_free(&stepper);
    free(outputs);
    return ok;
}

/* A crossbar descends the energy of its effective weights. The wires between passive nodes are no part of any
 * energy, so they count as an error of the outputs. */
static bool check_built(const Network *network, const Plan *plan, const Circuit *circuit, Subject subject,
                        const Monitor *monitor, Verdict *verdict, Error *error) {
    Effective effective = {0};
    *verdict = (Verdict){0};
    bool ok = !circuit->netlist.crossbar.n || effective_find(network, circuit, &effective, error);
    subject.descends = circuit->netlist.crossbar.n ? &effective.network : NULL;
    subject.static_error += effective.crosstalk;
    ok = ok && check_subject(network, plan, subject, monitor, verdict, error);
    effective_free(&effective);
    return ok;
}

bool check_equations(const Network *network, const Plan *plan, const Circuit *circuit, double dt,
                     Verdict *verdict, Error *error) {
    CircuitEquations implied;
    const EulerSubject equations = {&implied.network, dt};
    const bool ok = circuit_equations(network, circuit, 0, &implied, error) &&
                    check_built(network, plan, circuit, (Subject){play_equations, &equations, .fixed = true},
                                NULL, verdict, error);
    circuit_equations_free(&implied);
    return ok;
}

bool check_circuit(const Network *network, const Plan *plan, const Circuit *circuit, const Monitor *monitor,
                   Verdict *verdict, Error *error) {
    if (!check_built(network, plan, circuit, subject_of_circuit(circuit), monitor, verdict, error))
        return false;
    if (verdict->outcome != OUTCOME_FAIL || !circuit_is_ideal(circuit))
        return true;
    Verdict second = {0};
    const bool ok = check_equations(network, plan, circuit, 0, &second, error);
    if (ok && second.outcome != OUTCOME_FAIL)
        verdict->outcome = OUTCOME_INCONCLUSIVE,
        verdict->doubt = second.doubt ? second.doubt : DOUBT_SIMULATOR;
    verdict_free(&second);
    return ok;
}
