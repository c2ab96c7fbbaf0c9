#include "base/memory.h"
#include "recipes/table.h"
#include "report/answers.h"
#include "svg/bars.h"
#include "svg/plot.h"

enum { MOST_BINS = 30 };

static const Summary *summary_of(const void *report) {
    return ((const TrialsReport *)report)->summary;
}

/* Merged shards do not hold the problem. */
static bool has_best(const void *subject) {
    const TrialsReport *report = subject;
    return report->network && summary_best_answer(report->summary) &&
           recipe_type(report->recipe->kind)->figure.draw;
}

static bool figure_best(FILE *stream, const void *subject, Error *error) {
    const TrialsReport *report = subject;
    const Network *network = report->network;
    const TrialResult *best = summary_best_answer(report->summary);
    double *outputs;
    if (!ALLOCATE(outputs, network->n, error))
        return false;
    for (size_t i = 0; i < network->n && best->bits[i]; i++)
        outputs[i] = transfer_end(&network->transfer, best->bits[i] == '1' ? 1 : -1);
    const FigureData data = {
        {network, report->recipe, outputs}, best->circuit.outcome, outputs, outputs, NULL};
    const bool ok = recipe_type(report->recipe->kind)->figure.draw(stream, &data, error);
    free(outputs);
    return ok;
}

static bool has_spread(const void *report) {
    return summary_best_answer(summary_of(report)) &&
           summary_of(report)->statistics.scores.max > summary_of(report)->statistics.scores.min;
}

/* Whole numbers get bins of a whole width, or some bins would hold more of them than others. */
static bool figure_spread(FILE *stream, const void *report, Error *error) {
    const Summary *summary = summary_of(report);
    const MeasureStatistics *scores = &summary->statistics.scores;
    const bool is_whole = scores->min == floor(scores->min) && scores->max == floor(scores->max);
    const double least = (scores->max - scores->min) / (MOST_BINS - 1),
                 width = is_whole ? ceil(least) : least;
    const double low = scores->min - (is_whole ? 0.5 : width / 2);
    double counts[MOST_BINS + 1] = {0};
    (void)error;
    for (size_t k = 0; k < summary->result_count; k++)
        if (!isnan(summary->results[k].score))
            counts[(size_t)fmax(0, fmin(MOST_BINS, (summary->results[k].score - low) / width))]++;
    Axis up = {"starts", 0, 1, false};
    axis_include(&up, COUNT_OF(counts), counts, 1);
    Plot plot;
    plot_open(&plot, stream, "The spread of the answers",
              (Axis){summary_best_answer(summary)->objective, low, scores->max + width, false}, up, 0, false);
    for (size_t k = 0; k < COUNT_OF(counts); k++) {
        const double left = plot_x(&plot, low + width * (double)k), top = plot_y(&plot, counts[k]);
        if (counts[k] > 0)
            fprintf(stream,
                    "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\" "
                    "stroke=\"#fff\"><title>%g starts</title></rect>\n",
                    left, top, plot_x(&plot, low + width * (double)(k + 1)) - left, plot_y(&plot, 0) - top,
                    PALETTE[0], counts[k]);
    }
    plot_close(&plot);
    return true;
}

static bool has_shares(const void *report) {
    return !has_spread(report) && summary_of(report)->statistics.outcome_count;
}

static bool figure_shares(FILE *stream, const void *report, Error *error) {
    const Statistics *statistics = &summary_of(report)->statistics;
    Bar bars[MOST_BARS];
    size_t count = 0;
    (void)error;
    for (; count < MOST_BARS && count < statistics->outcome_count; count++) {
        snprintf(bars[count].name, sizeof bars->name, "%s", statistics->outcomes[count].outcome);
        text_make_plain(bars[count].name);
        bars[count].value = (double)statistics->outcomes[count].count;
    }
    bars_draw(stream, "Where the starts end", "starts", bars, count);
    return true;
}

const Figure answers_figures[] = {
    {"best", "The best answer", "As the best start has it at its end.", figure_best, has_best},
    {"spread", "The spread of the answers", "How many starts end with each value.", figure_spread,
     has_spread},
    {"outcomes", "Where the starts end", "How many starts end in each way.", figure_shares, has_shares},
    {0},
};

static void write_facts(FILE *stream, const Summary *summary) {
    const Statistics *statistics = &summary->statistics;
    const TrialResult *best = summary_best_answer(summary);
    page_open_facts(stream);
    if (best) {
        const size_t found = summary_count_alike(summary, best);
        page_fact(stream, "Best answer", best->circuit.outcome, "of %zu starts.", statistics->trials);
        page_fact(stream, "Starts that find it",
                  page_percent((double)found / (double)statistics->trials).text,
                  "or %zu. The mean %s is %.7g.", found, best->objective, statistics->scores.mean);
    }
    if (statistics->outcome_count)
        page_fact(stream, "Commonest ending", statistics->outcomes->outcome, "in %s of the starts.",
                  page_percent(statistics->outcomes->share).text);
    page_close_facts(stream);
}

bool answers_page_write(FILE *stream, const void *report, Error *error) {
    page_open(stream, head_title(&summary_of(report)->head));
    write_facts(stream, summary_of(report));
    return page_figures(stream, answers_figures, report, error) &&
           page_details(stream, answers_write_text, report, error) &&
           page_close(stream, &((const TrialsReport *)report)->origin, error);
}
