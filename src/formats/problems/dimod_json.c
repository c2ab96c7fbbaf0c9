/* dimod's BinaryQuadraticModel as JSON, in schema 3. Heads and tails are positions among the labels. */
#include "base/bounds.h"
#include "base/memory.h"
#include "formats/json_members.h"
#include "formats/problems/names.h"
#include "formats/problems/readers.h"

#include <math.h>
#include <string.h>

static const char REMEDY[] = "save the model with json.dump(bqm.to_serializable(), file)";

bool dimod_json_detect(Span text) {
    static const char TYPE[] = "\"variable_type\":", BIASES[] = "\"linear_biases\"";
    return memmem(text.at, text.length, TYPE, strlen(TYPE)) ||
           memmem(text.at, text.length, BIASES, strlen(BIASES));
}

static bool is_below(const json_t *number, size_t bound) {
    return json_is_integer(number) && json_integer_value(number) >= 0 &&
           (size_t)json_integer_value(number) < bound;
}

/* A label is a string, a number, or a tuple as an array. */
static bool name_variables(const json_t *labels, size_t *neurons, Problem *problem, Error *error) {
    Names names = {0};
    bool ok = true;
    for (size_t k = 0; ok && k < problem->n; k++) {
        const json_t *label = json_array_get(labels, k);
        char *dumped = json_is_string(label) ? NULL : json_dumps(label, JSON_ENCODE_ANY);
        const char *name = json_is_string(label) ? json_string_value(label) : dumped;
        ok = (name || memory_exhausted(error)) && names_number(&names, span_of(name), &neurons[k], error) &&
             (neurons[k] == k || FAIL(error, "two variables are called '%.60s'; rename one", name));
        free(dumped);
    }
    if (ok)
        names_hand_over(&names, problem);
    names_free(&names);
    return ok;
}

/* The labels 0 to n - 1, in any order, are the neurons' own numbers. `neurons` has room for 2n. */
static bool number_variables(const json_t *labels, size_t *neurons, Problem *problem, Error *error) {
    size_t *uses = neurons + problem->n;
    for (size_t k = 0; k < problem->n; k++) {
        const json_t *label = json_array_get(labels, k);
        neurons[k] = (size_t)json_integer_value(label);
        if (!is_below(label, problem->n) || uses[neurons[k]]++)
            return name_variables(labels, neurons, problem, error);
    }
    return true;
}

/* An array of `count` numbers; with a `bound`, whole ones below it. */
static const json_t *numbers_of(Members *model, const char *key, size_t count, size_t bound) {
    const json_t *array = members_value(model, key, JSON_ARRAY);
    members_require(model, key, json_array_size(array) == count);
    for (size_t k = 0; k < json_array_size(array); k++) {
        const json_t *item = json_array_get(array, k);
        members_require(model, key, bound ? is_below(item, bound) : json_is_number(item));
    }
    return array;
}

static bool read_model(Members *model, Problem *problem, Error *error) {
    static const char *const types[] = {"BINARY", "SPIN"};
    const json_t *labels = members_value(model, "variable_labels", JSON_ARRAY);
    const size_t n = problem->n = json_array_size(labels),
                 pairs = json_array_size(json_object_get(model->object, "quadratic_biases"));
    problem->vartype =
        members_choice(model, "variable_type", types, COUNT_OF(types)) ? VARTYPE_SPIN : VARTYPE_BINARY;
    problem->offset = members_number(model, "offset");
    members_require(model, "offset", isfinite(problem->offset));
    const json_t *linear = numbers_of(model, "linear_biases", n, 0),
                 *quadratic = numbers_of(model, "quadratic_biases", pairs, 0),
                 *heads = numbers_of(model, "quadratic_head", pairs, n),
                 *tails = numbers_of(model, "quadratic_tail", pairs, n);
    for (size_t k = 0; k < pairs; k++)
        members_require(model, "quadratic_tail",
                        !json_equal(json_array_get(heads, k), json_array_get(tails, k)));
    size_t *neurons = NULL;
    bool ok = members_check(model, REMEDY, error) && weights_check_size(n, pairs, error) &&
              ALLOCATE(neurons, 2 * n, error) && number_variables(labels, neurons, problem, error);
    for (size_t k = 0; ok && k < n; k++)
        ok = weight_list_add(&problem->terms, neurons[k], neurons[k],
                             json_number_value(json_array_get(linear, k)), error);
    for (size_t k = 0; ok && k < pairs; k++)
        ok = weight_list_add(&problem->terms, neurons[json_integer_value(json_array_get(heads, k))],
                             neurons[json_integer_value(json_array_get(tails, k))],
                             json_number_value(json_array_get(quadratic, k)), error);
    free(neurons);
    return ok;
}

bool dimod_json_read(Span text, const ProblemRequest *request, Problem *problem, Error *error) {
    json_error_t cause;
    if (request->kind == PROBLEM_GRAPH)
        return FAIL(error, "%s: this is dimod's model, not a graph; use make qubo", request->path);
    json_t *root = json_loadb(text.at, text.length, JSON_REJECT_DUPLICATES, &cause);
    if (!root)
        return FAIL(error, "%s:%d: the JSON is damaged: %s; %s", request->path, cause.line, cause.text,
                    REMEDY);
    const bool ok = (strcmp(json_text_at(root, "type"), "SampleSet") != 0 ||
                     FAIL(error, "these are a sampler's answers, not its problem; %s", REMEDY)) &&
                    read_model(&(Members){.object = root}, problem, error);
    json_decref(root);
    return ok || FAIL_AT(error, "%s", request->path);
}
