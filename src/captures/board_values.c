#include "captures/board_values.h"

#include <math.h>

Suspect board_suspect(const Board *board, size_t parameter) {
    static const FaultKind kinds[NEURON_BEND] = {[NEURON_SPEED] = FAULT_CAPACITOR,
                                                 [NEURON_GAIN] = FAULT_GAIN,
                                                 [NEURON_LEAK] = FAULT_LEAK,
                                                 [NEURON_FEEDING_LEAK] = FAULT_LEAK,
                                                 [NEURON_BIAS] = FAULT_BIAS,
                                                 [NEURON_INPUT] = FAULT_INPUT,
                                                 [NEURON_INVERTER] = FAULT_INVERTER,
                                                 [NEURON_START_GAIN] = FAULT_UNEXPLAINED,
                                                 [NEURON_START_SHIFT] = FAULT_UNEXPLAINED};
    const size_t n = board->network->n, first_weight = board_weight(n, 0, 0);
    if (parameter >= first_weight)
        return (Suspect){FAULT_WEIGHT, 1 + (parameter - first_weight) / n,
                         1 + (parameter - first_weight) % n};
    if (parameter < BOARD_PARAMETERS) {
        const bool is_supply =
            parameter == BOARD_RAILS || parameter == BOARD_REFERENCES || parameter == BOARD_REFERENCES + 1;
        return (Suspect){is_supply ? FAULT_SUPPLY : FAULT_UNEXPLAINED, 0, 0};
    }
    const size_t own = (parameter - BOARD_PARAMETERS) % NEURON_PARAMETERS;
    return (Suspect){own < NEURON_BEND ? kinds[own] : FAULT_SHAPER,
                     1 + (parameter - BOARD_PARAMETERS) / NEURON_PARAMETERS, 0};
}

/* Of a weight, a bias or an input. */
static double intended_drive(const Network *network, Suspect value) {
    return value.kind == FAULT_WEIGHT ? weights_at(network->weights, value.neuron - 1, value.source - 1)
           : value.kind == FAULT_BIAS ? network->bias[value.neuron - 1]
                                      : 1;
}

Fault board_fault(const Board *board, size_t parameter, double value) {
    const Network *network = board->network;
    const Suspect suspect = board_suspect(board, parameter);
    Fault fault = {suspect.kind, suspect.neuron, suspect.source, NAN, .measured = NAN};
    switch (suspect.kind) {
    case FAULT_CAPACITOR:
    case FAULT_LEAK:
        fault.intended =
            (suspect.kind == FAULT_LEAK ? network->resistance : network->capacitance)[suspect.neuron - 1];
        fault.measured = fault.intended * exp(-value);
        break;
    case FAULT_GAIN:
        fault.intended = network->transfer.gain, fault.measured = fault.intended * exp(value);
        break;
    case FAULT_INVERTER:
        fault.intended = -1, fault.measured = -1 - value;
        break;
    case FAULT_SHAPER:
        snprintf(fault.remark, sizeof fault.remark,
                 "its output is not g of its state; check the diodes of its shaper, and their resistors");
        break;
    case FAULT_SUPPLY:
        fault.intended = 1, fault.measured = parameter == BOARD_RAILS ? exp(value) : 1 + value;
        snprintf(fault.remark, sizeof fault.remark,
                 "%s at %.2f times its value; measure the rails and the references",
                 parameter == BOARD_RAILS        ? "the supply seems to be"
                 : parameter == BOARD_REFERENCES ? "the positive reference seems to be"
                                                 : "the negative reference seems to be",
                 fault.measured);
        break;
    default:
        fault.intended = intended_drive(network, suspect), fault.measured = fault.intended + value;
    }
    return fault;
}

double board_free_spread(const Board *board, size_t parameter) {
    const Suspect value = board_suspect(board, parameter);
    const Network *network = board->network;
    if (value.kind == FAULT_WEIGHT || value.kind == FAULT_BIAS)
        return (1 / network->transfer.gain + network_drive(network, value.neuron - 1)) /
               network->resistance[value.neuron - 1];
    return value.kind == FAULT_SHAPER ? 0.3 : 1;
}

/* A resistor that is 1 + r times too large takes the share r / (1 + r) from its drive. */
double board_reach(const Board *board, size_t parameter, double threshold) {
    const Suspect value = board_suspect(board, parameter);
    if (value.kind >= (FaultKind)VALUE_KINDS || board->priors[parameter].spread == 0)
        return NAN;
    if (parameter == board_neuron(value.neuron - 1, NEURON_LEAK) &&
        board->priors[board_neuron(value.neuron - 1, NEURON_FEEDING_LEAK)].spread > 0)
        return NAN;
    if (board_is_logarithm(board, parameter))
        return expm1(threshold);
    const double size = fabs(intended_drive(board->network, value));
    return size == 0 ? NAN : threshold < size ? threshold / (size - threshold) : INFINITY;
}

bool board_is_logarithm(const Board *board, size_t parameter) {
    const FaultKind kind = board_suspect(board, parameter).kind;
    return kind == FAULT_CAPACITOR || kind == FAULT_LEAK || kind == FAULT_GAIN;
}

/* 0 for a parameter that is no drive. */
static double drive_of(const Board *board, size_t parameter) {
    const Suspect value = board_suspect(board, parameter);
    return value.kind < (FaultKind)VALUE_KINDS ? intended_drive(board->network, value) : 0;
}

double board_factor(const Board *board, size_t parameter) {
    const double value = board->values[parameter], drive = drive_of(board, parameter);
    return board_is_logarithm(board, parameter) ? exp(value) : drive != 0 ? 1 + value / drive : 1;
}

double board_value_for_factor(const Board *board, size_t parameter, double factor) {
    return board_is_logarithm(board, parameter) ? log(factor) : (factor - 1) * drive_of(board, parameter);
}
