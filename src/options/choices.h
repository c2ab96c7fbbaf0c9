/* What options choose from. Each list gives an enum and the words for it, so the two cannot differ. */
#pragma once

// clang-format off

/* A row of these four lists also names a source file: circuit/topologies/WORD.c defines WORD_topology,
 * circuit/cells/WORD.c defines WORD_cell, circuit/arrays/WORD.c defines WORD_array, and recipes/WORD.c defines
 * WORD_recipe. */
#define TOPOLOGIES(ROW) \
    ROW(TOPOLOGY_HOPFIELD, hopfield) \
    ROW(TOPOLOGY_INTEGRATOR, integrator)

#define CELLS(ROW) \
    ROW(CELL_IDEAL, ideal) \
    ROW(CELL_REAL, real) \
    ROW(CELL_OWN, own)

#define ARRAYS(ROW) \
    ROW(ARRAY_RESISTORS, resistors) \
    ROW(ARRAY_CROSSBAR, crossbar)

/* With the operands that the help shows. A new row goes last: a study's fingerprint holds the row's number. */
#define RECIPES(ROW) \
    ROW(RECIPE_HEBB, hebb, " FILE...") \
    ROW(RECIPE_STEREO, stereo, " [FILE]") \
    ROW(RECIPE_RING, ring, "") \
    ROW(RECIPE_ADC, adc, "") \
    ROW(RECIPE_MAXCUT, maxcut, " FILE") \
    ROW(RECIPE_QUBO, qubo, " FILE") \
    ROW(RECIPE_ISING, ising, " FILE") \
    ROW(RECIPE_TSP, tsp, " FILE")

/* A last word FILE stands for any path, in an option with the trait INPUT_FILE. */
#define SHAPES(ROW) \
    ROW(SHAPE_ARCTAN, arctan) ROW(SHAPE_TANH, tanh) ROW(SHAPE_CLIP, clip) ROW(SHAPE_MEASURED, measured) \
    ROW(SHAPE_FILE, FILE)
#define RANGES(ROW) ROW(RANGE_BIPOLAR, bipolar) ROW(RANGE_UNIPOLAR, unipolar)
#define UPDATE_ORDERS(ROW) \
    ROW(UPDATE_RANDOM, random) ROW(UPDATE_PERMUTATION, permutation) ROW(UPDATE_SYNCHRONOUS, synchronous)
#define CURVES(ROW) ROW(CURVE_SHAPER, shaper) ROW(CURVE_PAIR, pair) ROW(CURVE_FILE, FILE)
#define DEVICES(ROW) ROW(DEVICE_NONE, none) ROW(DEVICE_PCM, pcm) ROW(DEVICE_RRAM, rram)
#define SERIES(ROW) \
    ROW(SERIES_EXACT, exact) ROW(SERIES_E12, E12) ROW(SERIES_E24, E24) ROW(SERIES_E96, E96) ROW(SERIES_E192, E192)
#define DIALECTS(ROW) ROW(DIALECT_NGSPICE, ngspice) ROW(DIALECT_LTSPICE, ltspice) ROW(DIALECT_SPICE3, spice3)
#define SOLVERS(ROW) ROW(SOLVER_AUTO, auto) ROW(SOLVER_FLAT, flat) ROW(SOLVER_SPLIT, split)
#define ENGINES(ROW) ROW(ENGINE_EULER, euler) ROW(ENGINE_SPICE, spice) ROW(ENGINE_DISCRETE, discrete)
#define DISTRIBUTIONS(ROW) ROW(DISTRIBUTION_UNIFORM, uniform) ROW(DISTRIBUTION_NORMAL, normal)
#define PASS_RULES(ROW) ROW(PASS_IF_TRAJECTORY, trajectory) ROW(PASS_IF_FINAL, final)
#define DECIMAL_MARKS(ROW) ROW(DECIMAL_AUTO, auto) ROW(DECIMAL_POINT, point) ROW(DECIMAL_COMMA, comma)
#define PRESENCES(ROW) ROW(PRESENCE_AUTO, auto) ROW(PRESENCE_YES, yes) ROW(PRESENCE_NO, no)
#define PROBLEM_LAYOUTS(ROW) \
    ROW(LAYOUT_AUTO, auto) ROW(LAYOUT_MATRIX, matrix) ROW(LAYOUT_LIST, list) ROW(LAYOUT_BIQ_MAC, biqmac)
#define LEARNING_RULES(ROW) ROW(RULE_HEBB, hebb) ROW(RULE_PROJECTION, projection)

#define AS_MEMBER(member, ...) member,
#define AS_WORD(member, word, ...) "|" #word

/* "a|b|c" */
#define WORDS(LIST) (&(LIST(AS_WORD))[1])

// clang-format on

typedef enum { TOPOLOGIES(AS_MEMBER) TOPOLOGY_COUNT } TopologyId;
typedef enum { CELLS(AS_MEMBER) CELL_COUNT } CellId;
typedef enum { ARRAYS(AS_MEMBER) ARRAY_COUNT } ArrayId;
typedef enum { RECIPE_NONE, RECIPES(AS_MEMBER) RECIPE_COUNT } RecipeKind;
typedef enum { SHAPES(AS_MEMBER) } Shape;
typedef enum { RANGES(AS_MEMBER) } OutputRange;
typedef enum { UPDATE_ORDERS(AS_MEMBER) } UpdateOrder;
typedef enum { SERIES(AS_MEMBER) SERIES_COUNT } Series;
typedef enum { CURVES(AS_MEMBER) } CurveId;
typedef enum { DEVICES(AS_MEMBER) DEVICE_COUNT } DeviceId;
typedef enum { DIALECTS(AS_MEMBER) } Dialect;
typedef enum { SOLVERS(AS_MEMBER) } Solver;
typedef enum { ENGINES(AS_MEMBER) } EngineId;
typedef enum { DISTRIBUTIONS(AS_MEMBER) } Distribution;
typedef enum { PASS_RULES(AS_MEMBER) } PassRule;
typedef enum { DECIMAL_MARKS(AS_MEMBER) } DecimalMark;
typedef enum { PRESENCES(AS_MEMBER) } Presence;
typedef enum { PROBLEM_LAYOUTS(AS_MEMBER) } ProblemLayout;
typedef enum { LEARNING_RULES(AS_MEMBER) } LearningRule;
