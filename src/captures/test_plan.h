/* The starts to set and the outputs to probe that test every weight of a board. */
#pragma once

#include "base/monitor.h"
#include "captures/board.h"
#include "captures/capture_list.h"
#include "diagnosis/faults.h"

/* A zeroed value is empty. */
typedef struct {
    CaptureList captures;
    Reach reach; /* that is foreseen for captures with 1% of noise */
    BoardKind kind;
    double response_time, horizon; /* as in board.h */
} TestPlan;

/* The caller frees the plan, also on failure. */
bool test_plan_make(const Network *network, BoardKind kind, size_t channels, uint64_t seed,
                    const Monitor *monitor, TestPlan *plan, Error *error);
void test_plan_free(TestPlan *plan);
