/* Faults and the error budget, for people and for scripts. */
#pragma once

#include "diagnosis/faults.h"
#include "formats/json.h"
#include "verify/budget.h"

/* One sentence, without a line end. */
typedef struct {
    char text[1000];
} FaultText;
FaultText fault_text(const Fault *fault);

void faults_write(FILE *stream, const Faults *faults);
void reach_write(FILE *stream, const Reach *reach);
void budget_write(FILE *stream, const Budget *budget);

json_t *faults_json(const Faults *faults);
json_t *reach_json(const Reach *reach, PartTolerances tolerances);
json_t *budget_json(const Budget *budget);
