#include "netlist/schematics/sexpr.h"

#include "base/number.h"

#include <math.h>

enum { DEEPEST = 64, BLOCK = 1024 };

typedef struct {
    Listing *listing;
    char *at;
    Source source;
    Sexpr *spare;
    size_t spare_count;
} Parser;

static Sexpr *take_node(Parser *parser) {
    if (!parser->spare_count)
        parser->spare = listing_allocate(parser->listing, parser->spare_count = BLOCK, sizeof(Sexpr));
    return parser->spare ? &parser->spare[--parser->spare_count] : NULL;
}

static void skip_blanks(Parser *parser) {
    for (; text_is_one_of(*parser->at, " \t\n"); parser->at++)
        parser->source.line += *parser->at == '\n';
}

/* A string loses its quotes and its backslashes where it stands. */
static Span take_word(Parser *parser) {
    char *start = parser->at, *end = start;
    if (*start != '"') {
        parser->at += strcspn(start, " \t\n()");
        return (Span){start, (size_t)(parser->at - start)};
    }
    const Source opening = parser->source;
    for (parser->at++; *parser->at && *parser->at != '"'; parser->at++) {
        const bool is_escape = *parser->at == '\\' && parser->at[1];
        parser->at += is_escape;
        parser->source.line += *parser->at == '\n';
        const char c = *parser->at;
        *end++ = (char)(!is_escape ? c : c == 'n' ? '\n' : c == 't' || c == 'r' ? ' ' : c);
    }
    if (*parser->at)
        parser->at++;
    else
        listing_refuse(parser->listing, opening, "this text has no closing quote; the file may be cut short");
    return (Span){start, (size_t)(end - start)};
}

// NOLINTNEXTLINE(misc-no-recursion): lists nest, at most DEEPEST deep.
static Sexpr *parse(Parser *parser, int depth) {
    Listing *listing = parser->listing;
    Sexpr *node = take_node(parser);
    if (!node)
        return NULL;
    node->line = parser->source.line, node->is_list = *parser->at == '(';
    parser->at += node->is_list;
    skip_blanks(parser);
    node->text = take_word(parser);
    if (depth == DEEPEST)
        listing_refuse(listing, parser->source, "the brackets nest too deeply");
    for (Sexpr **last = &node->first; node->is_list && !listing->failed; last = &(*last)->next) {
        skip_blanks(parser);
        if (*parser->at == ')') {
            parser->at++;
            break;
        }
        if (!*parser->at)
            listing_refuse(listing, (Source){parser->source.path, node->line},
                           "this (%.*s is never closed; the file may be cut short", SPAN_SHOWN(node->text));
        if (listing->failed || !(*last = parse(parser, depth + 1)))
            break;
    }
    return listing->failed ? NULL : node;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the parser changes the text.
const Sexpr *sexpr_parse(Listing *listing, char *text, const char *path) {
    Parser parser = {listing, text, .source = {path, 1}};
    skip_blanks(&parser);
    const Sexpr *root = parse(&parser, 0);
    skip_blanks(&parser);
    if (*parser.at)
        listing_refuse(listing, parser.source,
                       "the schematic has ended before this line; there may be a bracket too many above");
    return listing->failed ? NULL : root;
}

const Sexpr *sexpr_seek(const Sexpr *member, const char *name) {
    while (member && !(member->is_list && span_is(member->text, name)))
        member = member->next;
    return member;
}

const Sexpr *sexpr_find(const Sexpr *list, const char *name) {
    return list ? sexpr_seek(list->first, name) : NULL;
}

Span sexpr_word(const Sexpr *list, size_t index) {
    const Sexpr *member = list ? list->first : NULL;
    for (; member && index; index--)
        member = member->next;
    return member && !member->is_list ? member->text : span_of("");
}

double sexpr_number(const Sexpr *list, size_t index) {
    double number;
    return number_parse(sexpr_word(list, index), '.', &number) ? number : NAN;
}

bool sexpr_has(const Sexpr *list, const char *word) {
    for (const Sexpr *member = list ? list->first : NULL; member; member = member->next)
        if (span_is(member->text, word))
            return !span_is(sexpr_word(member, 0), "no");
    return false;
}
