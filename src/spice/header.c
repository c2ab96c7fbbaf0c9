#include "spice/header.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

static const char OPENING[] = HEADER_OPENING;

/* A fact of 0 is left out. */
static void write_number(FILE *stream, const char *key, double value) {
    if (value > 0)
        fprintf(stream, "* %s = %.10g\n", key, value);
}

void header_write_facts(FILE *stream, const DeckHeader *header) {
    fprintf(stream, "%s\n* neurons = %zu\n* topology = %s\n* parts = %s\n* series = %s\n* drawn = %s\n",
            OPENING, header->neurons, topologies[header->topology]->name, cell_types[header->parts]->name,
            series_name(header->series), header->drawn ? "yes" : "no");
    if (cell_types[header->parts]->real)
        fprintf(stream, "* cell = %s\n* single_supply = %s\n", curve_name(header->curve),
                header->single_supply ? "yes" : "no");
    if (header->array != ARRAY_RESISTORS)
        fprintf(stream, "* array = %s\n", array_types[header->array]->name);
    write_number(stream, "supply", header->supply);
    write_number(stream, "resistor_tol", header->tolerances.resistor);
    write_number(stream, "capacitor_tol", header->tolerances.capacitor);
    write_number(stream, "supply_tol", header->tolerances.supply);
    write_number(stream, "offset_tol", header->tolerances.offset_volts);
    fprintf(stream, "* seconds_per_unit = %.10g\n* volts_per_unit = %.10g\n* start_checksum = %llx\n*\n",
            header->seconds_per_unit, header->volts_per_unit, (unsigned long long)header->start_checksum);
}

DeckHeader header_of(const Circuit *circuit) {
    const CircuitSpec *spec = &circuit->spec;
    return (DeckHeader){true,
                        (CellId)text_choice(WORDS(CELLS), spec->cell->name),
                        (TopologyId)text_choice(WORDS(TOPOLOGIES), spec->topology->name),
                        spec->series,
                        circuit->seconds_per_unit,
                        circuit->volts_per_unit,
                        circuit->n,
                        circuit->specimen[0] != '\0' || crossbar_is_random(&spec->crossbar),
                        circuit->start_checksum,
                        spec->curve,
                        spec->single_supply,
                        spec->cell->real ? circuit_supply_volts(circuit) : 0,
                        circuit->tolerances,
                        (ArrayId)text_choice(WORDS(ARRAYS), spec->array->name)};
}

/* The title is fixed, and the user's name stands in quotes behind "* ": SPICE gives meaning to the start
 * of a title or a comment, and to backslashes at a line's end. */
void header_write(FILE *stream, const Circuit *circuit) {
    const CircuitSpec *spec = &circuit->spec;
    fprintf(stream, "Hopfield circuit of %zu neuron%s, by hopspice\n", circuit->n, text_plural(circuit->n));
    const DeckHeader header = header_of(circuit);
    header_write_facts(stream, &header);
    fprintf(stream, "* network: \"%.200s\"\n", circuit->name);
    fprintf(stream, "* %s topology, %s, %s %s transfer with gain %.10g\n", circuit->spec.topology->name,
            circuit_parts_text(circuit).text, circuit->transfer.unipolar ? "unipolar" : "bipolar",
            transfer_name(&circuit->transfer), circuit->transfer.gain);
    if (circuit->specimen[0])
        fprintf(stream, "* The values are those of Monte Carlo %s.\n", circuit->specimen);
    if (spec->cell->real)
        fprintf(stream, "* The diode %s is within %.2g of g for |u| up to %.4g.\n", curve_name(spec->curve),
                circuit->shaper.error, circuit->shaper.range);
    fprintf(stream, "* Neuron i's output is node v<i>%s. For model units, divide by the two scales above.\n",
            spec->single_supply ? ", measured from node " MID_RAIL : "");
}

