#include "model/transfer.h"

#include <math.h>

static double arctan_output(double x) {
    return M_2_PI * atan(M_PI_2 * x);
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

double transfer_output(const Transfer *transfer, double u) {
    return transfer_centre(transfer) +
           transfer_swing(transfer) * shapes[transfer->shape].output(transfer->gain * u);
}

void transfer_outputs(const Transfer *transfer, size_t count, const double *u, double *v) {
    for (size_t k = 0; k < count; k++)
        v[k] = transfer_output(transfer, u[k]);
}

double transfer_input(const Transfer *transfer, double v) {
    return shapes[transfer->shape].input(to_bipolar(transfer, v)) / transfer->gain;
}

double transfer_integral(const Transfer *transfer, double v) {
    return transfer_swing(transfer) * shapes[transfer->shape].integral(to_bipolar(transfer, v)) /
           transfer->gain;
}
