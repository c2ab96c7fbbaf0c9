/* A first, rough solution of the equations: how long they take, and how they magnify a small error. */
#pragma once

#include "base/monitor.h"
#include "model/network.h"
#include "reference/deadline.h"

typedef struct {
    double t_end;
    bool unsettled; /* t_end is the bound, and the network was still moving there */
    double nudge;
    double amplification;  /* the largest distance in V that a nudge in the worst direction causes, over the
                              nudge */
    double sensitive_from; /* when that distance passed the tolerance; infinite if never */
    double *output_times;  /* ascending times, close enough that nothing happens unseen between two */
    size_t output_time_count, output_time_capacity;
} Survey;

/* A t_end of 0 runs until the network has settled. The caller frees the survey, also on failure. */
bool survey_network(const Network *network, double t_end, double tolerance, double nudge, Deadline deadline,
                    const Monitor *monitor, Survey *survey, Error *error);
void survey_free(Survey *survey);

bool survey_is_sensitive(const Survey *survey);
