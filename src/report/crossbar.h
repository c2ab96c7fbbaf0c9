/* What a check tells of its crossbar. */
#pragma once

#include "report/verdict.h"

void crossbar_write_lines(FILE *stream, const CheckReport *report);
json_t *crossbar_json(const CheckReport *report);

/* Writers of a CheckReport. */
Writer figure_effective, figure_weight_errors;