bool header_outline(const DeckHeader *header, const Network *network, Circuit *outline, Error *error) {
    const CircuitSpec spec = {topologies[header->topology],
                              cell_types[header->parts],
                              array_types[header->array],
                              .crossbar = {.on_siemens = 1, .off_siemens = 0.1},
                              .single_supply = header->single_supply,
                              .curve = header->curve};
    return circuit_outline(network, &spec, outline, error);
}

static bool read_choice(const char *choices, const char *value, int *choice, Error *error) {
    *choice = text_choice(choices, value);
    return *choice >= 0 || FAIL(error, "'%s' is unknown; choose from %s", value, choices);
}

static bool read_scale(const char *value, double *scale, Error *error) {
    return (number_parse_quantity(span_of(value), scale) && *scale > 0) ||
           FAIL(error, "'%s' is not a positive number", value);
}

static bool read_share(const char *value, double *share, Error *error) {
    return (number_parse_quantity(span_of(value), share) && *share >= 0 && *share < 1) ||
           FAIL(error, "'%s' is not a fraction below 1; write 5%% or 0.05", value);
}

/* A key of a later version is passed over. */
static bool read_fact(Span key, const char *value, DeckHeader *header, Error *error) {
    int choice = 0;
    bool ok = true;
    if (span_is(key, "neurons"))
        ok =
            number_parse_count(span_of(value), &header->neurons) || FAIL(error, "'%s' is not a count", value);
    else if (span_is(key, "topology"))
        ok = read_choice(WORDS(TOPOLOGIES), value, &choice, error), header->topology = (TopologyId)choice;
    else if (span_is(key, "parts"))
        ok = read_choice(WORDS(CELLS), value, &choice, error), header->parts = (CellId)choice;
    else if (span_is(key, "series"))
        ok = read_choice(WORDS(SERIES), value, &choice, error), header->series = (Series)choice;
    else if (span_is(key, "cell"))
        ok = read_choice(WORDS(CURVES), value, &choice, error), header->curve = (CurveId)choice;
    else if (span_is(key, "array"))
        ok = read_choice(WORDS(ARRAYS), value, &choice, error), header->array = (ArrayId)choice;
    else if (span_is(key, "single_supply"))
        ok = read_choice("no|yes", value, &choice, error), header->single_supply = choice == 1;
    else if (span_is(key, "drawn"))
        ok = read_choice("no|yes", value, &choice, error), header->drawn = choice == 1;
    else if (span_is(key, "seconds_per_unit"))
        ok = read_scale(value, &header->seconds_per_unit, error);
    else if (span_is(key, "volts_per_unit"))
        ok = read_scale(value, &header->volts_per_unit, error);
    else if (span_is(key, "supply"))
        ok = read_scale(value, &header->supply, error);
    else if (span_is(key, "resistor_tol"))
        ok = read_share(value, &header->tolerances.resistor, error);
    else if (span_is(key, "capacitor_tol"))
        ok = read_share(value, &header->tolerances.capacitor, error);
    else if (span_is(key, "supply_tol"))
        ok = read_share(value, &header->tolerances.supply, error);
    else if (span_is(key, "offset_tol"))
        ok = read_scale(value, &header->tolerances.offset_volts, error);
    else if (span_is(key, "start_checksum"))
        header->start_checksum = strtoull(value, NULL, 16);
    return ok;
}

/* Cuts a line "* key = value" apart. */
static bool split_fact(Span line, Span *key, char *value, size_t size) {
    const char *equals = memchr(line.at, '=', line.length);
    if (!span_starts(line, "*") || !equals)
        return false;
    *key = span_trim((Span){line.at + 1, (size_t)(equals - line.at) - 1});
    snprintf(value, size, "%.*s", SPAN_SHOWN(span_trim(span_after(line, (size_t)(equals - line.at) + 1))));
    return !memchr(key->at, ' ', key->length);
}

/* The number that follows these words in the line, if it is from 0 to below `limit`; or else 0. */
static double number_after(Span line, const char *words, double limit) {
    const char *at = memmem(line.at, line.length, words, strlen(words));
    Span rest = span_after(line, at ? (size_t)(at - line.at) + strlen(words) : line.length), word;
    double number;
    return span_next_word(&rest, " %", &word) && number_parse(word, '.', &number) && number >= 0 &&
                   number < limit
               ? number
               : 0;
}

