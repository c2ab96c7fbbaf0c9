/* The stated limits. docs/files.md lists them. */
#pragma once

enum {
    MAX_NEURONS = 100000,
    MAX_WEIGHTS = 400000000, /* a check holds them twice, which fits in 8 GB */
    MAX_FILE_BYTES = 1 << 30,
    MAX_ARRAY_GIB = 3,            /* of an .npy file */
    MAX_UNPACKED_BYTES = 1 << 29, /* of one part of a zip file */
    MAX_SAMPLES = 10000000,
    MAX_TRACE_VALUES = 250000000, /* samples times neurons */
    MAX_RECORD_COLUMNS = 1000000,
    MAX_RECORD_TABLES = 10000, /* with different channels, in one file */
    MAX_EULER_STEPS = 1000000000,
    MAX_CONTROLLED_STEPS = 5000000,
    MAX_NESTING = 16,
    MAX_NAME_BYTES = 200, /* of a node or a variable */
    MAX_PATTERNS = 5000,
    MAX_BITS = 12, /* of a converter, whose weights span 4^bits */
};
