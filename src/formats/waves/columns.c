#include "formats/waves/columns.h"

#include <math.h>

/* A time may fall back, or an index skip, in this share of the rows: where a new run begins. */
static const double RESTARTS = 0.2;
/* Evenly spaced times lie within this share of their span of a straight line, however they were rounded. */
static const double STRAIGHT = 0.01;

/* How a column's values go on from row to row. */
typedef struct {
    bool rises;    /* as a time does */
    bool is_whole; /* all are whole numbers */
    bool counts;   /* 0, 1, 2, ... */
    bool is_even;  /* it rises in equal steps */
} Course;

static bool is_straight(const WaveTable *table, size_t column) {
    size_t last = 0;
    while (last + 1 < table->rows && *table_cell(table, last + 1, column) >= *table_cell(table, last, column))
        last++;
    const double first = *table_cell(table, 0, column), span = *table_cell(table, last, column) - first;
    for (size_t row = 1; row < last; row++)
        if (fabs(*table_cell(table, row, column) - first - span * (double)row / (double)last) >
            STRAIGHT * span)
            return false;
    return span > 0 && (last >= 8 || last + 1 == table->rows);
}

static Course course_of(const WaveTable *table, size_t column) {
    double before = NAN, ups = 0, downs = 0, ones = 0, steps = 0;
    bool is_whole = true;
    for (size_t row = 0; row < table->rows; row++) {
        const double value = *table_cell(table, row, column);
        if (isnan(value))
            continue;
        is_whole &= value == floor(value);
        steps += !isnan(before), ups += value > before, downs += value < before, ones += value == before + 1;
        before = value;
    }
    const bool rises = ups > 0 && downs <= RESTARTS * ups;
    return (Course){rises, is_whole, is_whole && ones > 0 && ones >= (1 - RESTARTS) * steps,
                    rises && is_straight(table, column)};
}

static bool is_index(const WaveTable *table, size_t column) {
    const Label *label = &table->columns[column].label;
    if (label->meaning == MEANS_TIME || label->unit.dimension == UNIT_TIME)
        return false;
    const Course course = course_of(table, column);
    return label->meaning == MEANS_INDEX
               ? course.is_whole
               : course.counts && (label->meaning == MEANS_NOTHING || label->meaning == MEANS_AXIS);
}

/* The next column from `column` on that has numbers and is no index; the width if there is none. */
static size_t next_quantity(const WaveTable *table, size_t column) {
    while (column < table->width && (!table->columns[column].is_used || is_index(table, column)))
        column++;
    return column;
}

static bool is_named_as_time(const Label *label) {
    return label->meaning == MEANS_TIME || (label->unit.dimension == UNIT_TIME && label->unit_is_marked);
}

/* A name that we do not know may hide a unit, unless it is one word, and not a unit itself. */
static bool is_plain_word(Span name) {
    Span rest = name, word;
    return span_next_word(&rest, " _-.,:/*", &word) && word.length == name.length &&
           unit_read(name).dimension == UNIT_UNKNOWN;
}

static bool is_unknown_name(const Label *label) {
    return label->text.length && label->meaning == MEANS_NOTHING && label->unit.dimension == UNIT_NONE;
}

/* A simulator calls its time "time". Beside V(out), any other name is what it swept. */
static bool may_be_time(const WaveTable *table, size_t column) {
    const Label *label = &table->columns[column].label;
    if (label->unit.dimension == UNIT_TIME || label->meaning == MEANS_AXIS)
        return true;
    if (is_unknown_name(label) && (!is_plain_word(label->text) ||
                                   (*table_cell(table, 0, column) != 0 && !course_of(table, column).is_even)))
        return false;
    for (size_t other = 0; label->text.length && other < table->width; other++)
        if (table->columns[other].label.meaning == MEANS_NODE)
            return false;
    return (label->meaning == MEANS_NOTHING || label->meaning == MEANS_INDEX) &&
           (label->unit.dimension == UNIT_NONE || label->unit.dimension == UNIT_UNKNOWN);
}

/* The width if no column holds it. Where the file has an index or states an interval, a column that is not
 * named as the time must rise evenly, since an output may well rise throughout. */
static size_t find_first_time(const WaveTable *table, bool has_other_clock) {
    const size_t lead = next_quantity(table, 0);
    for (size_t column = lead; column < table->width; column++)
        if (table->columns[column].is_used && is_named_as_time(&table->columns[column].label) &&
            (column == lead || course_of(table, column).rises))
            return column;
    if (lead == table->width || !may_be_time(table, lead))
        return table->width;
    const Course course = course_of(table, lead);
    const bool has_unit = table->columns[lead].label.unit.dimension == UNIT_TIME;
    return (has_other_clock && !has_unit ? course.is_even : course.rises) ? lead : table->width;
}

static bool is_copy(const WaveTable *table, size_t column, size_t original) {
    for (size_t row = 0; row < table->rows; row++)
        if (*table_cell(table, row, column) != *table_cell(table, row, original))
            return false;
    return true;
}

/* ngspice's wrdata, and some oscilloscopes, put a time before each channel. */
static bool is_further_time(const WaveTable *table, size_t column, size_t first, bool follows_time) {
    const Label *label = &table->columns[column].label;
    const bool has_unit = label->unit.dimension == UNIT_TIME;
    if (label->meaning == MEANS_AXIS && table->columns[first].label.meaning == MEANS_AXIS)
        return !follows_time && course_of(table, column).rises;
    if (is_named_as_time(label) || has_unit)
        return course_of(table, column).rises && (!follows_time || (has_unit && is_named_as_time(label)));
    if (follows_time || column + 1 == table->width || label->unit.dimension == UNIT_VOLTAGE ||
        (label->text.length && !span_equal(label->text, table->columns[first].label.text)))
        return false;
    return is_copy(table, column, first) || course_of(table, column).is_even;
}

