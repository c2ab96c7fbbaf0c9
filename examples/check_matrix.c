/* Checks the circuit of Hopfield's two-neuron network.
 *
 *     cc check_matrix.c $(pkg-config --cflags --libs hopspice) && ./a.out
 *
 * prints: pass, ending at V = (-0.573, -0.573)
 */
#include <hopspice.h>

int main(void) {
    const double weights[] = {0, 1, 1, 0};
    hs_job *job = hs_job_new();
    hs_result *result = NULL;
    if (!job)
        return 1;

    if (hs_job_set_weights(job, 2, weights) || hs_job_set(job, "v0", "0.2,-0.5") || hs_check(job, &result))
        fprintf(stderr, "%s\n", hs_job_error(job));
    else
        printf("%s, ending at V = (%.3f, %.3f)\n", hs_result_string(result, "verdict"),
               hs_result_number(result, "circuit.final.0"), hs_result_number(result, "circuit.final.1"));

    const bool passed = hs_result_passed(result);
    hs_result_free(result);
    hs_job_free(job);
    return passed ? 0 : 1;
}
