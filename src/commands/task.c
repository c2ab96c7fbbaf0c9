#include "commands/task.h"

#include "base/memory.h"
#include "circuit/effective.h"
#include "crossbar/cell_file.h"
#include "export/editors/editor.h"
#include "export/parts_list.h"
#include "export/schematic.h"
#include "formats/matrix/matrix.h"
#include "options/idle.h"
#include "spice/prepare.h"
#include "spice/worker.h"
#include "trials/literals.h"
#include "trials/specimen.h"
#include "verify/refinement.h"

#include <string.h>

void task_free(Task *task) {
    settings_free(&task->grades.settings);
    plan_free(&task->plan);
    circuit_free(&task->circuit);
    circuit_spec_free(&task->spec);
    network_free_variant(&task->restarted, &task->as_set_up);
    network_free(&task->as_set_up);
}

bool task_report_idle(const Task *task, unsigned circumstances) {
    const Options *options = task->options;
    circumstances |= (options->gain_to > 0 || option_is_set(options, OPT_noise_to) ? 0 : WITHOUT_RAMP) |
                     (options->t_end + options->ramp_time > 0 ? 0 : WITHOUT_DURATION) |
                     (options->is_of_solve ? 0 : WITHOUT_STARTS) |
                     (strcmp(task->command, "run") == 0 ? 0 : OUTSIDE_RUN) |
                     (option_serves(OPT_yield, task->command) && options->yield == 0 ? WITHOUT_YIELD : 0);
    return idle_report(options, circumstances, own_cell_honoured_options(options), task->monitor,
                       task->error);
}

unsigned task_design_circumstances(const Task *task, bool uses_tolerances) {
    const Options *options = task->options;
    const bool has_builds = options->yield > 0 || (strcmp(task->command, "check") == 0 &&
                                                   cell_types[options->parts]->real && !options->trial);
    const bool writes_header = strcmp(task->command, "netlist") == 0;
    return circuit_circumstances(options) | (has_builds ? 0 : NO_BUILDS) |
           (has_builds || uses_tolerances || options->trial
                ? 0
                : AS_DESIGNED | (writes_header ? 0U : WITH_EXACT_VALUES));
}

/* Refuses an output that is also the file of another option, which may name it as FILE#PART. */
static bool spare_file_of(const Task *task, OptionId output, OptionId other) {
    const Options *options = task->options;
    if (other == output || !option_is_set(options, other) ||
        (option_table[other].kind != KIND_TEXT && !option_is_path(other, option_text(options, other))))
        return true;
    char *named = file_resolve(option_file(options, other), option_text(options, other), task->error);
    if (!named)
        return false;
    if (!option_has(other, INPUT_FILE | OUTPUT_FILE))
        file_cut_part(named);
    const char *path = option_text(options, output);
    bool same = file_is_same(path, named);
    for (const Setting *further = options->sources[other]->next; further; further = further->next)
        same |= file_is_same(path, further->text);
    free(named);
    return !same || FAIL(task->error, "%s: %s is also the file of %s; choose another name",
                         option_place(options, output), path, option_place(options, other));
}

bool task_spare_inputs(const Task *task, const char *const *files, size_t count) {
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (!option_has(id, OUTPUT_FILE) || !option_is_set(task->options, id))
            continue;
        const char *path = option_text(task->options, id), *place = option_place(task->options, id);
        for (size_t k = 0; k < count; k++)
            if (file_is_same(path, files[k]))
                return FAIL(task->error, "%s: %s is an input of this command; choose another name", place,
                            path);
        for (OptionId other = 0; other < OPTION_COUNT; other++)
            if (!spare_file_of(task, id, other))
                return false;
    }
    return true;
}

bool task_set_up(Task *task, const Document *document, const Options *options) {
    task->network = &task->as_set_up;
    return network_prepare(document, options, task->monitor, &task->as_set_up, task->error);
}

double *task_restart(Task *task) {
    double *start;
    if (!ALLOCATE(start, task->network->n, task->error))
        return NULL;
    task->restarted = network_starting_at(&task->as_set_up, start);
    task->network = &task->restarted;
    return start;
}

bool task_take_start(Task *task) {
    const Options *options = task->options;
    if (!options->trial || !specimen_has_own_network(options))
        return true;
    task->network = &task->restarted;
    return specimen_draw_network(options, &task->document->recipe, options->trial, &task->as_set_up,
                                 &task->restarted, task->error);
}

static bool take_trial(Task *task) {
    LiteralCounts counts;
    if (!task_take_start(task))
        return false;
    circuit_set_start(task->network, &task->circuit);
    return task->options->is_of_solve ||
           (literals_prepare(&task->circuit.netlist, "--templates", task->monitor, &counts, task->error) &&
            specimen_draw_parts(task->options, task->options->trial, task->network, &task->circuit,
                                task->error));
}

