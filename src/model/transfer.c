#include "model/transfer.h"
#include "base/linalg.h"

#include <math.h>

static double arctan_output(double x) {
    return M_2_PI * atan(M_PI_2 * x);
}

/* The same for many values, without a branch or a call, so that it vectorises. One of the identities
 * atan a = pi/4 + atan((a - 1)/(a + 1)) = pi/2 - atan(1/a) brings |a| below tan(pi/8), where twenty terms of
 * Gregory's series reach rounding. */
VECTORISED static void arctan_outputs(size_t count, double gain, double centre, double swing, const double *u,
                                      double *v) {
    for (size_t k = 0; k < count; k++) {
        const double a = fabs(M_PI_2 * gain * u[k]);
        const bool high = a > M_SQRT2 + 1, middle = a > M_SQRT2 - 1;
        const double z = (high ? -1 : a - (middle ? 1 : 0)) / (high ? a : 1 + (middle ? a : 0));
        const double square = z * z, fourth = square * square;
        double even = 0, odd = 0;
#pragma GCC unroll 10
        for (int term = 18; term >= 0; term -= 2) {
            even = even * fourth + 1.0 / (2 * term + 1);
            odd = odd * fourth + 1.0 / (2 * term + 3);
        }
        const double shape = (high ? 0.5 : 0) + (middle ? 0.5 : 0) + M_2_PI * z * (even - square * odd);
        v[k] = centre + swing * copysign(shape, u[k]);
    }
}

static double arctan_input(double y) {
    return M_2_PI * tan(M_PI_2 * y);
}

/* -(4/pi^2) ln cos(pi y/2), through the tangent, which keeps its digits near 0. */
static double arctan_integral(double y) {
    const double tangent = tan(M_PI_2 * y);
    return 2 / (M_PI * M_PI) * log1p(tangent * tangent);
}

static double tanh_integral(double y) {
    return fabs(y) < 1 ? ((1 + y) * log1p(y) + (1 - y) * log1p(-y)) / 2 : M_LN2;
}

static double clip(double x) {
    return x > 1 ? 1 : x < -1 ? -1 : x;
}

static double clip_integral(double y) {
    return y * y / 2;
}

static const struct {
    const char *name;
    double (*output)(double x);
    double (*input)(double y);
    double (*integral)(double y);
} shapes[] = {
    [SHAPE_ARCTAN] = {"arctan", arctan_output, arctan_input, arctan_integral},
    [SHAPE_TANH] = {"tanh", tanh, atanh, tanh_integral},
    [SHAPE_CLIP] = {"clip", clip, clip, clip_integral},
    [SHAPE_MEASURED] = {.name = "measured"},
    [SHAPE_FILE] = {.name = "table"},
};

const char *transfer_name(const Transfer *transfer) {
    return shapes[transfer->shape].name;
}

double transfer_centre(const Transfer *transfer) {
    return transfer->unipolar ? 0.5 : 0;
}

double transfer_swing(const Transfer *transfer) {
    return transfer->unipolar ? 0.5 : 1;
}

static double to_bipolar(const Transfer *transfer, double v) {
    return transfer->unipolar ? 2 * v - 1 : v;
}

Transfer transfer_bipolar(const Transfer *transfer, double gain) {
    return (Transfer){transfer->shape, gain, false, transfer->table};
}

bool transfer_has_corners(const Transfer *transfer) {
    return transfer->shape == SHAPE_CLIP || transfer->table;
}

double transfer_end(const Transfer *transfer, double side) {
    const ShapeTable *table = transfer->table;
    return transfer_centre(transfer) +
           transfer_swing(transfer) *
               (table ? table->corners[side < 0 ? 0 : table->count - 1].y : copysign(1, side));
}

double transfer_output(const Transfer *transfer, double u) {
    const double x = transfer->gain * u;
    return transfer_centre(transfer) +
           transfer_swing(transfer) *
               (transfer->table ? shape_table_output(transfer->table, x) : shapes[transfer->shape].output(x));
}

void transfer_outputs(const Transfer *transfer, size_t count, const double *u, double *v) {
    if (transfer->shape == SHAPE_ARCTAN) {
        arctan_outputs(count, transfer->gain, transfer_centre(transfer), transfer_swing(transfer), u, v);
        return;
    }
    for (size_t k = 0; k < count; k++)
        v[k] = transfer_output(transfer, u[k]);
}

double transfer_input(const Transfer *transfer, double v) {
    const double y = to_bipolar(transfer, v);
    return (transfer->table ? shape_table_input(transfer->table, y) : shapes[transfer->shape].input(y)) /
           transfer->gain;
}

double transfer_integral(const Transfer *transfer, double v) {
    const double y = to_bipolar(transfer, v);
    return transfer_swing(transfer) *
           (transfer->table ? shape_table_integral(transfer->table, y)
                            : shapes[transfer->shape].integral(y)) /
           transfer->gain;
}
