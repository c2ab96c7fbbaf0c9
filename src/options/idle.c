#include "options/idle.h"

#include "base/memory.h"
#include "base/text.h"

/* A network file serves several commands, so most of its settings need no word. */
typedef enum { WARN_CALLER, WARN_ANYONE, REFUSE_CALLER } Response;

typedef struct {
    unsigned circumstance; /* a sum of Circumstance */
    Response response;
    const char *words; /* they follow the option's place */
} Reason;

static const Reason reasons[] = {
    {NO_USERS_CIRCUIT, REFUSE_CALLER, ": this describes a circuit of yours; name it with --deck or --waves"},
    {NO_OWN_CIRCUIT, REFUSE_CALLER, ": this needs hopspice's own circuit; leave out --deck or --waves"},
    {NO_PARTS, REFUSE_CALLER, ": a record has no parts to draw; leave out --waves"},
    {OWN_CIRCUIT_ONLY, WARN_ANYONE, " has no effect here: this is hopspice's own circuit"},
    {WITHOUT_RAMP, WARN_CALLER, " has no effect without --gain-to or --noise-to"},
    {WITHOUT_DURATION, WARN_CALLER, " has no effect without --t-end or --ramp-time"},
    {WITHOUT_STARTS, WARN_CALLER,
     " has no effect here without --trial, or with a tolerance; solve tries many starts"},
    {WITHOUT_CIRCUIT, WARN_CALLER, " has no effect without --engine spice, since no circuit is simulated"},
    {WITHOUT_EULER, WARN_CALLER, " has no effect without --engine euler"},
    {RUN_IN_SPICE, WARN_CALLER, " has no effect with this --engine"},
    {RUN_GRADED, WARN_CALLER, " has no effect without --engine discrete; graded neurons take --bias"},
    {OUTSIDE_RUN, WARN_CALLER, " has no effect here; it is for run"},
    {WITH_DECK, WARN_CALLER, " has no effect with --deck"},
    {WITH_WAVES, WARN_CALLER, " has no effect with --waves"},
    {AS_DESIGNED | WITH_EXACT_VALUES, WARN_CALLER,
     " has no effect without --trial: this is the circuit as designed; montecarlo gives the yield"},
    {WITH_IDEAL_DECK, WARN_ANYONE,
     " has no effect on the deck without --parts real: its header says ideal parts"},
    {WITH_IDEAL_PARTS, WARN_ANYONE, ": this has no effect with --parts ideal"},
    {WITH_OWN_CELL, WARN_ANYONE, " has no effect with --cell FILE"},
    {WITHOUT_OPAMPS, WARN_ANYONE, " has no effect: no subcircuit of the deck looks like an op-amp"},
    {WITH_PRESET, WARN_ANYONE, " has no effect on a preset; name a model with --opamp FILE"},
    {WITH_VENDOR_MODEL, WARN_ANYONE,
     ": this changes what the design assumes, not the vendor's model that is simulated"},
    {WITH_PAIR, WARN_ANYONE, " has no effect with --cell pair, which has one diode a side"},
    {WITH_RESISTORS, WARN_CALLER, " has no effect without --array crossbar"},
    {WITHOUT_DEVICE, WARN_CALLER, " has no effect without --device"},
    {WITHOUT_YIELD, WARN_CALLER, " has no effect here without --yield; montecarlo runs trials"},
    {NO_BUILDS, WARN_CALLER, " has no effect here, since no yield is reported; montecarlo gives one"},
    {OTHER_RECIPE, WARN_CALLER, " has no effect on this recipe"},
};

static const Reason *find_reason(OptionId id, unsigned circumstances) {
    for (size_t k = 0; k < COUNT_OF(reasons); k++)
        if (option_table[id].idle & circumstances & reasons[k].circumstance)
            return &reasons[k];
    return NULL;
}

const char *idle_reason(OptionId id, unsigned circumstances) {
    const Reason *reason = find_reason(id, circumstances);
    return reason ? reason->words : NULL;
}

static const Reason *reason_to_tell(const Options *options, OptionId id, unsigned circumstances,
                                    const char *honoured) {
    const Reason *reason = option_is_set(options, id) ? find_reason(id, circumstances) : NULL;
    if (!reason || (honoured && text_choice(honoured, option_table[id].about.name) >= 0))
        return NULL;
    return reason->response == WARN_ANYONE || option_is_given(options, id) ? reason : NULL;
}

bool idle_report(const Options *options, unsigned circumstances, const char *honoured, const Monitor *monitor,
                 Error *error) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const Reason *reason = reason_to_tell(options, id, circumstances, honoured);
        if (reason && reason->response == REFUSE_CALLER)
            return FAIL(error, "%s%s", option_place(options, id), reason->words);
    }
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const Reason *reason = reason_to_tell(options, id, circumstances, honoured);
        if (reason)
            monitor_warn(monitor, "%s%s", option_place(options, id), reason->words);
    }
    return true;
}
