#include "spice/follower.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "spice/worker.h"

#include <math.h>
#include <string.h>

enum { FIRST, SECOND, OUTPUT, SUPPLY_CURRENT, INPUT_CURRENT, PROBES };
enum { AT_REST, DRIVEN_UP, DRIVEN_DOWN, MOMENTS };

static const char ACTIVITY[] = "trying other supplies and pin orders";

static const double SOURCE_OHMS = 1e5, LOAD_OHMS = 1e4;
static const double FEEDBACK_OHMS = 3e3; /* tells the output from the inverting input */
static const double BRIEF_SECONDS = 3;   /* of the clock, for a further attempt */
static const double MOMENT_SECONDS[MOMENTS] = {0.01, 0.03, 0.05};

typedef struct {
    const OpAmp *opamp;
    double supply;
    bool overdriven, undamped;
    double values[MOMENTS][PROBES]; /* the last seen up to each moment */
    double extreme_volts, heading;  /* of the output since it last turned round */
    size_t turns;
} TestRig;

static double drive_volts(const TestRig *rig) {
    return fmin(1, rig->supply / 5);
}

static double overdrive_volts(double supply) {
    return supply / 20;
}

/* Two followers: one is driven, and the other shows its bias current in a resistor. The sharp little step
 * exposes swapped inputs, on whose unstable balance an implicit solver would otherwise rest. C3 keeps a fast
 * op-amp's input capacitance from making it ring. A current-feedback amplifier rings with C3, so it is
 * undamped. Or two amplifiers of gain 21, each driven past its swing. */
static bool write_rig(FILE *stream, const void *subject, Error *error) {
    const TestRig *rig = subject;
    const double drive = rig->overdriven ? overdrive_volts(rig->supply) : drive_volts(rig);
    (void)error;
    fputs("op-amp test\n", stream);
    opamp_write_vendor(stream, rig->opamp);
    fprintf(stream, "Vcc vcc 0 %g\nVee vee 0 -%g\n", rig->supply, rig->supply);
    if (rig->overdriven)
        fprintf(stream,
                "V1 up 0 PWL(0 0 0.03 %g)\nX1 up a vcc vee f hs_opamp\nR1 f a 10k\nR2 a 0 500\n"
                "V2 down 0 PWL(0 0 0.03 -%g)\nX2 down g vcc vee b hs_opamp\nR3 b g 10k\nR4 g 0 500\n",
                drive, drive);
    else
        fprintf(stream,
                "V1 in 0 PWL(0 0 0.01 0 0.01000001 0.02 0.02 %g 0.03 %g 0.04 -%g)\n"
                "X1 in a vcc vee f hs_opamp\nR1 f 0 %g\nR3 a f %g\n%s"
                "X2 p b vcc vee b hs_opamp\nR2 p 0 %g\n",
                drive, drive, drive, LOAD_OHMS, FEEDBACK_OHMS, rig->undamped ? "" : "C3 a f 1n\n",
                SOURCE_OHMS);
    fprintf(stream, ".options method=gear abstol=1e-9\n.tran 1e-4 %g 0 2e-4\n.end\n",
            job_analysis_end(MOMENT_SECONDS[DRIVEN_DOWN]));
    return true;
}

/* The drive turns round once. Ringing dies away within a few turns more. */
static bool keeps_turning(TestRig *rig, double volts) {
    enum { MOST_TURNS = 40 };
    const double change = volts - rig->extreme_volts;
    const bool turns = change * rig->heading <= 0 && fabs(change) > 0.1 * drive_volts(rig);
    rig->heading = turns ? change : rig->heading;
    rig->extreme_volts += change * rig->heading > 0 ? change : 0;
    rig->turns += turns;
    return rig->turns > MOST_TURNS;
}

static bool keep_moment(void *context, double time, const double *values, Error *error) {
    TestRig *rig = context;
    if (keeps_turning(rig, values[OUTPUT]))
        return FAIL_SIMULATOR(error, "as a follower it oscillates");
    for (size_t moment = 0; moment < MOMENTS; moment++)
        if (time <= MOMENT_SECONDS[moment] * (1 + 1e-9))
            memcpy(rig->values[moment], values, sizeof rig->values[moment]);
    return true;
}

static bool forget_moments(void *context, Error *error) {
    TestRig *rig = context;
    (void)error;
    memset(rig->values, 0, sizeof rig->values);
    rig->turns = 0;
    return true;
}

