#include "crossbar/spec.h"

#include "base/number.h"
#include "crossbar/devices.h"

#include <sys/stat.h>

static const double USUAL_ON_SIEMENS = 100e-6, USUAL_RATIO = 10;

/* A file that holds something is never written over. */
static const char *file_to_read(const Options *options) {
    struct stat facts;
    const char *path = options->conductances;
    return path && stat(path, &facts) == 0 && S_ISREG(facts.st_mode) && facts.st_size > 0 ? path : NULL;
}

bool crossbar_spec_read(const Options *options, const Monitor *monitor, CrossbarSpec *spec, Error *error) {
    const Device *device = &devices[options->device];
    const double on = option_number_or(options, OPT_g_on,
                                       device->most_siemens > 0 ? device->most_siemens : USUAL_ON_SIEMENS);
    *spec = (CrossbarSpec){.on_siemens = on,
                           .off_siemens = option_number_or(options, OPT_g_off, on / USUAL_RATIO),
                           .wire_ohms = options->wire,
                           .tile = options->tile,
                           .compensates = options->compensate,
                           .levels = options->levels,
                           .program_error = options->program_error,
                           .stuck_share = options->stuck,
                           .device = options->device,
                           .has_device_error = options->device != DEVICE_NONE,
                           .age_seconds = options->device != DEVICE_NONE ? options->age : 0,
                           .loads_amplifiers = options->parts != CELL_IDEAL,
                           .seed = options->seed,
                           .file = file_to_read(options)};
    if (spec->off_siemens >= on)
        return FAIL(error, "%s: %s is not below the %s of --g-on", option_place(options, OPT_g_off),
                    number_with_unit(spec->off_siemens, "S").text, number_with_unit(on, "S").text);
    if (device->most_siemens > 0 && on > device->most_siemens * (1 + 1e-9))
        return FAIL(
            error, "%s: the %s model holds up to %s; lower it, or use --program-error in place of --device",
            option_place(options, OPT_g_on), device->name, number_with_unit(device->most_siemens, "S").text);
    if (on < device->most_siemens / USUAL_RATIO)
        monitor_warn(
            monitor, "%s: the %s model's range is %s, so its errors will swamp such small conductances",
            option_place(options, OPT_g_on), device->name, number_with_unit(device->most_siemens, "S").text);
    if (spec->age_seconds > device->oldest_seconds)
        return FAIL(error, "%s: the %s model rests on measurements of up to %g s",
                    option_place(options, OPT_age), device->name, device->oldest_seconds);
    return true;
}

bool crossbar_has_flaw(const CrossbarSpec *spec, Flaw flaw) {
    const bool present[FLAW_COUNT] = {[FLAW_MEASURED] = spec->file != NULL,
                                      [FLAW_STUCK] = !spec->file && spec->stuck_share > 0,
                                      [FLAW_DRIFT] = !spec->file && spec->age_seconds > 0,
                                      [FLAW_PROGRAMMING] =
                                          !spec->file && (spec->program_error > 0 || spec->has_device_error),
                                      [FLAW_LEVELS] = !spec->file && spec->levels > 0,
                                      [FLAW_WIRES] = spec->wire_ohms > 0,
                                      [FLAW_LOAD] = spec->loads_amplifiers && !spec->is_lightened};
    return present[flaw];
}

void crossbar_remove_flaw(CrossbarSpec *spec, Flaw flaw) {
    switch (flaw) {
    case FLAW_MEASURED:
        spec->file = NULL;
        break;
    case FLAW_STUCK:
        spec->stuck_share = 0;
        break;
    case FLAW_DRIFT:
        spec->age_seconds = 0;
        break;
    case FLAW_PROGRAMMING:
        spec->program_error = 0, spec->has_device_error = false;
        break;
    case FLAW_LEVELS:
        spec->levels = 0;
        break;
    case FLAW_WIRES:
        spec->wire_ohms = 0;
        break;
    default:
        spec->is_lightened = spec->loads_amplifiers;
    }
}

bool crossbar_is_random(const CrossbarSpec *spec) {
    return crossbar_has_flaw(spec, FLAW_STUCK) || crossbar_has_flaw(spec, FLAW_DRIFT) ||
           crossbar_has_flaw(spec, FLAW_PROGRAMMING);
}
