/* How hopspice's own circuit would fare as built, for people and for scripts. */
#pragma once

#include "trials/forecast.h"
#include "trials/grades.h"
#include "trials/sensitivity.h"

/* Each pointer is NULL where there is no such result. */
typedef struct {
    const Circuit *circuit;
    double tolerance; /* of a build */
    CauseId cause;    /* of a fail */
    const Forecast *forecast;
    const Sensitivity *sensitivity;
    const Grades *grades;
} Building;

/* A Writer of a Building. */
bool building_write(FILE *stream, const void *building, Error *error);

/* The members that it adds to a command's JSON. */
json_t *building_json(const Building *building);

/* "+1%", "+3 mV" or "+10 °C". */
NumberText influence_change(const Influence *item);
