/* One run of a command, and the steps that the commands share. */
#pragma once

#include "base/monitor.h"
#include "circuit/circuit.h"
#include "commands/result.h"
#include "diagnosis/faults.h"
#include "report/page.h"
#include "setup/setup.h"
#include "trials/grades.h"
#include "verify/plan.h"

typedef struct {
    const char *command;
    const Document *document;
    const void *operands; /* of a command that needs no network */
    const Options *options;
    char simulator[32];
    const Network *network; /* one of the next two; NULL for a command without one */
    Network as_set_up, restarted;
    CircuitSpec spec; /* these three after task_design */
    Circuit circuit;
    Plan plan;
    Grades grades;  /* of --yield */
    Options graded; /* the options with those grades */
    const Monitor *monitor;
    hs_result *result;
    Error *error;
} Task;

/* All but its result. */
void task_free(Task *task);

/* Tells of idle options. `circumstances` are those that only the command knows. */
bool task_report_idle(const Task *task, unsigned circumstances);

/* Those circumstances for hopspice's own circuit. `uses_tolerances` says whether the command does without
 * --trial or --yield. */
unsigned task_design_circumstances(const Task *task, bool uses_tolerances);

/* Refuses outputs that would overwrite one of these files. */
bool task_spare_inputs(const Task *task, const char *const *files, size_t count);

bool task_set_up(Task *task, const Document *document, const Options *options);

/* Gives the task its network with another start, and returns that start [n] for the caller to fill; or NULL.
 */
double *task_restart(Task *task);

/* Gives the task the start and the noise of --trial, if that is set. */
bool task_take_start(Task *task);

/* Builds the circuit and plans its simulation. With --yield it first chooses the parts, and the options
 * change to those. */
bool task_design(Task *task);

/* For a solution of the equations that begins now. */
Deadline task_deadline(const Task *task);

/* Takes over the JSON; NULL counts as memory run out. */
bool task_set_json(Task *task, json_t *json);
bool task_set_text(Task *task, Writer *writer, const void *subject);

/* Writes the file that an output option names, if it names one. */
bool task_write(Task *task, OptionId id, Writer *writer, const void *subject);

/* Fills the origin, and writes --report and --figures where they are asked for. */
bool task_publish(Task *task, const char *command, Origin *origin, Writer *page, const Figure *figures,
                  const void *subject);

/* --effective and --conductances. */
bool task_write_array(Task *task);

/* Those, the parts list and the schematic. */
bool task_write_design(Task *task, const Transient *of_file, const Fault *fault);

/* Whether --schematic names an editor's file, which needs the analysis of a deck for a file. */
bool task_exports_to_editor(const Task *task);

/* To --output if given, else as the result's text. */
bool task_deliver(Task *task, Writer *writer, const void *subject);

/* After task_deliver: as the result's text if that is free, else as its remarks. */
bool task_comment(Task *task, Writer *writer, const void *subject);

/* For commands whose own output has no room to say so. */
void task_warn_of_default_start(const Task *task);