/* Release 1.0.0 gave only the scales and the checksum as keys, and the rest in sentences. Only the start of a
 * line tells them from the network's name, which stands further on in a line of its own. Returns whether this
 * one names the topology and the parts. */
static bool read_sentence(Span line, DeckHeader *header) {
    static const char *const openings[] = {
        [TOPOLOGY_HOPFIELD] = "* hopfield topology, ", [TOPOLOGY_INTEGRATOR] = "* integrator topology, "};
    static const char TITLE[] = "Hopfield circuit of ";
    if (span_starts(line, TITLE))
        header->neurons = strtoul(line.at + strlen(TITLE), NULL, 10);
    if (span_starts(line, "* The values are those of Monte Carlo trial")) {
        header->drawn = true;
        header->tolerances.resistor = number_after(line, "resistors ", 100) / 100;
        header->tolerances.capacitor = number_after(line, "capacitors ", 100) / 100;
    }
    for (TopologyId topology = 0; topology < COUNT_OF(openings); topology++) {
        if (!span_starts(line, openings[topology]))
            continue;
        header->topology = topology;
        header->supply = number_after(line, "+-", INFINITY);
        header->parts =
            span_starts(span_after(line, strlen(openings[topology])), "real parts") ? CELL_REAL : CELL_IDEAL;
        for (Series series = 0; series < SERIES_COUNT; series++) {
            char words[16];
            snprintf(words, sizeof words, "%s values", series_name(series));
            header->series = memmem(line.at, line.length, words, strlen(words)) ? series : header->series;
        }
        return true;
    }
    return false;
}

/* The keys that were read, to refuse a second line that would overrule one. */
static bool note_key(Span key, unsigned *seen, Error *error) {
    char name[32];
    snprintf(name, sizeof name, "%.*s", SPAN_SHOWN(key));
    const int index = text_choice(
        "neurons|topology|parts|series|drawn|seconds_per_unit|volts_per_unit|start_"
        "checksum|cell|single_supply|supply|resistor_tol|capacitor_tol|supply_tol|offset_tol|array",
        name);
    const unsigned bit = index < 0 ? 0 : 1U << index;
    if (*seen & bit)
        return FAIL(error, "the header states this twice; remove one line");
    *seen |= bit;
    return true;
}

/* The facts end before the network's name, or with the comments, so that no later text can add to them. */
bool header_read(const SpiceHead *head, const char *path, DeckHeader *header, Error *error) {
    bool described = false;
    unsigned seen = 0;
    long number = head->line, opening = 0;
    *header = (DeckHeader){0};
    for (Span rest = span_of(head->text), line, key; span_next_line(&rest, &line); number++) {
        char value[48];
        line = span_trim(line);
        if (opening && line.length && (line.at[0] != '*' || span_starts(line, "* network:")))
            break;
        const bool is_fact = split_fact(line, &key, value, sizeof value);
        if (is_fact && !opening && span_is(key, "hopspice_header"))
            opening = number, seen = 0, *header = (DeckHeader){0};
        else if (is_fact && (opening || described) &&
                 !(note_key(key, &seen, error) && read_fact(key, value, header, error)))
            return FAIL_AT(error, "%s:%ld: %.*s", path, number, SPAN_SHOWN(key));
        else if (!is_fact && !opening)
            described |= read_sentence(line, header);
        if (!opening && is_fact && described && span_is(key, "start_checksum"))
            break;
    }
    header->ours = (opening || described) && header->seconds_per_unit > 0 && header->volts_per_unit > 0;
    if (opening && !header->ours)
        return FAIL(error, "%s:%ld: the header lacks %s; restore that line, or remove the whole header", path,
                    opening, header->seconds_per_unit > 0 ? "volts_per_unit" : "seconds_per_unit");
    if (!header->ours)
        *header = (DeckHeader){0};
    return true;
}
