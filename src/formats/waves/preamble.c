#include "formats/waves/preamble.h"

#include "formats/waves/cells.h"
#include "formats/waves/labels.h"

#include <math.h>
#include <string.h>

static const char *const KEYS[SETTING_COUNT] = {
    [SETTING_SOURCE] = "source|channel|tracename",
    [SETTING_VERTICAL_UNIT] =
        "vertical units|vertical unit|y units|y unit|yunits|vunit|y_unit_label|voltage units|voltage unit",
    [SETTING_HORIZONTAL_UNIT] =
        "horizontal units|horizontal unit|x units|x unit|xunits|hunit|time units|time unit",
    [SETTING_INTERVAL] =
        ("sample interval|sampling interval|time interval|sample period|sampling period|tinc|"
         "increment|x increment|xincrement|xinc|hresolution|time step|delta t|dt"),
    [SETTING_RATE] = "sample rate|sampling rate|samplerate|sample_rate|sampling frequency|sample frequency",
    [SETTING_FIRST_TIME] = "t0|x origin|xorigin|xorg|hoffset",
    [SETTING_DATA_MARK] = "waveform data",
};

enum { LONGEST_KEY = 40 };

/* Divides "#key: value" or "key = value". Without such a sign the whole cell is the key. */
static Label split_key(Span cell, Span *value) {
    while (cell.length && text_is_one_of(cell.at[0], "#;% "))
        cell = span_after(cell, 1);
    size_t length = 0;
    while (length < cell.length && !text_is_one_of(cell.at[length], ":="))
        length++;
    *value = span_after(cell, length + (length < cell.length));
    const Span key = span_trim((Span){cell.at, length <= LONGEST_KEY ? length : 0});
    const Label label =
        key.length && text_is_one_of(key.at[key.length - 1], ")]") ? label_read(key) : (Label){0};
    return label.unit_is_marked ? label : (Label){.text = key, .name = key};
}

bool preamble_is_key(Span cell) {
    Span value;
    const Span key = split_key(cell, &value).name;
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (span_is_among(key, KEYS[id]))
            return true;
    return false;
}

static void add_value(ScopeSetting *setting, Span value) {
    if (value.length && setting->count < MOST_SETTING_VALUES)
        setting->values[setting->count++] = value;
}

/* A name may have blanks in it. Other values come word by word, and Siglent writes "CH1:V CH2:V". */
static void add_values(ScopeSetting *setting, SettingId id, Span cell) {
    if (id == SETTING_SOURCE) {
        add_value(setting, span_trim(cell));
        return;
    }
    for (Span word; span_next_word(&cell, " \t", &word);) {
        const char *colon = span_starts(word, "c") ? memchr(word.at, ':', word.length) : NULL;
        add_value(setting, colon ? span_after(word, (size_t)(colon - word.at) + 1) : word);
    }
}

/* Blanks do not divide settings, since their keys have blanks in them. */
static char delimiter_of_settings(const Preamble *preamble) {
    return (char)(preamble->delimiter == ' ' ? ',' : preamble->delimiter);
}

static void read_line(const Preamble *preamble, Span line, SettingId id, ScopeSetting *setting) {
    Cells cells = cells_of(line, delimiter_of_settings(preamble));
    bool follows_key = false;
    for (Span cell, value; cells_next(&cells, &cell);) {
        const Label key = split_key(cell, &value);
        if (span_is_among(key.name, KEYS[id])) {
            setting->found = true, setting->key_unit = key.unit;
            add_values(setting, id, value);
            follows_key = !span_trim(value).length;
        } else if (follows_key) {
            add_values(setting, id, cell);
            follows_key = !preamble->in_margin;
        }
    }
}

/* A line that says only "CH2" or "Channel 2". */
static bool names_a_channel(Span line) {
    Span stem;
    size_t number;
    return name_split_number(line, &stem, &number) && span_is_among(span_trim(stem), "ch|chan|channel");
}

ScopeSetting preamble_setting(const Preamble *preamble, SettingId id) {
    ScopeSetting setting = {0};
    for (Span rest = preamble->text, line; !setting.count && span_next_line(&rest, &line);) {
        const Span first = span_trim(cell_at(line, delimiter_of_settings(preamble), 0));
        if (id == SETTING_SOURCE && names_a_channel(first) && first.length + 1 >= span_trim(line).length)
            add_value(&setting, first);
        else
            read_line(preamble, line, id, &setting);
    }
    return setting;
}

