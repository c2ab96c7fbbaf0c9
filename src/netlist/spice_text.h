/* The statements of a SPICE file, and of those that it includes.
 *
 * ngspice runs .control blocks and "*#" lines while it loads a deck, also from included files. So includes
 * are resolved here, and comments and commands are dropped. */
#pragma once

#include "base/monitor.h"
#include "netlist/card.h"

/* The line with which the header of a deck of ours opens. */
#define HEADER_OPENING "* hopspice_header = 1"

/* The first file's text as it is, comments and all: its start, or from that line on if it comes later. An
 * editor puts it after the parts. */
typedef struct {
    char text[8000];
    long line; /* at which it begins */
} SpiceHead;

/* A zeroed value is empty. */
typedef struct {
    SpiceCard *cards;
    size_t count, capacity;
    char **paths;
    size_t path_count, path_capacity;
    SpiceHead head;
    size_t bytes;      /* read so far, over all files */
    char missing[200]; /* the names of the included files that were not found */
} SpiceText;

typedef enum {
    SPICE_LIBRARY,  /* no title; an include that is not found stays as a card */
    SPICE_DECK,     /* the first line is a title; or it is a schematic */
    SPICE_TEMPLATE, /* no title and no includes; comments are cards too, and "\n+" marks each continuation */
} SpiceKind;

/* `content` stands in for the file unless it is NULL. Only a template's cards are checked and have a depth;
 * the others are for dialects/plain.h. The caller frees `text`, also on failure. */
bool spice_text_read(const char *path, const char *content, SpiceKind kind, const Monitor *monitor,
                     SpiceText *text, Error *error);

/* Appends our own definitions of the models that the tools bring with them. */
bool spice_text_add_stand_ins(SpiceText *text, Error *error);

void spice_text_free(SpiceText *text);