static bool check_time_unit(Label *label, Unit otherwise, Error *error) {
    label->unit = label->unit.dimension == UNIT_NONE ? otherwise : label->unit;
    return label->unit.dimension == UNIT_NONE || label->unit.dimension == UNIT_TIME ||
           FAIL(error,
                "'%.*s' is no unit of time that hopspice knows; give the time in s, ms, us or ns, with a "
                "heading "
                "such as 'time (ms)'",
                SPAN_SHOWN(label->unit.text));
}

static bool refuse_without_time(const WaveTable *table, size_t index, Error *error) {
    const size_t lead = next_quantity(table, 0);
    if (index < table->width && (lead == table->width || table->columns[lead].label.meaning != MEANS_NODE))
        return FAIL(
            error,
            "column %zu only numbers the rows, and no sample interval is stated; add a column of times, "
            "or head this one 'time (s)' if it counts seconds",
            index + 1);
    if (lead < table->width && !may_be_time(table, lead))
        return FAIL(error,
                    "there is no time column, for the first is '%.*s'; export a transient analysis, or head "
                    "the time column 'time (s)'",
                    SPAN_SHOWN(table->columns[lead].label.text));
    return FAIL(error,
                "no column rises as a time does, and no sample interval is stated; save the record with "
                "its time column");
}

/* Fills the spare column. An index that begins at 1 counts from 1, unless the file states the time of sample
 * 0. */
static bool compute_time(const Preamble *preamble, size_t index, WaveTable *table, Error *error) {
    TimeBase base;
    if (preamble_setting(preamble, SETTING_DATA_MARK).found)
        return FAIL(
            error,
            "these are the converter's counts, without times; save the record in the format 'Detail CSV'");
    if (!preamble_time_base(preamble, &base, error))
        return false;
    if (base.interval_seconds == 0)
        return refuse_without_time(table, index, error);
    const bool has_index = index < table->width;
    const double origin = has_index && !base.has_first && *table_cell(table, 0, index) == 1;
    for (size_t row = 0; row < table->rows; row++)
        *table_cell(table, row, table->width) =
            base.first_seconds +
            base.interval_seconds * (has_index ? *table_cell(table, row, index) - origin : (double)row);
    table->columns[table->width] = (WaveColumn){.label.unit = unit_read(span_of("s")), .role = ROLE_TIME};
    return true;
}

/* The preamble's sources name the channels where the heading does not tell them apart, and its units serve
 * where the heading has none. */
static void complete_labels(const Preamble *preamble, WaveTable *table, size_t channels) {
    const ScopeSetting sources = preamble_setting(preamble, SETTING_SOURCE),
                       units = preamble_setting(preamble, SETTING_VERTICAL_UNIT);
    const Unit mentioned = preamble_mentioned_unit(preamble, UNIT_VOLTAGE);
    for (size_t column = 0, k = 0; column < table->width; column++) {
        Label *label = &table->columns[column].label;
        if (table->columns[column].role != ROLE_CHANNEL)
            continue;
        if (sources.count == channels &&
            (!label->name.length || span_is_among(label->name, "value|voltage|volt|volts|ampl|y")))
            label->text = label->name = sources.values[k];
        if (label->unit.dimension == UNIT_NONE && (units.count == 1 || k < units.count))
            label->unit = unit_read(units.values[units.count == 1 ? 0 : k]), label->unit_is_marked = true;
        label->unit = label->unit.dimension == UNIT_NONE ? mentioned : label->unit;
        k++;
    }
}

bool columns_assign(const Preamble *preamble, WaveTable *table, Span *guessed, Error *error) {
    const size_t width = table->width, lead = next_quantity(table, 0);
    size_t index = width, channels = 0;
    for (size_t column = 0; column < lead; column++)
        index = table->columns[column].is_used ? column : index;
    const size_t first =
        find_first_time(table, index < width || preamble_setting(preamble, SETTING_INTERVAL).count ||
                                   preamble_setting(preamble, SETTING_RATE).count);
    if (first == width && !compute_time(preamble, index, table, error))
        return false;
    const ScopeSetting stated = preamble_setting(preamble, SETTING_HORIZONTAL_UNIT);
    Unit time_unit =
        stated.count ? unit_read(stated.values[0]) : preamble_mentioned_unit(preamble, UNIT_TIME);
    bool follows_time = false;
    for (size_t column = lead; column < width; column++) {
        WaveColumn *about = &table->columns[column];
        if (!about->is_used ||
            (about->label.meaning == MEANS_INDEX && column != first && course_of(table, column).counts))
            continue;
        follows_time =
            column == first || (column > first && is_further_time(table, column, first, follows_time));
        about->role = follows_time ? ROLE_TIME : ROLE_CHANNEL;
        channels += !follows_time;
        if (follows_time && !check_time_unit(&about->label, time_unit, error))
            return false;
        time_unit = column == first ? about->label.unit : time_unit;
    }
    const Label *time = &table->columns[first].label;
    if (is_unknown_name(time))
        *guessed = time->text;
    complete_labels(preamble, table, channels);
    return channels ||
           FAIL(error, "there is a time but no channel; a record has rows of a time and voltages");
}
