#include "support/boards.h"

Board board_put_network(uint64_t seed, size_t fewest, size_t most) {
    Board board = {.random = {seed * 104729}};
    Random *random = &board.random;
    board.n = fewest + random_below(random, most - fewest + 1);
    FILE *stream = fopen("n.xml", "w");
    require(stream, "cannot write");
    fputs("<network format=\"1\"><weights>\n", stream);
    for (size_t i = 0; i < board.n; i++) {
        for (size_t j = 0; j < board.n; j++) {
            const double size = round(random_uniform(random, 30, 200)) / 100;
            board.weights[i][j] = i == j                    ? 0
                                  : seed % 2 && j < i       ? board.weights[j][i]
                                  : random_below(random, 2) ? size
                                                            : -size;
            fprintf(stream, "%g%c", board.weights[i][j], j + 1 < board.n ? ' ' : '\n');
        }
    }
    fputs("</weights><bias>", stream);
    for (size_t i = 0; i < board.n; i++)
        fprintf(stream, " %.2f", random_uniform(random, 0.3, 1) * (random_below(random, 2) ? 1 : -1));
    fputs("</bias><spread>0.6</spread><t-end>1</t-end></network>", stream);
    fclose(stream);
    board.is_integrator = random_below(random, 2);
    return board;
}

Board board_put(uint64_t seed, size_t fewest, size_t most, double resistor_tol, double capacitor_tol) {
    Board board = board_put_network(seed, fewest, most);
    board.has_pair = random_below(&board.random, 2);
    snprintf(board.options, sizeof board.options,
             "--topology %s --cell %s --trial %d --resistor-tol %g --capacitor-tol %g --quiet",
             board.is_integrator ? "integrator" : "hopfield", board.has_pair ? "pair" : "shaper",
             (int)seed + 1, resistor_tol, capacitor_tol);
    return board;
}

static Plant on_part(const char *action, double number, const char *name, size_t i, size_t j) {
    Plant plant = {0};
    snprintf(plant.part, sizeof plant.part, j ? "%s%zu_%zu" : "%s%zu", name, i, j);
    snprintf(plant.edit, sizeof plant.edit, "$1 == \"%s\" { f = %g; %s }", plant.part, number, action);
    return plant;
}

/* Between two nodes of neuron i, or one of it and one of neuron j. */
static Plant bridge(Board *board, size_t i, size_t j) {
    const char *const nodes[] = {"v", "un", "x", "s", board->is_integrator ? "j" : "u"};
    const size_t first = random_below(&board->random, 5),
                 second = random_below(&board->random, 2) ? first : random_below(&board->random, 4);
    const bool is_own = first < 4 && first != second && random_below(&board->random, 2);
    Plant plant = {0};
    snprintf(plant.nodes[0], sizeof plant.nodes[0], "%s%zu", nodes[first], i);
    snprintf(plant.nodes[1], sizeof plant.nodes[1], "%s%zu", nodes[second], is_own ? i : j);
    snprintf(plant.edit, sizeof plant.edit, "$1 == \".tran\" { print \"Rsolder%zu %s %s 0.1\" }", i,
             plant.nodes[0], plant.nodes[1]);
    return plant;
}

static Plant wrong_supply(Board *board, bool is_missing) {
    static const double factors[] = {0.6, 0.8, 1.2};
    Plant plant = {0};
    if (is_missing)
        snprintf(plant.edit, sizeof plant.edit, "$1 == \"%s\" { next }",
                 random_below(&board->random, 2) ? "Vcc" : "Vee");
    else
        snprintf(plant.edit, sizeof plant.edit, "$1 ~ /^V(cc|ee)$/ { $4 *= %g }",
                 factors[random_below(&board->random, 3)]);
    return plant;
}

Plant board_plant(Board *board, size_t kind, size_t i, double factor) {
    static const char WRONG_OUTPUT[] = "if (!sub(/vn/, \"v\", $2)) { print \"Ewrong\" $1, \"wrong\" $1, 0, "
                                       "$2, \"0 -1\"; $2 = \"wrong\" $1 }";
    static const char *const on_weights[] = {"$4 /= f", "$4 *= f", "next", WRONG_OUTPUT,
                                             "print \"Rstray\" $1, $2, $3, $4 / (f - 1)"};
    static const char *const on_diodes[] = {"n = $2; $2 = $3; $3 = n", "next",
                                            "print \"Rwire\" $1, $2, $3, 0.1"};
    Random *random = &board->random;
    const size_t j = 1 + (i + random_below(random, board->n - 1)) % board->n;
    bool inverts = false;
    for (size_t row = 0; row < board->n; row++)
        inverts |= board->weights[row][i - 1] < 0;
    const size_t stage = random_below(random, inverts ? 3 : 2);
    if (kind < WEIGHT_PLANTS)
        return on_part(on_weights[kind], factor, "Rw", i, j);
    if (kind < VALUE_PLANTS)
        return on_part(kind == 6 ? "$4 /= f" : "$4 *= f", factor,
                       (const char *[]){"C", "Rl", "Rb"}[kind - WEIGHT_PLANTS], i, 0);
    if (kind < 10)
        return wrong_supply(board, kind == 9);
    if (kind == 10)
        return bridge(board, i, j);
    if (kind == 11)
        return on_part(on_diodes[0], 0, (const char *[]){"Xa", "Xs", "Xn"}[stage], i, 0);
    if (kind == 12)
        return on_part("next", 0, (const char *[]){board->is_integrator ? "Rf" : "Rg", "Rf", "Ry"}[stage], i,
                       0);
    const char *diode = random_below(random, 2) ? "Dp" : "Dm";
    return on_part(on_diodes[kind - 13], 0, diode, i, board->has_pair ? 0 : 1 + random_below(random, 3));
}

static bool lists(const json_t *fault, const char *key, const char *name) {
    const json_t *list = json_object_get(fault, key);
    for (size_t k = 0; k < json_array_size(list); k++)
        if (strcmp(json_string_value(json_array_get(list, k)), name) == 0)
            return true;
    return false;
}

bool plant_is_named(const Plant *plant, size_t k) {
    const json_t *fault = json_array_get(json_object_get(ran.json, "faults"), k);
    if (!fault)
        return false;
    if (plant->nodes[0][0])
        return lists(fault, "nodes", plant->nodes[0]) && lists(fault, "nodes", plant->nodes[1]);
    return plant->part[0] ? lists(fault, "parts", plant->part)
                          : strcmp(json_string_value(json_object_get(fault, "kind")), "supply") == 0;
}
