#include "trials/trial_result.h"

#include "formats/json_members.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

const char *const TRIAL_VERDICT_WORDS[TRIAL_VERDICT_COUNT] = {"pass", "fail", "inconclusive",
                                                              "not_simulated"};
const char *const STUDY_COMMANDS[STUDY_KINDS] = {"montecarlo", "sweep", "solve"};
const char *const MEASURE_KEYS[MEASURE_COUNT] = {"max_error", "final_error", "settling_time"};

/* null stands for a number that is not finite. */
static bool holds_only_numbers(const json_t *array) {
    for (size_t k = 0; k < json_array_size(array); k++)
        if (!json_is_number(json_array_get(array, k)) && !json_is_null(json_array_get(array, k)))
            return false;
    return true;
}

static Ending read_ending(Members *members) {
    Ending ending = {.outcome = members_text(members, "outcome")};
    if (!json_is_null(json_object_get(members->object, "readout")))
        ending.readout = members_value(members, "readout", JSON_OBJECT);
    ending.merit = members_number(members, "merit");
    ending.outputs = members_value(members, "final", JSON_ARRAY);
    members_require(members, "final", holds_only_numbers(ending.outputs));
    return ending;
}

static Ending read_ideal_ending(Members *entry) {
    Members ideal = {.object = members_value(entry, "ideal", JSON_OBJECT)};
    const Ending ending = read_ending(&ideal);
    members_require(entry, "ideal", !ideal.wrong_key);
    return ending;
}

/* The readout's members stand in the entry itself. */
static bool read_start(const json_t *entry, TrialResult *result, Error *error) {
    Members members = {.object = entry};
    *result = (TrialResult){members_count(&members, "start", SIZE_MAX), NAN, .measures = {NAN, NAN, NAN},
                            .score = NAN};
    result->circuit =
        (Ending){members_text(&members, "outcome"), NULL, members_number(&members, "merit"), NULL};
    result->answer = members_text(&members, "answer"), result->bits = members_text(&members, "bits");
    members_require(&members, "bits", result->bits && !result->bits[strspn(result->bits, "01")]);
    if (!json_is_null(json_object_get(entry, "objective"))) {
        result->objective = members_text(&members, "objective");
        result->circuit.readout = (json_t *)entry;
        result->score = result->objective ? members_number(&members, result->objective) : NAN;
    }
    return members_check(&members, "the file is damaged, so run its starts again", error);
}

StudyKind trial_result_kind(const json_t *entry) {
    return json_object_get(entry, "bits")    ? STUDY_SOLVE
           : json_object_get(entry, "value") ? STUDY_SWEEP
                                             : STUDY_MONTECARLO;
}

bool trial_result_read(const json_t *entry, StudyKind kind, TrialResult *result, Error *error) {
    const bool is_sweep = kind == STUDY_SWEEP;
    Members members = {.object = entry};
    if (kind == STUDY_SOLVE &&
        strcmp(json_text_at(entry, "verdict"), TRIAL_VERDICT_WORDS[TRIAL_NOT_SIMULATED]) != 0)
        return read_start(entry, result, error);
    *result = (TrialResult){members_count(&members, "trial", SIZE_MAX), .score = NAN};
    result->value = members_have(&members, "value") ? members_number(&members, "value") : NAN;
    members_require(&members, "value", is_sweep == !isnan(result->value));
    result->verdict =
        (TrialVerdict)members_choice(&members, "verdict", TRIAL_VERDICT_WORDS, TRIAL_VERDICT_COUNT);

    const bool simulated = result->verdict != TRIAL_NOT_SIMULATED;
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++)
        result->measures[measure] = simulated ? members_number(&members, MEASURE_KEYS[measure]) : NAN;
    if (simulated)
        result->circuit = read_ending(&members);
    else
        result->reason = members_text(&members, "reason");
    if (simulated && is_sweep)
        result->ideal = read_ideal_ending(&members);
    return members_check(&members, "the file is damaged, so run its trials again", error);
}

size_t ending_output_count(const Ending *ending) {
    return json_array_size(ending->outputs);
}

double ending_output(const Ending *ending, size_t neuron) {
    const json_t *output = json_array_get(ending->outputs, neuron);
    return json_is_number(output) ? json_number_value(output) : NAN;
}
