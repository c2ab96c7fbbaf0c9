#include "report/trajectory.h"

bool trajectory_write_csv(FILE *stream, const void *trajectory, Error *error) {
    const Trajectory *what = trajectory;
    const Trace *trace = what->trace;
    (void)error;
    fputc('t', stream);
    for (size_t i = 0; i < trace->n; i++)
        fprintf(stream, ",v%zu", i + 1);
    fputs(",energy\n", stream);
    for (size_t row = 0; row < trace->rows; row++) {
        fprintf(stream, "%.12g", trace->times[row]);
        for (size_t i = 0; i < trace->n; i++)
            fprintf(stream, ",%.15g", trace_row(trace, row)[i]);
        fprintf(stream, ",%.15g\n", what->energies[row]);
    }
    return true;
}
