/* Prints a schematic's SPICE text as it is read, before any model is looked for. Usage: list_schematic FILE
 */
#include "formats/decode.h"
#include "netlist/schematics/listing.h"

#include <stdlib.h>

int main(int count, char **words) {
    Error error = {.message = "give one schematic"};
    SpiceText owner = {0};
    Listing listing = {&owner, NULL, .error = &error};
    Bytes text = {0};
    const bool ok =
        count == 2 && decode_file(words[1], &text, &error) && listing_read(&listing, text.data, words[1]);
    for (size_t k = 0; ok && k < listing.count; k++)
        puts(listing.passages[k].text);
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    listing_free(&listing);
    spice_text_free(&owner);
    free(text.data);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