Unit preamble_mentioned_unit(const Preamble *preamble, Dimension dimension) {
    const char *subjects =
        dimension == UNIT_TIME ? "t|time|times" : "voltage|voltages|outputs|values|unit|units";
    for (Span rest = preamble->text, line; span_next_line(&rest, &line);) {
        bool follows_subject = false, follows_link = false;
        for (Span word; span_next_word(&line, " \t\r#%,;.", &word);) {
            if (follows_link && unit_read(word).dimension == dimension)
                return unit_read(word);
            const bool has_colon = word.at[word.length - 1] == ':';
            const bool is_subject = span_is_among((Span){word.at, word.length - has_colon}, subjects);
            follows_link = (is_subject && has_colon) || (follows_subject && span_is(word, "in"));
            follows_subject = is_subject || (follows_subject && span_is_among(word, "is|are"));
        }
    }
    return (Unit){0};
}

/* Reads "500us", or "500" and "us", and moves `at` past it. NaN if it is no such quantity. */
static double take_quantity(const ScopeSetting *setting, size_t *at, Dimension dimension) {
    const Span text = setting->values[(*at)++];
    Span digits = {text.at, 0};
    while (digits.length < text.length && text_is_one_of(text.at[digits.length], "0123456789.,+-eE"))
        digits.length++;
    Unit unit = unit_read(span_after(text, digits.length));
    if (unit.dimension == UNIT_NONE && *at < setting->count && !starts_with_number(setting->values[*at]))
        unit = unit_read(setting->values[(*at)++]);
    unit = unit.dimension == UNIT_NONE ? setting->key_unit : unit;
    double value;
    if (!sample_parse(digits, &value) || (unit.dimension != dimension && unit.dimension != UNIT_NONE))
        return NAN;
    return unit.dimension == UNIT_NONE ? value : value * unit.factor;
}

/* Leaves the value alone if the setting is not there. */
static bool read_quantity(const ScopeSetting *setting, Dimension dimension, const char *what, double *value,
                          Error *error) {
    for (size_t at = 0; at < setting->count;) {
        const size_t first = at;
        const double found = take_quantity(setting, &at, dimension);
        const Span last = setting->values[at - 1];
        const Span text = {setting->values[first].at,
                           (size_t)(last.at - setting->values[first].at) + last.length};
        if (!isfinite(found))
            return FAIL(error, "the %s '%.*s' is no number with a unit that hopspice knows; give it in %s",
                        what, SPAN_SHOWN(text), dimension == UNIT_TIME ? "s, ms or us" : "Hz");
        if (first && found != *value)
            return FAIL(error, "the channels differ in their %s; save each with a time column", what);
        *value = found;
    }
    return true;
}

/* Rigol has the headings "Start,Increment", and their values in the line below. */
static bool read_headed_time_base(const Preamble *preamble, TimeBase *base) {
    for (Span rest = preamble->text, line, above = {"", 0}; span_next_line(&rest, &line);) {
        Cells keys = cells_of(above, preamble->delimiter), values = cells_of(line, preamble->delimiter);
        for (Span key, value; cells_next(&keys, &key) && cells_next(&values, &value);)
            if (span_is(key, "Start") && cell_is_number(value) && sample_parse(value, &base->first_seconds) &&
                cells_next(&values, &value) && cell_is_number(value))
                return base->has_first = sample_parse(value, &base->interval_seconds);
        above = span_trim(line).length ? line : above;
    }
    base->first_seconds = 0;
    return false;
}

bool preamble_time_base(const Preamble *preamble, TimeBase *base, Error *error) {
    *base = (TimeBase){0};
    if (!read_headed_time_base(preamble, base)) {
        const ScopeSetting interval = preamble_setting(preamble, SETTING_INTERVAL),
                           rate = preamble_setting(preamble, SETTING_RATE),
                           first = preamble_setting(preamble, SETTING_FIRST_TIME);
        double hertz = 0;
        if (!read_quantity(&interval, UNIT_TIME, "sample interval", &base->interval_seconds, error) ||
            !read_quantity(&first, UNIT_TIME, "first time", &base->first_seconds, error) ||
            (!interval.count && !read_quantity(&rate, UNIT_RATE, "sample rate", &hertz, error)))
            return false;
        base->interval_seconds = hertz != 0 ? 1 / hertz : base->interval_seconds;
        base->has_first = first.count > 0;
    }
    return base->interval_seconds >= 0 || FAIL(error, "the sample interval is negative; correct it");
}
