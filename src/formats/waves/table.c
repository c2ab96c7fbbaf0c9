#include "formats/waves/table.h"

#include "base/bounds.h"
#include "base/memory.h"

#include <math.h>

/* A time that falls back to within this share of its run's length from the run's start begins a new run. A
 * shorter fall is a row out of order. */
static const double RESTART_SHARE = 0.1;

bool table_init(WaveTable *table, size_t width, Error *error) {
    *table = (WaveTable){.width = width};
    if (width > MAX_RECORD_COLUMNS)
        return FAIL(error, "%zu columns are more than the limit of %d; save only the outputs", width,
                    MAX_RECORD_COLUMNS);
    return ALLOCATE(table->columns, width + 1, error);
}

void table_free(WaveTable *table) {
    free(table->columns);
    free(table->values);
    free(table->lines);
    *table = (WaveTable){0};
}

double *table_add_row(WaveTable *table, long line, Error *error) {
    const size_t rows = table->rows + 1;
    if (rows * table->width > MAX_TRACE_VALUES) {
        error_set(error, HS_BAD_INPUT, "a table has more than the limit of %d values; save fewer samples",
                  MAX_TRACE_VALUES);
        return NULL;
    }
    if (!RESERVE(table->values, table->capacity, rows * (table->width + 1), error) || !table->values ||
        (line && (!RESERVE(table->lines, table->line_capacity, rows, error) || !table->lines)))
        return NULL;
    if (line)
        table->lines[table->rows] = line;
    double *row = table_cell(table, table->rows++, 0);
    for (size_t column = 0; column <= table->width; column++)
        row[column] = NAN;
    return row;
}

uint64_t table_names_hash(const WaveTable *table) {
    uint64_t hash = 0;
    for (size_t column = 0; column < table->width; column++)
        if (table->columns[column].role == ROLE_CHANNEL)
            hash += text_hash(table->columns[column].label.name);
    return hash;
}

bool record_keep(Record *record, void *memory, Error *error) {
    if (!RESERVE(record->owned, record->owned_capacity, record->owned_count + 1, error)) {
        free(memory);
        return false;
    }
    record->owned[record->owned_count++] = memory;
    return true;
}

static RunTally *find_tally(Reading *reading, uint64_t names_hash, Error *error) {
    for (size_t k = 0; k < reading->tally_count; k++)
        if (reading->tallies[k].names_hash == names_hash)
            return &reading->tallies[k];
    if (reading->tally_count == MAX_RECORD_TABLES) {
        error_set(error, HS_BAD_INPUT,
                  "%s: there are more than the limit of %d tables; save only the outputs", reading->path,
                  MAX_RECORD_TABLES);
        return NULL;
    }
    if (!RESERVE(reading->tallies, reading->tally_capacity, reading->tally_count + 1, error))
        return NULL;
    reading->tallies[reading->tally_count] = (RunTally){names_hash, 0};
    return &reading->tallies[reading->tally_count++];
}

typedef struct {
    size_t first, end;
} Rows;

/* Finds the end of the run that begins at run->first. */
static bool find_run(const WaveTable *table, size_t time, const char *path, Rows *run, Error *error) {
    double start = NAN, latest = NAN;
    for (run->end = run->first; run->end < table->rows; run->end++) {
        const double now = *table_cell(table, run->end, time);
        if (!isfinite(now))
            continue;
        if (now < latest)
            break;
        start = isnan(start) ? now : start;
        latest = now;
    }
    const size_t row = run->end;
    if (row == table->rows || (latest > start && row + 1 < table->rows &&
                               *table_cell(table, row, time) <= start + RESTART_SHARE * (latest - start)))
        return true;
    return FAIL(error,
                table->lines ? "%s:%ld: the time falls back; sort the rows by their time"
                             : "%s: the time falls back at point %ld; simulate again",
                path, table->lines ? table->lines[row] : (long)row);
}

static void scale_to_si(const WaveTable *table, Rows run) {
    for (size_t column = 0; column <= table->width; column++) {
        const WaveColumn *about = &table->columns[column];
        const Unit unit = about->label.unit;
        if (unit.dimension == (about->role == ROLE_TIME ? UNIT_TIME : UNIT_VOLTAGE) && unit.factor != 1)
            for (size_t row = run.first; row < run.end; row++)
                *table_cell(table, row, column) *= unit.factor;
    }
}

static bool name_channel(Channel *channel, const Label *label, Error *error) {
    const Dimension dimension = label->unit.dimension;
    channel->has_name = label->name.length > 0;
    channel->is_current = label->meaning == MEANS_CURRENT || dimension == UNIT_CURRENT;
    channel->name =
        channel->has_name ? span_copy(label->text, error) : text_format(error, "%zu", channel->number);
    channel->short_name =
        channel->has_name ? span_copy(label->name, error) : text_format(error, "%zu", channel->number);
    if (!channel->name || !channel->short_name)
        return false;
    text_make_plain(channel->name);
    if (dimension == UNIT_NONE || dimension == UNIT_VOLTAGE ||
        (dimension == UNIT_TIME && !label->unit_is_marked))
        return true;
    channel->unknown_unit = span_copy(label->unit.text, error);
    return channel->unknown_unit != NULL;
}

static bool add_channels(const WaveTable *table, size_t first_time, Rows run, Reading *reading,
                         Error *error) {
    Record *record = reading->record;
    size_t number = record->count ? record->channels[record->count - 1].number : 0;
    for (size_t column = 0, time = first_time; column < table->width; column++) {
        const WaveColumn *about = &table->columns[column];
        time = about->role == ROLE_TIME ? column : time;
        number += about->role == ROLE_CHANNEL || (about->role == ROLE_TIME && column != first_time);
        if (about->role != ROLE_CHANNEL)
            continue;
        if (!RESERVE(record->channels, record->capacity, record->count + 1, error))
            return false;
        const Unit time_unit = table->columns[time].label.unit;
        Channel *channel = &record->channels[record->count++];
        *channel = (Channel){.number = number,
                             .path = reading->path,
                             .column = column + 1,
                             .time_column = time == table->width ? 0 : time + 1,
                             .time_unit_seconds = time_unit.dimension == UNIT_TIME ? time_unit.factor : 0,
                             .samples = run.end - run.first,
                             .stride = table->width + 1,
                             .seconds = table_cell(table, run.first, time),
                             .volts = table_cell(table, run.first, column),
                             .lines = table->lines ? table->lines + run.first : NULL};
        if (!name_channel(channel, &about->label, error))
            return false;
    }
    return true;
}

static bool hand_over(WaveTable *table, Record *record, Error *error) {
    double *values = table->values;
    long *lines = table->lines;
    table->values = NULL;
    if (!record_keep(record, values, error))
        return false;
    table->lines = NULL;
    return record_keep(record, lines, error);
}

bool table_deliver(WaveTable *table, uint64_t names_hash, Reading *reading, Error *error) {
    size_t time = 0;
    while (time < table->width && table->columns[time].role != ROLE_TIME)
        time++;
    RunTally *tally = find_tally(reading, names_hash, error);
    if (!tally)
        return false;
    Rows wanted = {0, 0};
    for (Rows run = {0, 0}; run.first < table->rows; run.first = run.end) {
        if (!find_run(table, time, reading->path, &run, error))
            return false;
        if (++tally->runs == reading->wanted_run)
            wanted = run;
    }
    reading->runs = tally->runs > reading->runs ? tally->runs : reading->runs;
    if (!wanted.end)
        return true;
    scale_to_si(table, wanted);
    return add_channels(table, time, wanted, reading, error) && hand_over(table, reading->record, error);
}
