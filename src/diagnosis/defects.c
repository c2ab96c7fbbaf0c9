#include "diagnosis/defects.h"

#include "base/memory.h"
#include "netlist/reader.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

Defect *defects_add(Defects *defects, Suspect place, Proof proof, Error *error, const char *remark, ...) {
    if (!RESERVE(defects->items, defects->capacity, defects->count + 1, error))
        return NULL;
    Defect *defect = &defects->items[defects->count++];
    *defect = (Defect){{place.kind, place.neuron, place.source, NAN, NAN, .evidence = EVIDENCE_OF_NETLIST},
                       .proof = proof};
    va_list arguments;
    va_start(arguments, remark);
    vsnprintf(defect->fault.remark, sizeof defect->fault.remark, remark, arguments);
    va_end(arguments);
    text_make_plain(defect->fault.remark);
    return defect;
}

bool defects_edit(Defects *defects, const Defect *defect, Edit edit, Error *error, const char *format, ...) {
    if (!RESERVE(defects->edits, defects->edit_capacity, defects->edit_count + 1, error))
        return false;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&edit.text, format, arguments);
    va_end(arguments);
    if (length < 0)
        return memory_exhausted(error);
    edit.defect = (size_t)(defect - defects->items);
    defects->edits[defects->edit_count++] = edit;
    return true;
}

void defects_join(Defects *defects, size_t kept, size_t removed) {
    for (Edit *edit = defects->edits; edit && edit < defects->edits + defects->edit_count; edit++)
        edit->defect = edit->defect == removed ? kept : edit->defect - (edit->defect > removed);
    memmove(defects->items + removed, defects->items + removed + 1,
            (--defects->count - removed) * sizeof(Defect));
}

void defects_free(Defects *defects) {
    for (size_t k = 0; k < defects->edit_count; k++)
        free(defects->edits[k].text);
    free(defects->edits);
    free(defects->items);
    *defects = (Defects){0};
}

bool part_is_a_short(const Part *part) {
    const Statement *statement = part->statement;
    const Field tail = statement_tail(statement);
    if (statement->pin_count != 2)
        return false;
    if (statement->kind == PART_VOLTAGE_SOURCE) /* with no waveform after its value */
        return !tail.length || (part_value(part) == 0 && statement->value.offset + statement->value.length ==
                                                             tail.offset + tail.length);
    return statement->kind == PART_INDUCTOR ||
           (statement->kind == PART_RESISTOR && fabs(part_value(part)) <= SHORT_OHMS);
}

/* Takes over the card's text. */
static char *edited(SpiceCard card, const Edit *edit, Error *error) {
    const Span word = spice_word(&card, edit->word);
    char *text =
        edit->kind == EDIT_REMOVE || card.text[0] == '*'
            ? text_copy("*", error)
            : text_format(error, "%.*s%s%s%s", (int)(word.at - card.text), card.text, word.length ? "" : " ",
                          edit->text, edit->kind == EDIT_WORD ? word.at + word.length : "");
    free(card.text);
    return text;
}

static bool copy_statement(const Defects *defects, const Part *part, Netlist *copy, Error *error) {
    SpiceCard card = part->statement->card;
    card.text = text_copy(card.text, error);
    for (size_t k = 0; card.text && k < defects->edit_count; k++) {
        const Edit *edit = &defects->edits[k];
        if (edit->statement == part->statement && defects->items[edit->defect].is_mended)
            card.text = edited(card, edit, error);
    }
    if (!card.text || !netlist_append(copy, BLOCK_COMMON, card, false, error))
        return false;
    Block *block = &copy->blocks[BLOCK_COMMON];
    Statement *last = &block->statements[block->count - 1];
    last->file = part->statement->file;
    if (last->kind == PART_NONE)
        return true;
    last->kind = part->statement->kind, last->opamp = part->statement->opamp;
    return part_deviation(part) == 0 ||
           part_deviate(copy, &(Part){copy, BLOCK_COMMON, .statement = last}, part_deviation(part), error);
}

bool defects_mend(const Defects *defects, const UserDeck *deck, UserDeck *mended, Error *error) {
    const Netlist *netlist = &deck->netlist;
    Netlist *copy = &mended->netlist;
    *mended = *deck;
    bool ok = netlist_init(copy, netlist->n, netlist->columns, error) &&
              ALLOCATE(copy->nodes[NODE_OUTPUT].names, netlist->n, error);
    copy->scales = netlist->scales;
    if (ok)
        memcpy(copy->nodes[NODE_OUTPUT].names, netlist->nodes[NODE_OUTPUT].names, netlist->n * sizeof(Name));
    for (Part part = parts_of(netlist, BLOCK_COMMON, 0); ok && part_next_statement(&part);)
        ok = copy_statement(defects, &part, copy, error);
    for (const Edit *edit = defects->edits; ok && edit && edit < defects->edits + defects->edit_count;
         edit++) {
        if (edit->kind != EDIT_ADD || !defects->items[edit->defect].is_mended)
            continue;
        char *text = text_copy(edit->text, error);
        ok = text &&
             netlist_append(copy, BLOCK_COMMON, (SpiceCard){text, deck->path, .line = 1}, false, error);
    }
    return ok;
}
