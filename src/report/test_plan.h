/* A test plan, for people and for scripts. */
#pragma once

#include "captures/test_plan.h"
#include "formats/json.h"

/* A Writer of a TestPlan. */
bool test_plan_write_text(FILE *stream, const void *subject, Error *error);

json_t *test_plan_json(const TestPlan *plan);
