#include "model/waveform.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>

double waveform_at(const Waveform *waveform, double time) {
    size_t low = 0, high = waveform->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (waveform->corners[middle].time <= time)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == 0 || low == waveform->count)
        return waveform->count ? waveform->corners[low ? low - 1 : 0].value : 0;
    const Corner before = waveform->corners[low - 1], after = waveform->corners[low];
    return before.value + (after.value - before.value) * (time - before.time) / (after.time - before.time);
}

double waveform_peak(const Waveform *waveform) {
    double peak = 0;
    for (size_t k = 0; k < waveform->count; k++)
        peak = fmax(peak, fabs(waveform->corners[k].value));
    return peak;
}

size_t times_sort(double *times, size_t count) {
    size_t kept = 0;
    qsort(times, count, sizeof *times, number_compare);
    for (size_t k = 0; k < count; k++)
        if (!kept || times[k] > times[kept - 1] * (1 + 1e-11))
            times[kept++] = times[k];
    return kept;
}

bool waveform_add(Waveform *sum, const Waveform *addend, Error *error) {
    Waveform result = {sum->count + addend->count, NULL};
    double *times = NULL;
    const bool ok = ALLOCATE(times, result.count, error) && ALLOCATE(result.corners, result.count, error);
    if (ok) {
        for (size_t k = 0; k < result.count; k++)
            times[k] = k < sum->count ? sum->corners[k].time : addend->corners[k - sum->count].time;
        result.count = times_sort(times, result.count);
        for (size_t k = 0; k < result.count; k++)
            result.corners[k] =
                (Corner){times[k], waveform_at(sum, times[k]) + waveform_at(addend, times[k])};
        free(sum->corners);
        *sum = result;
    }
    free(times);
    return ok;
}
