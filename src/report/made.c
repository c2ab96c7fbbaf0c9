#include "report/made.h"

#include "base/memory.h"
#include "recipes/table.h"

typedef struct {
    const Made *made;
    json_t *json; /* for the recipe to add to */
} Describing;

static bool describe(FILE *stream, const void *subject, Error *error) {
    const Describing *describing = subject;
    const Made *made = describing->made;
    const RecipeType *type = recipe_type(made->recipe->kind);
    fprintf(stream, "%s: %zu neurons, %zu weights\n", made->network->name, made->network->n,
            made->network->weights->nonzeros);
    return !type->describe || type->describe(stream, describing->json, made, error);
}

bool made_describe(const Made *made, Description *description, Error *error) {
    json_t *json =
        json_pack("{s:i, s:s, s:I, s:I}", "format", 1, "recipe", recipe_name(made->recipe->kind), "neurons",
                  (json_int_t)made->network->n, "weights", (json_int_t)made->network->weights->nonzeros);
    *description = (Description){.json = json};
    if (!json)
        return memory_exhausted(error);
    description->text = text_written(describe, &(Describing){made, json}, error);
    return description->text != NULL;
}

void description_free(Description *description) {
    free(description->text);
    json_decref(description->json);
}

bool description_write_text(FILE *stream, const void *description, Error *error) {
    (void)error;
    fputs(((const Description *)description)->text, stream);
    return true;
}
