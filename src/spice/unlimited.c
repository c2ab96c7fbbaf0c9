#include "spice/unlimited.h"

#include "base/memory.h"
#include "netlist/writer.h"

#include <math.h>
#include <string.h>

/* The slew is seen only as a mean over a step, and the swing only behind the second pole. */
static const double SHARE_OF_SLEW = 0.25, SHARE_OF_CURRENT = 0.9, SPARE_VOLTS = 0.05;

static double figure(const Netlist *netlist, const char *name) {
    for (size_t k = 0; k < netlist->vocabulary_count; k++)
        if (strcmp(netlist->vocabulary[k].name, name) == 0)
            return netlist->shared[netlist->vocabulary[k].index];
    return NAN;
}

OpAmpModel unlimited_of_template(const Netlist *netlist) {
    return (OpAmpModel){.input_siemens = figure(netlist, "transconductance"),
                        .offset_volts = figure(netlist, "input_offset"),
                        .output_ohms = figure(netlist, "output_resistance"),
                        .slew_amps = figure(netlist, "slew_current"),
                        .pole_farads = figure(netlist, "pole_capacitor"),
                        .most_amps = figure(netlist, "current_limit"),
                        .headroom_volts = figure(netlist, "headroom")};
}

/* The template as the reader spells it. A # and a letter stand for a number, which is the same wherever that
 * letter is; #_ stands for any. */
static const char *const PATTERNS[] = {
    ".subckt hs_opamp inp inn vcc vee out",
    "Ibp inp 0 #_",
    "Ibn inn 0 #_",
    "Iq vcc vee #_",
    "Cinp inp 0 #_",
    "Cinn inn 0 #_",
    "Bin 0 x I=max((-#s)-1000000*(time<=0),min(#s+1000000*(time<=0),#g*(v(inp,inn)#o)))",
    "Cx x 0 #c",
    "Rx x 0 #_",
    "Bswing x 0 I=#_*(uramp(v(x,vcc)+#h)-uramp(v(vee,x)+#h))",
    "Gy 0 y x 0 0.001",
    "Ry y 0 1k",
    "Cy y 0 #_",
    "Bout vcc out I=max((-#l)-(time<=0),min(#l+(time<=0),v(y,out)/#r))",
    "Bsink vcc vee I=uramp(min(#l,v(out,y)/#r))",
    ".ends"};

/* `numbers` has one for each letter, and NaN where none is known yet. */
static bool matches(const char *text, const char *pattern, double *numbers) {
    for (; *pattern; pattern++) {
        if (*pattern != '#') {
            if (*text++ != *pattern)
                return false;
            continue;
        }
        const char letter = *++pattern;
        size_t length = text_is_one_of(*text, "+-");
        length += strspn(text + length, "0123456789.");
        length += text[length] == 'e' && text[length + 1] ? 2 + strspn(text + length + 2, "0123456789") : 0;
        const double number = spice_number((Span){text, length});
        if (isnan(number) ||
            (letter != '_' && !isnan(numbers[letter - 'a']) && numbers[letter - 'a'] != number))
            return false;
        if (letter != '_')
            numbers[letter - 'a'] = number;
        text += length;
    }
    return !*text;
}

OpAmpModel unlimited_of_subcircuit(const Statement *lines, size_t count) {
    double numbers['z' - 'a' + 1];
    for (size_t k = 0; k < COUNT_OF(numbers); k++)
        numbers[k] = NAN;
    for (size_t k = 0; k < COUNT_OF(PATTERNS); k++)
        if (count != COUNT_OF(PATTERNS) || !matches(lines[k].card.text, PATTERNS[k], numbers))
            return (OpAmpModel){0};
    return (OpAmpModel){.input_siemens = numbers['g' - 'a'],
                        .offset_volts = numbers['o' - 'a'],
                        .output_ohms = numbers['r' - 'a'],
                        .slew_amps = numbers['s' - 'a'],
                        .pole_farads = numbers['c' - 'a'],
                        .most_amps = numbers['l' - 'a'],
                        .headroom_volts = numbers['h' - 'a']};
}

/* The limits are all in the model's behavioural sources. */
void unlimited_write_line(FILE *stream, const OpAmpModel *model, const Part *line) {
    if (spice_card_starts(&line->statement->card, ".ends"))
        fprintf(stream, "Gin 0 x inp inn %.10g\nIin 0 x %.10g\nGout 0 out " OPAMP_INNER_NODE " out %.10g\n",
                model->input_siemens, model->input_siemens * model->offset_volts, 1 / model->output_ohms);
    if (line->statement->kind != PART_BEHAVIOURAL && !statement_is_comment(line->statement))
        part_write(stream, line);
}

bool unlimited_holds(const OpAmpModel *model, double inner, double output, double before, double step) {
    const double headroom = model->headroom_volts + SPARE_VOLTS;
    return inner < model->highest_rail - headroom && inner > model->lowest_rail + headroom &&
           fabs(inner - output) < SHARE_OF_CURRENT * model->most_amps * model->output_ohms &&
           (step == 0 || fabs(inner - before) * model->pole_farads < SHARE_OF_SLEW * model->slew_amps * step);
}