static bool make_plan(Task *task) {
    const Options *options = task->options;
    plan_free(&task->plan);
    return plan_make(task->network, options,
                     criteria_of(options, options->parts, options->trial && !options->is_of_solve),
                     task->monitor, &task->plan, task->error);
}

static bool choose_grades(Task *task) {
    const Layers layers = {&task->document->settings, task->options->callers, &task->grades.settings};
    if (!grades_choose(task->document, task->options, task->monitor, &task->grades, task->error))
        return false;
    task->graded = options_resolve(task->command, layers);
    task->options = &task->graded;
    task->result->passed = task->grades.is_reached;
    return true;
}

/* A trial is drawn from the design for the network's own start, and may then have another. */
bool task_design(Task *task) {
    const char *schematic = task->options->schematic;
    if (task_exports_to_editor(task) &&
        !editor_accepts(editor_of(schematic), task->network->n, schematic, task->error))
        return false;
    if (task->options->yield > 0 && option_serves(OPT_yield, task->command) &&
        cell_types[task->options->parts]->real && !choose_grades(task))
        return false;
    const Options *options = task->options;
    return circuit_spec_prepare(options, options->parts, task->monitor, &task->spec, task->error) &&
           circuit_build(task->network, &task->spec, task->monitor, &task->circuit, task->error) &&
           make_plan(task) &&
           refine_design(task->network, &task->plan, task->monitor, &task->circuit, task->error) &&
           (!options->trial || (take_trial(task) && (task->network == &task->as_set_up || make_plan(task))));
}

Deadline task_deadline(const Task *task) {
    return deadline_start(task->options->timeout, task->plan.survey_seconds);
}

bool task_set_json(Task *task, json_t *json) {
    task->result->json = json;
    return json || memory_exhausted(task->error);
}

bool task_set_text(Task *task, Writer *writer, const void *subject) {
    task->result->text = text_written(writer, subject, task->error);
    return task->result->text != NULL;
}

bool task_write(Task *task, OptionId id, Writer *writer, const void *subject) {
    return !option_is_set(task->options, id) ||
           file_write(option_text(task->options, id), writer, subject, task->error);
}

bool task_publish(Task *task, const char *command, Origin *origin, Writer *page, const Figure *figures,
                  const void *subject) {
    *origin = (Origin){command, task->network ? task->document->path : NULL, task->options->callers,
                       task->simulator};
    return (!option_is_set(task->options, OPT_report) || !task->network ||
            worker_version(task->simulator, task->error)) &&
           task_write(task, OPT_report, page, subject) &&
           (!option_is_set(task->options, OPT_figures) ||
            figures_save(task->options->figures, figures, subject, task->error));
}

bool task_exports_to_editor(const Task *task) {
    return option_is_set(task->options, OPT_schematic) && editor_of(task->options->schematic);
}

bool task_write_array(Task *task) {
    Effective effective = {0};
    const bool is_to_program = task->circuit.netlist.crossbar.n && !task->spec.crossbar.file;
    const bool ok = (!task->options->effective ||
                     effective_find(task->network, &task->circuit, &effective, task->error)) &&
                    task_write(task, OPT_effective, matrix_write_csv, &effective.weights) &&
                    (!is_to_program ||
                     task_write(task, OPT_conductances, cell_file_write, &task->circuit.netlist.crossbar));
    effective_free(&effective);
    return ok;
}

bool task_write_design(Task *task, const Transient *of_file, const Fault *fault) {
    const char *path = task->options->schematic, *ending = path ? strrchr(file_base_name(path), '.') : NULL;
    if (ending && !editor_of(path) && !span_is(span_of(ending), ".svg"))
        monitor_warn(task->monitor,
                     "--schematic: %s will be a picture in SVG; the editors' endings are .kicad_sch, .asc "
                     "and .circuitjs",
                     path);
    return task_write_array(task) && task_write(task, OPT_bom, parts_list_write_csv, &task->circuit) &&
           (task_exports_to_editor(task)
                ? file_write(path, editor_of(path)->write,
                             &(EditorExport){&task->circuit, of_file, task->monitor, path}, task->error)
                : task_write(task, OPT_schematic, schematic_write, &(Schematic){&task->circuit, fault}));
}

bool task_deliver(Task *task, Writer *writer, const void *subject) {
    return option_is_set(task->options, OPT_output) ? task_write(task, OPT_output, writer, subject)
                                                    : task_set_text(task, writer, subject);
}

bool task_comment(Task *task, Writer *writer, const void *subject) {
    char **slot = task->result->text ? &task->result->remarks : &task->result->text;
    *slot = text_written(writer, subject, task->error);
    return *slot != NULL;
}

void task_warn_of_default_start(const Task *task) {
    if (start_is_default(task->options) && !option_is_set(task->options, OPT_trial))
        monitor_warn(task->monitor,
                     "no start was given, so it is small and random (seed %zu); set one with --v0 or --u0",
                     task->options->seed);
}
