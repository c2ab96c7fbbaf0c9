/* The answers of `solve`, for people and for scripts. Every form renders the study's Summary. */
#pragma once

#include "report/trials.h"

/* NULL when memory runs out. */
json_t *answers_json(const Summary *summary);

/* Writers of a TrialsReport. */
Writer answers_write_text, answers_write_csv, answers_page_write;

extern const Figure answers_figures[];
