/* The settings that an oscilloscope writes above its samples, or beside them: "Source,CH1", "tInc = 5e-4". */
#pragma once

#include "formats/waves/units.h"

typedef struct {
    Span text;
    char delimiter;
    bool in_margin; /* the settings stand beside the samples, so only one cell follows each key */
} Preamble;

typedef enum {
    SETTING_SOURCE,
    SETTING_VERTICAL_UNIT,
    SETTING_HORIZONTAL_UNIT,
    SETTING_INTERVAL,
    SETTING_RATE,
    SETTING_FIRST_TIME,
    SETTING_DATA_MARK, /* GW Instek ends its preamble with "Waveform Data" */
    SETTING_COUNT,
} SettingId;

enum { MOST_SETTING_VALUES = 64 };

/* A setting has one value, or one for each channel. */
typedef struct {
    bool found;
    Unit key_unit; /* of "Sample interval (us)" */
    size_t count;
    Span values[MOST_SETTING_VALUES];
} ScopeSetting;

ScopeSetting preamble_setting(const Preamble *preamble, SettingId id);

/* The unit of time or of voltage that a remark gives: "# time in ms, voltages in mV", "Units: mV". */
Unit preamble_mentioned_unit(const Preamble *preamble, Dimension dimension);

/* Whether the cell is the key of one of these settings. */
bool preamble_is_key(Span cell);

/* Sample k was taken at first_seconds + k interval_seconds. */
typedef struct {
    double interval_seconds; /* 0 if the file states none */
    double first_seconds;
    bool has_first;
} TimeBase;

bool preamble_time_base(const Preamble *preamble, TimeBase *base, Error *error);
