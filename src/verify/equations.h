/* Checks of our own circuit. With ideal parts its values give equations, which need no ngspice to solve. */
#pragma once

#include "verify/check.h"

/* The equations of the circuit's values stand in for the circuit. With a `dt` of more than 0, plain Euler
 * solves them. The caller frees the verdict, also on failure. */
bool check_equations(const Network *network, const Plan *plan, const Circuit *circuit, double dt,
                     Verdict *verdict, Error *error);

/* check_subject for the circuit. Ideal parts fail only if those equations fail too: else the error was
 * ngspice's, however little it changed with finer steps. */
bool check_circuit(const Network *network, const Plan *plan, const Circuit *circuit, const Monitor *monitor,
                   Verdict *verdict, Error *error);