static bool run_rig(TestRig *rig, double timeout_seconds, Error *error) {
    static const Probe probes[PROBES] = {{"a"}, {"b"}, {"f"}, {"vcc#branch"}, {"v1#branch"}};
    const Aid *aid;
    char *deck = text_written(write_rig, rig, error);
    const SpiceJob job = {.deck = deck,
                          .probes = probes,
                          .probe_count = PROBES,
                          .stop_seconds = MOMENT_SECONDS[DRIVEN_DOWN],
                          .timeout_seconds = timeout_seconds,
                          .aid_taken = &aid};
    const bool ran = deck && worker_run(&job, (Sink){keep_moment, rig, forget_moments}, NULL, error);
    free(deck);
    return ran;
}

static bool follows(const TestRig *rig, size_t probe, double shift, Error *error) {
    const double drive = drive_volts(rig), up = rig->values[DRIVEN_UP][probe],
                 down = rig->values[DRIVEN_DOWN][probe];
    return (fabs(shift) <= drive && fabs(up - shift - drive) <= 0.1 * drive &&
            fabs(down - shift + drive) <= 0.1 * drive) ||
           FAIL(error, "as a follower it gives %.3g V for %.3g V, and %.3g V for %.3g V", up, drive, down,
                -drive);
}

/* The bias current shifts the output, but not the inverting input. */
static bool works(TestRig *rig, double timeout_seconds, Error *error) {
    const double drive = drive_volts(rig), *rest = rig->values[AT_REST];
    if (!run_rig(rig, timeout_seconds, error) || !follows(rig, OUTPUT, rest[OUTPUT] - rest[FIRST], error) ||
        !follows(rig, FIRST, 0, error))
        return false;
    if (fabs(rig->values[DRIVEN_UP][INPUT_CURRENT] - rig->values[DRIVEN_DOWN][INPUT_CURRENT]) >
        drive / LOAD_OHMS)
        return FAIL(error, "as a follower it takes its load's current from its input");
    const double amps = fabs(rig->values[AT_REST][SUPPLY_CURRENT]) / 2;
    return amps < 0.2 || FAIL(error, "it draws %.3g A at rest", amps);
}

static bool find_pin_order(const OpAmp *opamp, double supply, double timeout_seconds, const Monitor *monitor,
                           PinOrder *found) {
    static const double USUAL_COUNT = 36;
    OpAmp trial = *opamp;
    Error ignored;
    for (size_t k = 0; (*found = opamp_try_pins(opamp, k, &trial)).text[0]; k++) {
        monitor_progress(monitor, ACTIVITY, (double)k / USUAL_COUNT);
        if (works(&(TestRig){.opamp = &trial, .supply = supply}, timeout_seconds, &ignored))
            return true;
    }
    return false;
}

/* A model may need another supply and another order at once. */
static bool explain(const OpAmp *opamp, const Options *options, const Monitor *monitor, Error *error) {
    static const double supplies[] = {15, 5, 2.5};
    const Error cause = *error;
    const double supply = rail_volts(options), factor = options->supply / supply;
    const double brief = fmin(options->timeout, BRIEF_SECONDS), lowest = supplies[COUNT_OF(supplies) - 1];
    PinOrder order;
    if (ngspice_could_not_read(cause.message))
        return FAIL(error, "--opamp: %s has a line that ngspice cannot read: %s", opamp->name, cause.message);
    for (size_t k = 0; k < COUNT_OF(supplies); k++)
        if (supplies[k] != supply && works(&(TestRig){.opamp = opamp, .supply = supplies[k]}, brief, error))
            return FAIL(error, "--supply: %s does not work on %s%g V (%.300s); it does with --supply %g",
                        opamp->name, options->single_supply ? "" : "+-", options->supply, cause.message,
                        factor * supplies[k]);
    if (find_pin_order(opamp, supply, brief, monitor, &order))
        return FAIL(error, "--pins: %s does not work with this pin order (%.300s); it does with --pins %s",
                    opamp->name, cause.message, order.text);
    if (strstr(cause.message, " oscillates"))
        return FAIL(
            error,
            "--opamp: %s is not stable at a gain of 1, as a neuron's stages need; choose one that is: %s",
            opamp->name, cause.message);
    if (cause.status == HS_SIMULATOR_FAILED)
        return FAIL(
            error,
            "--opamp: ngspice cannot simulate %s as a follower, with any supply or pin order tried: %s",
            opamp->name, cause.message);
    if (supply > lowest && find_pin_order(opamp, lowest, brief, monitor, &order))
        return FAIL(error,
                    "--pins: %s does not work with this pin order and supply (%.300s); it does with --pins "
                    "%s --supply %g",
                    opamp->name, cause.message, order.text, factor * lowest);
    return FAIL(error,
                "--opamp: %s does not work as an op-amp, with any supply or pin order tried: %s; the model "
                "is dead, or is of another kind of part",
                opamp->name, cause.message);
}

