/* The schema of network files: templates/network.xsd.in, filled in from the tables of options and recipes. */
#pragma once

#include "base/text.h"

/* It takes no subject. */
Writer network_schema_write;
