#include "netlist/schematics/listing.h"

#include "base/memory.h"
#include "formats/decode.h"
#include "netlist/includes.h"

#include <stdarg.h>
#include <sys/stat.h>

/* What a schematic's text may grow to, when a sheet is used many times. */
static const size_t MOST_LISTING_BYTES = (size_t)4 * MOST_SCHEMATIC_BYTES;

static bool is_asc(const char *text) {
    return span_starts(span_trim(span_of(text)), "Version 4") && strcasestr(text, "\nSHEET ");
}

bool listing_knows(const char *text) {
    return is_asc(text) || span_starts(span_trim(span_of(text)), "(kicad_sch");
}

bool listing_read(Listing *listing, char *text, const char *path) {
    if (strlen(text) > MOST_SCHEMATIC_BYTES)
        return FAIL(listing->error, "%s: a schematic may have %d MB; export its netlist", path,
                    MOST_SCHEMATIC_BYTES >> 20);
    listing->tool = is_asc(text) ? TOOL_LTSPICE : TOOL_NGSPICE;
    (is_asc(text) ? asc_read : kicad_read)(listing, text, path);
    return !listing->failed;
}

void listing_free(Listing *listing) {
    while (listing->block_count)
        free(listing->blocks[--listing->block_count]);
    free(listing->blocks);
    free(listing->passages);
}

bool listing_check(Listing *listing, bool ok) {
    listing->failed |= !ok;
    return !listing->failed;
}

void listing_refuse(Listing *listing, Source source, const char *format, ...) {
    char message[sizeof listing->error->message];
    va_list arguments;
    if (listing->failed)
        return;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    listing_check(listing, FAIL(listing->error, "%s:%ld: %s", source.path, source.line, message));
}

/* Takes over the block, which is NULL after a failure. */
static void *keep(Listing *listing, void *block, size_t bytes) {
    listing->bytes += bytes;
    if (block && listing->bytes > MOST_LISTING_BYTES)
        listing_refuse(listing, (Source){listing->owner->paths[0], 1},
                       "the schematic is too large; export its netlist");
    if (!listing_check(listing, block && !listing->failed &&
                                    RESERVE(listing->blocks, listing->block_capacity,
                                            listing->block_count + 1, listing->error))) {
        free(block);
        return NULL;
    }
    return listing->blocks[listing->block_count++] = block;
}

void *listing_allocate(Listing *listing, size_t count, size_t size) {
    return listing->failed ? NULL : keep(listing, memory_array(count, size, listing->error), count * size);
}

const char *listing_format(Listing *listing, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = listing_allocate(listing, size, 1);
    if (!text)
        return "";
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

char *listing_open_beside(Listing *listing, Source from, Span name, const char **path) {
    SpiceText *owner = listing->owner;
    char *found = NULL;
    bool is_moved;
    struct stat facts;
    Bytes bytes = {0};
    if (listing->failed ||
        !listing_check(listing,
                       RESERVE(owner->paths, owner->path_capacity, owner->path_count + 1, listing->error) &&
                           include_find(from.path, name, &found, &is_moved, listing->error)) ||
        !found)
        return NULL;
    *path = owner->paths[owner->path_count++] = found;
    if (stat(found, &facts) != 0 || !S_ISREG(facts.st_mode) || facts.st_size > MOST_SCHEMATIC_BYTES)
        listing_refuse(listing, from, "%s must be a plain file of at most %d MB", found,
                       MOST_SCHEMATIC_BYTES >> 20);
    else
        listing_check(listing, decode_file(found, &bytes, listing->error));
    return keep(listing, bytes.data, bytes.length);
}

const char *listing_word(Listing *listing, Span name) {
    char *word = listing_allocate(listing, name.length + 1, 1);
    for (size_t k = 0; word && k < name.length; k++)
        word[k] = (char)((unsigned char)name.at[k] <= ' ' || text_is_one_of(name.at[k], "(){}=,;'\"\\")
                             ? '_'
                             : name.at[k]);
    return word ? word : "";
}

void listing_add(Listing *listing, Source source, const char *text) {
    if (!listing->failed && listing_check(listing, RESERVE(listing->passages, listing->capacity,
                                                           listing->count + 1, listing->error)))
        listing->passages[listing->count++] = (Passage){text, source, false};
}

void listing_add_part(Listing *listing, Source source, char letter, Span reference, const char *rest) {
    const bool lacks_letter = !reference.length || text_lower(reference.at[0]) != text_lower(letter);
    listing_add(
        listing, source,
        listing_format(listing, "%.*s%s %s", lacks_letter, &letter, listing_word(listing, reference), rest));
    if (!listing->failed)
        listing->passages[listing->count - 1].has_added_letter = lacks_letter;
}