/* Some models stall ngspice as they saturate. How far they got is their swing all the same. */
static bool measure_swing(OpAmp *opamp, double supply, double timeout_seconds, Error *error) {
    static const double MOST_SECONDS = 5, LEAST_GAIN = 5; /* of the 21 that the resistors set */
    Error ignored;
    TestRig rig = {.opamp = opamp, .supply = supply, .overdriven = true};
    const bool finished = run_rig(&rig, fmin(timeout_seconds, MOST_SECONDS), &ignored);
    const double *early = rig.values[AT_REST], *last = rig.values[DRIVEN_DOWN];
    const double headroom = supply - fmin(last[OUTPUT], -last[SECOND]), swing = last[OUTPUT] - last[SECOND];
    /* An op-amp has reached its swing early on. A buffer still follows its input. */
    if (finished && swing < LEAST_GAIN * 2 * overdrive_volts(supply) &&
        swing > 2 * (early[OUTPUT] - early[SECOND]))
        return FAIL(error,
                    "--opamp: %s does not work as an op-amp: wired for a gain of 21, it gives %.2g; the "
                    "model is of another kind of part",
                    opamp->name, swing / (2 * overdrive_volts(supply)));
    opamp->figures[OPAMP_HEADROOM] =
        fmax(0, finished ? headroom : fmin(headroom, opamp->figures[OPAMP_HEADROOM]));
    return true;
}

/* The inverting input's current flows in the feedback resistor. */
static double inverting_amps(const TestRig *rig, size_t moment) {
    return (rig->values[moment][OUTPUT] - rig->values[moment][FIRST]) / FEEDBACK_OHMS;
}

/* The + input shows small currents best. But our cells ground it, so a far larger one at the - input counts.
 */
static void measure_inputs(const TestRig *rig, const Monitor *monitor, OpAmp *opamp) {
    static const double MEASURABLE_AMPS = 1e-7, HARMFUL_SIEMENS = 1e-7; /* 1% beside 100 kΩ */
    const double *rest = rig->values[AT_REST];
    const double plus = (rest[FIRST] - rest[SECOND]) / SOURCE_OHMS, minus = inverting_amps(rig, AT_REST);
    const double siemens =
        (inverting_amps(rig, DRIVEN_DOWN) - inverting_amps(rig, DRIVEN_UP)) / (2 * drive_volts(rig));
    opamp->figures[OPAMP_BIAS_CURRENT] =
        fabs(minus - plus) > fmax(MEASURABLE_AMPS, fabs(plus) / 2) ? minus : plus;
    opamp->figures[OPAMP_SUPPLY_CURRENT] = fabs(rest[SUPPLY_CURRENT]) / 2;
    opamp->figures[OPAMP_OFFSET] = opamp->own_offset = rest[FIRST];
    opamp->without_compensation = rig->undamped || siemens > HARMFUL_SIEMENS;
    if (siemens > HARMFUL_SIEMENS)
        monitor_warn(monitor,
                     "the %s needs %s at its - input for each volt that it gives, as a current-feedback "
                     "amplifier does; it "
                     "suits resistors near 1 k\u03A9, and a neuron's are far larger",
                     opamp->name, number_with_unit(number_round_digits(siemens, 2), "A").text);
}

bool follower_test(OpAmp *opamp, const Options *options, const Monitor *monitor, Error *error) {
    const double supply = rail_volts(options), timeout_seconds = options->timeout;
    TestRig rig = {.opamp = opamp, .supply = supply};
    Error ignored;
    bool passed = works(&rig, timeout_seconds, error);
    if (!passed && error->status == HS_SIMULATOR_FAILED) {
        rig = (TestRig){.opamp = opamp, .supply = supply, .undamped = true};
        passed = works(&rig, fmin(timeout_seconds, BRIEF_SECONDS), &ignored);
    }
    if (!passed) {
        monitor_progress(monitor, ACTIVITY, 0);
        explain(opamp, options, monitor, error);
        monitor_progress(monitor, ACTIVITY, 1);
        return false;
    }
    measure_inputs(&rig, monitor, opamp);
    return measure_swing(opamp, supply, timeout_seconds, error);
}
