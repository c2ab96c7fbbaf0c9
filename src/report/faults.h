/* Faults and the error budget, for people and for scripts. */
#pragma once

#include "formats/json.h"
#include "report/fault_text.h"
#include "verify/budget.h"

void faults_write(FILE *stream, const Faults *faults);
void reach_write(FILE *stream, const Reach *reach);
void budget_write(FILE *stream, const Budget *budget);

json_t *faults_json(const Faults *faults);
json_t *reach_json(const Reach *reach, PartTolerances tolerances);
json_t *budget_json(const Budget *budget);
