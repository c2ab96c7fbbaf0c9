/* Nodes that a deck of ours joins, and its design does not. */
#pragma once

#include "diagnosis/counterparts.h"
#include "diagnosis/defects.h"

/* Finds added parts between two nodes, and nodes that have become one. */
bool bridges_find(const Counterparts *all, Defects *defects, Error *error);

/* The short that was found between these nodes, or NULL. */
Defect *bridge_between(Defects *defects, Span first, Span second);

/* Whether a pin that belongs on one node lies on the other because the two have become one. */
bool nodes_are_merged(const Counterparts *all, Span designed, Span actual);
