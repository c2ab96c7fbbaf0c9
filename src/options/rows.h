/* The options, one to a row. A row makes the option known to the command line, the library, network files and
 * the help, and gives Options a member of its type.
 *
 *     OPTION(type, member, {name, value, default, group, commands, help}, range, traits, idle)
 *
 * The type is bool for a switch, double, size_t, Text, or an enum of choices.h. table.h explains the traits,
 * and the circumstances in which an option is idle. */
// clang-format off

OPTION(Shape, transfer, {"transfer", WORDS(SHAPES), "arctan", "model", ON_NETWORK,
    "the amplifiers' transfer function g; measured is the curve of --cell FILE, and a file holds a table of inputs and outputs"}, .traits = INPUT_FILE)
OPTION(double, gain, {"gain", "NUMBER", "1.4", "model", ON_NETWORK,
    "the slope of g at u = 0"}, POSITIVE)
OPTION(OutputRange, range, {"range", WORDS(RANGES), "bipolar", "model", ON_NETWORK,
    "outputs from -1 to 1, or from 0 to 1"})
OPTION(Text, bias, {"bias", "VECTOR", "0", "model", ON_NETWORK,
    "the input currents I"}, .traits = PER_NEURON | NOT_IN_FINGERPRINT)
OPTION(Text, resistance, {"resistance", "VECTOR", "1", "model", ON_NETWORK,
    "the neurons' resistances R"}, .traits = PER_NEURON | NOT_IN_FINGERPRINT)
OPTION(Text, capacitance, {"capacitance", "VECTOR", "1", "model", ON_NETWORK,
    "the neurons' capacitances C"}, .traits = PER_NEURON | NOT_IN_FINGERPRINT)
OPTION(double, input, {"input", "NUMBER", "0", "model", ON_NETWORK,
    "a signal x, such as a converter's, that adds x times input-weights to the bias"}, BETWEEN(-1e15, 1e15))
OPTION(Text, input_weights, {"input-weights", "VECTOR", "1", "model", ON_NETWORK,
    "how strongly that signal enters each neuron"}, .traits = NOT_IN_FINGERPRINT)
OPTION(Text, pulses, {"pulses", "NEURON:FROM:TO:CURRENT", NULL, "model", ON_NETWORK,
    "input pulses, in a comma list; NEURON may be all"})
OPTION(Text, pwl, {"pwl", "NEURON:TIME=CURRENT:...", NULL, "model", ON_NETWORK,
    "piecewise linear inputs, in a comma list"})
OPTION(double, gain_to, {"gain-to", "NUMBER", NULL, "model", ON_NETWORK,
    "ramp the gain geometrically to this value"}, POSITIVE)
OPTION(double, noise, {"noise", "NUMBER", "0", "model", ON_NETWORK,
    "a noise current into each neuron, as the standard deviation that it gives a lone neuron's u"}, BETWEEN(0, 1e15))
OPTION(double, noise_to, {"noise-to", "NUMBER", NULL, "model", ON_NETWORK,
    "ramp the noise in a straight line to this value"}, BETWEEN(0, 1e15))
OPTION(double, ramp_time, {"ramp-time", "TIME", NULL, "model", ON_NETWORK,
    "how long the ramp takes; by default until t-end"}, POSITIVE, .idle = WITHOUT_RAMP)
OPTION(Text, threshold, {"threshold", "VECTOR", "0", "model", ON_NETWORK,
    "the thresholds of the discrete engine's two-state neurons"}, .idle = OUTSIDE_RUN | RUN_GRADED)

OPTION(Text, v0, {"v0", "VECTOR|random|CUE", NULL, "start", ON_NETWORK,
    "the outputs at t = 0; with neither v0 nor u0, random"},
    .traits = PER_NEURON | OF_THE_START | NOT_IN_FINGERPRINT)
OPTION(Text, u0, {"u0", "VECTOR|random|CUE", NULL, "start", ON_NETWORK,
    "the amplifiers' inputs at t = 0"}, .traits = PER_NEURON | OF_THE_START | NOT_IN_FINGERPRINT)
OPTION(double, flip, {"flip", "FRACTION", "0", "start", ON_NETWORK,
    "the share of a cue's pixels to invert"}, BETWEEN(0, 1), .traits = OF_THE_START)
OPTION(double, hide, {"hide", "FRACTION", "0", "start", ON_NETWORK,
    "the share of a cue, from the bottom, to leave undecided"}, BETWEEN(0, 1), .traits = OF_THE_START)
OPTION(double, strength, {"strength", "NUMBER", NULL, "start", ON_NETWORK,
    "the size of a cue; by default 0.5 for v0 and 1 for u0"}, POSITIVE)
OPTION(double, spread, {"spread", "NUMBER", "0.1", "start", ON_NETWORK,
    "the size of a random start: the bound of g(u) for v0, the standard deviation for u0"}, POSITIVE)
OPTION(double, mean, {"mean", "NUMBER", NULL, "start", ON_NETWORK,
    "the centre of a random start; by default that of the range for v0, and 0 for u0"}, BETWEEN(-1e15, 1e15), .traits = OF_THE_START)
OPTION(size_t, seed, {"seed", "COUNT", "1", "start", EVERYWHERE,
    "the seed of everything random"}, BETWEEN(0, 1e15))

OPTION(double, t_end, {"t-end", "TIME", NULL, "time", ON_NETWORK,
    "the duration in model units; by default until the network settles, with a bound"}, POSITIVE)
OPTION(double, effort, {"effort", "NUMBER", "1", "time", ON_NETWORK,
    "make the ramps and the run so many times as long, for better answers; in a network file it is only for solve's starts"},
    BETWEEN(1e-3, 1e6), .traits = NOT_IN_FINGERPRINT, .idle = WITHOUT_DURATION)
OPTION(double, dt, {"dt", "TIME", NULL, "time", ON_NETWORK,
    "the step of plain Euler; by default the step is error-controlled"}, POSITIVE, .idle = WITHOUT_EULER)
OPTION(size_t, samples, {"samples", "COUNT", NULL, "time", ON_NETWORK,
    "rows of a trajectory, evenly spaced, both ends included; by default 201, or every step of dt"},
    BETWEEN(2, MAX_SAMPLES))
OPTION(UpdateOrder, update, {"update", WORDS(UPDATE_ORDERS), NULL, "time", ON_NETWORK,
    "the order of the discrete engine, by default permutation; random also makes dt move one neuron at a time"},
    .idle = OUTSIDE_RUN | RUN_IN_SPICE)

OPTION(TopologyId, topology, {"topology", WORDS(TOPOLOGIES), "hopfield", "circuit", ON_NETWORK,
    "how a neuron sums its inputs; hopfield has the passive node of the 1984 paper"}, .idle = WITHOUT_CIRCUIT)
OPTION(CellId, parts, {"parts", WORDS(CELLS), NULL, "circuit", ON_NETWORK,
    "what the amplifiers are built of; real if an option of real parts is given, own with --cell FILE, else ideal"},
    .idle = WITHOUT_CIRCUIT)
OPTION(Series, series, {"series", WORDS(SERIES), NULL, "circuit", ON_NETWORK,
    "the resistors' standard values; by default exact for ideal parts and E96 for real"},
    .idle = WITHOUT_CIRCUIT | WITH_DECK | WITH_WAVES)
OPTION(double, tau, {"tau", "SECONDS", NULL, "circuit", ON_NETWORK,
    "seconds per model time unit; by default chosen for practical values; auto fits a record's"},
    POSITIVE, .traits = MAY_BE_AUTO, .idle = WITHOUT_CIRCUIT)
OPTION(Text, templates, {"templates", "DIR", NULL, "circuit", ON_NETWORK,
    "a folder of cell templates that replace the built-in ones of the same name"},
    .traits = INPUT_FILE | NOT_IN_FINGERPRINT, .idle = WITHOUT_CIRCUIT | WITH_DECK | WITH_WAVES)
OPTION(Dialect, dialect, {"dialect", WORDS(DIALECTS), "ngspice", "circuit", ON_NETWORK,
    "the simulator that the deck is written for"}, .idle = WITHOUT_CIRCUIT | WITH_DECK | WITH_WAVES)

OPTION(double, supply, {"supply", "VOLTS", "15", "real parts", ON_NETWORK,
    "the voltage of each rail; --cell FILE has by default one rail of 3.3 V"},
    BETWEEN(0.1, 1000), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_AMPLIFIERS)
OPTION(bool, single_supply, {"single-supply", NULL, NULL, "real parts", ON_NETWORK,
    "supply is the only rail, and signals swing about a mid-rail"},
    .traits = MEANS_REAL_PARTS, .idle = WITHOUT_AMPLIFIERS)
OPTION(CurveId, cell, {"cell", WORDS(CURVES), "shaper", "real parts", ON_NETWORK,
    "what makes the curve g: an accurate diode shaper, one pair of diodes for a small cell, or your own subcircuit"},
    .traits = MEANS_REAL_PARTS | INPUT_FILE, .idle = WITHOUT_AMPLIFIERS)
OPTION(double, temperature, {"temperature", "CELSIUS", "27", "real parts", ON_NETWORK,
    "the temperature to simulate at; the parts are chosen for 27"},
    BETWEEN(-55, 150), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_AMPLIFIERS | WITH_DECK | WITH_WAVES)
OPTION(size_t, breakpoints, {"breakpoints", "COUNT", NULL, "real parts", ON_NETWORK,
    "the shaper's diodes on each side; by default the fewest that fit well"},
    BETWEEN(1, 8), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_PAIR)
OPTION(Text, opamp, {"opamp", "PRESET|FILE", "TL072", "real parts", ON_NETWORK,
    "TL072, LM741, LM358, OP07, MCP6002, or a vendor's SPICE model; on a low supply the default is MCP6002 or LM358"},
    .traits = MEANS_REAL_PARTS | NOT_IN_FINGERPRINT, .idle = WITHOUT_REAL_PARTS)
OPTION(Text, subckt, {"subckt", "NAME", NULL, "real parts", ON_NETWORK,
    "the subcircuit of the op-amp or the cell, where its file has several"},
    .traits = MEANS_REAL_PARTS, .idle = WITHOUT_AMPLIFIERS | WITH_PRESET)
OPTION(Text, pins, {"pins", "LIST", "in+,in-,v+,v-,out", "real parts", ON_NETWORK,
    "the order of its pins; further ones are gnd or nc; a cell has in,out,v+,v- and may have mid"},
    .traits = MEANS_REAL_PARTS, .idle = WITHOUT_AMPLIFIERS | WITH_PRESET)
OPTION(double, opamp_gain, {"opamp-gain", "NUMBER", NULL, "real parts", ON_NETWORK,
    "the open-loop gain, in place of the preset's"},
    BETWEEN(1, 1e10), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)
OPTION(double, opamp_gbw, {"opamp-gbw", "HERTZ", NULL, "real parts", ON_NETWORK,
    "the gain-bandwidth product"},
    BETWEEN(1e-3, 1e12), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)
OPTION(double, opamp_slew, {"opamp-slew", "V/S", NULL, "real parts", ON_NETWORK,
    "the slew rate in volts per second: 13 V/us is 13M"},
    BETWEEN(1e-3, 1e13), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)
OPTION(double, opamp_offset, {"opamp-offset", "VOLTS", NULL, "real parts", ON_NETWORK,
    "the input offset"},
    BETWEEN(-2, 2), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)
OPTION(double, opamp_bias, {"opamp-bias", "AMPS", NULL, "real parts", ON_NETWORK,
    "the current into each input"},
    BETWEEN(-1e-3, 1e-3), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)
OPTION(double, opamp_rout, {"opamp-rout", "OHMS", NULL, "real parts", ON_NETWORK,
    "the open-loop output resistance"},
    BETWEEN(1e-3, 1e7), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)
OPTION(double, opamp_headroom, {"opamp-headroom", "VOLTS", NULL, "real parts", ON_NETWORK,
    "how far the output's swing ends from each rail"},
    BETWEEN(0, 1000), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)
OPTION(double, opamp_limit, {"opamp-limit", "AMPS", NULL, "real parts", ON_NETWORK,
    "the output's current limit"},
    BETWEEN(1e-9, 100), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)
OPTION(double, opamp_quiescent, {"opamp-quiescent", "AMPS", NULL, "real parts", ON_NETWORK,
    "the supply current at rest"},
    BETWEEN(0, 1), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)
OPTION(double, opamp_margin, {"opamp-margin", "DEGREES", NULL, "real parts", ON_NETWORK,
    "the phase margin as a follower, which sets the second pole"},
    BETWEEN(1, 89), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)
OPTION(double, opamp_cin, {"opamp-cin", "FARADS", NULL, "real parts", ON_NETWORK,
    "the capacitance of each input"},
    BETWEEN(0, 1e-6), .traits = MEANS_REAL_PARTS, .idle = WITHOUT_REAL_PARTS | WITH_VENDOR_MODEL)

OPTION(ArrayId, array, {"array", WORDS(ARRAYS), NULL, "crossbar", ON_NETWORK,
    "how the weights are built; resistors unless an option of the crossbar is given"},
    .idle = WITHOUT_CIRCUIT | WITH_DECK | WITH_WAVES)
OPTION(double, wire, {"wire", "OHMS", "0", "crossbar", ON_NETWORK,
    "the resistance of a wire from one cell to the next"}, BETWEEN(0, 1e9), OF_CROSSBAR)
OPTION(double, g_on, {"g-on", "SIEMENS", NULL, "crossbar", ON_NETWORK,
    "the conductance of a cell for the largest weight; by default 100u, or the device's most"},
    BETWEEN(1e-12, 0.1), OF_CROSSBAR)
OPTION(double, g_off, {"g-off", "SIEMENS", NULL, "crossbar", ON_NETWORK,
    "that of a cell which is off; by default a tenth of g-on"}, BETWEEN(0, 0.1), OF_CROSSBAR)
OPTION(size_t, tile, {"tile", "COUNT", NULL, "crossbar", ON_NETWORK,
    "cut it into tiles of so many lines each way, each with wires of its own"}, BETWEEN(1, 1e6), OF_CROSSBAR)
OPTION(bool, compensate, {"compensate", NULL, NULL, "crossbar", ON_NETWORK,
    "program the cells so that the weights are right in spite of the wires"}, OF_CROSSBAR)
OPTION(size_t, levels, {"levels", "COUNT", NULL, "crossbar", ON_NETWORK,
    "the conductances that a cell can take, evenly spaced from off to on"}, BETWEEN(2, 1e9), OF_CROSSBAR)
OPTION(double, program_error, {"program-error", "FRACTION", "0", "crossbar", ON_NETWORK,
    "the standard deviation of a cell from its target, as a share of g-on"}, BETWEEN(0, 1), OF_DRAWN_CELLS)
OPTION(double, stuck, {"stuck", "FRACTION", "0", "crossbar", ON_NETWORK,
    "the share of cells that are stuck, half of them on and half off"}, BETWEEN(0, 1), OF_DRAWN_CELLS)
OPTION(DeviceId, device, {"device", WORDS(DEVICES), "none", "crossbar", ON_NETWORK,
    "a measured model of the cells' errors and their drift"}, OF_DRAWN_CELLS)
OPTION(double, age, {"age", "SECONDS", "0", "crossbar", ON_NETWORK,
    "the time since that device was programmed"}, BETWEEN(0, 1e12), OF_DRAWN_CELLS | WITHOUT_DEVICE)

OPTION(double, tol, {"tol", "NUMBER", NULL, "checking", ON_NETWORK,
    "the largest error in V that passes; by default 1e-3 for ideal parts, 0.01 with --cell FILE, and 0.1 for real ones or with tolerances"},
    BETWEEN(1e-10, 2))
OPTION(Solver, solver, {"solver", WORDS(SOLVERS), "auto", "checking", ON_NETWORK,
    "the whole deck in ngspice, or the cells there and the resistor network in C"},
    .idle = WITHOUT_CIRCUIT | WITH_WAVES)
OPTION(Text, deck, {"deck", "FILE", NULL, "checking", "check netlist " STUDIES,
    "take this SPICE deck, or a schematic (.asc, .kicad_sch), in place of our own circuit"},
    .traits = INPUT_FILE | NOT_IN_FINGERPRINT, .idle = OWN_CIRCUIT_ONLY)
OPTION(Text, waves, {"waves", "FILE", NULL, "checking", "check",
    "check these waveforms: a raw file, a text export or an oscilloscope's CSV; repeat it for more channels or starts"},
    .traits = INPUT_FILE | REPEATABLE | NOT_IN_FINGERPRINT, .idle = OWN_CIRCUIT_ONLY)
OPTION(Text, plan, {"plan", "FILE.csv", NULL, "checking", "check",
    "check the captures that this test plan lists"}, .traits = INPUT_FILE | NOT_IN_FINGERPRINT, .idle = OWN_CIRCUIT_ONLY)
OPTION(size_t, channels, {"channels", "COUNT", "4", "checking", "plan",
    "how many outputs the oscilloscope records at a time"}, BETWEEN(1, 1000), .traits = NOT_IN_FINGERPRINT)
OPTION(size_t, run, {"run", "COUNT", NULL, "checking", "check netlist " STUDIES,
    "which run of a record that holds several, or which step of a deck with .step; from 1"},
    BETWEEN(1, 1e6), .idle = NO_USERS_CIRCUIT)
OPTION(Text, nodes, {"nodes", "LIST", NULL, "checking", "check " STUDIES,
    "their output node or channel for each neuron, or a pattern; by default v%d; in a record, - skips a neuron"}, .idle = NO_USERS_CIRCUIT)
OPTION(Text, state_nodes, {"state-nodes", "LIST", NULL, "checking", "check",
    "likewise the nodes on which an .ic sets each neuron's state, for the diagnosis"},
    .idle = WITH_WAVES | NO_USERS_CIRCUIT)
OPTION(double, volts_per_unit, {"volts-per-unit", "VOLTS", NULL, "checking", "check plan " STUDIES,
    "their volts for V = 1, or auto to fit a record's; tau gives their time scale"},
    BETWEEN(-1e9, 1e9), .traits = MAY_BE_AUTO, .idle = NO_USERS_CIRCUIT)
OPTION(double, zero_volts, {"zero-volts", "VOLTS", "0", "checking", "check plan " STUDIES,
    "their volts for V = 0"}, BETWEEN(-1e9, 1e9), .idle = NO_USERS_CIRCUIT)
OPTION(double, t_zero, {"t-zero", "SECONDS", "0", "checking", "check",
    "when the recorded circuit was released, or auto to find it in each file"},
    BETWEEN(-1e15, 1e15), .traits = MAY_BE_AUTO, .idle = WITH_DECK | NO_USERS_CIRCUIT)
OPTION(bool, diagnose, {"diagnose", NULL, NULL, "checking", "check",
    "measure the circuit's real parameters, and name the parts that are wrong"})
OPTION(bool, budget, {"budget", NULL, NULL, "checking", "check",
    "rank the causes of the error"}, .idle = NO_OWN_CIRCUIT)
OPTION(bool, sensitivity, {"sensitivity", NULL, NULL, "checking", "check",
    "rank the parts by the effect of their tolerances, and simulate the worst corner"}, .idle = NO_OWN_CIRCUIT)
OPTION(double, yield, {"yield", "FRACTION", NULL, "checking", "check netlist",
    "choose the loosest tolerances and the plainest op-amp with which this share of builds pass"},
    BETWEEN(0.01, 0.999), .traits = MEANS_REAL_PARTS, .idle = NO_OWN_CIRCUIT | WITH_DECK | WITHOUT_OPAMP_CELLS)
OPTION(EngineId, engine, {"engine", WORDS(ENGINES), "euler", "checking", "run make solve " STUDIES,
    "what computes the trajectory: the equations, the circuit, or two-state neurons; only montecarlo and sweep prefer spice"})
OPTION(double, timeout, {"timeout", "SECONDS", "600", "checking", ON_NETWORK,
    "the time limit of one simulation, and of solving the equations"},
    POSITIVE, .traits = NOT_IN_FINGERPRINT)

OPTION(size_t, trials, {"trials", "COUNT", NULL, "trials", "check netlist " STUDIES,
    "how many circuits to draw; by default 100, or none in a sweep without tolerances"},
    BETWEEN(1, 1e6), .traits = MEANS_DRAWN_PARTS, .idle = WITHOUT_YIELD)
OPTION(double, resistor_tol, {"resistor-tol", "FRACTION", "1%", "trials", "check netlist plan " STUDIES,
    "the resistors' tolerance; with --deck or --waves, what it can explain is no fault"},
    BETWEEN(0, 0.99), .traits = MEANS_DRAWN_PARTS, .idle = WITH_EXACT_VALUES)
OPTION(double, capacitor_tol, {"capacitor-tol", "FRACTION", "5%", "trials", "check netlist plan " STUDIES,
    "the capacitors' tolerance; with --deck or --waves, what it can explain is no fault"},
    BETWEEN(0, 0.99), .traits = MEANS_DRAWN_PARTS, .idle = WITH_EXACT_VALUES)
OPTION(double, offset_tol, {"offset-tol", "VOLTS", NULL, "trials", "check netlist " STUDIES,
    "the bound of each op-amp's offset; by default its typical one, and in a deck none"},
    BETWEEN(0, 2), .traits = MEANS_REAL_PARTS | MEANS_DRAWN_PARTS, .idle = WITH_WAVES | AS_DESIGNED | WITHOUT_OPAMP_CELLS | WITHOUT_OPAMPS)
OPTION(double, supply_tol, {"supply-tol", "FRACTION", "0", "trials", "check netlist " STUDIES,
    "the tolerance of each rail"},
    BETWEEN(0, 0.5), .traits = MEANS_REAL_PARTS | MEANS_DRAWN_PARTS, .idle = WITH_DECK | WITH_WAVES | AS_DESIGNED | WITHOUT_OPAMP_CELLS)
OPTION(double, temperature_tol, {"temperature-tol", "DEGREES", "0", "trials", "check netlist " STUDIES,
    "how far the temperature may be from temperature"},
    BETWEEN(0, 100), .traits = MEANS_REAL_PARTS | MEANS_DRAWN_PARTS, .idle = WITH_DECK | WITH_WAVES | AS_DESIGNED | WITHOUT_OPAMP_CELLS)
OPTION(Distribution, distribution, {"distribution", WORDS(DISTRIBUTIONS), "uniform", "trials", "check netlist " STUDIES,
    "normal has the tolerance at three standard deviations"},
    .traits = MEANS_DRAWN_PARTS, .idle = WITH_WAVES | AS_DESIGNED)
OPTION(PassRule, pass_if, {"pass-if", WORDS(PASS_RULES), "trajectory", "trials", "check netlist " STUDIES,
    "a trial passes if it stays within tol, or if it ends as the equations do"}, .idle = NO_BUILDS)
OPTION(Text, vary, {"vary", "NAME=FROM:TO:COUNT", NULL, "trials", "sweep",
    "the setting and its values; add :log for a log scale"})
OPTION(size_t, trial, {"trial", "COUNT", NULL, "trials", "check netlist run",
    "take the circuit and the start of this Monte Carlo trial; with starts, that start of solve"}, BETWEEN(1, 1e6), .idle = NO_PARTS)
OPTION(size_t, starts, {"starts", "COUNT", "100", "trials", "solve check netlist run make",
    "how many starts solve tries"}, BETWEEN(1, 1e6), .traits = NOT_IN_FINGERPRINT, .idle = WITHOUT_STARTS)

OPTION(size_t, jobs, {"jobs", "COUNT", NULL, "cluster", "solve " STUDIES,
    "trials at a time; by default one for each core"}, BETWEEN(1, 1000))
OPTION(Text, checkpoint, {"checkpoint", "FILE", NULL, "cluster", "solve " STUDIES,
    "keep finished trials here, and resume from them; by default in the user's cache"},
    .traits = OUTPUT_FILE)
OPTION(Text, shard, {"shard", "K/N", NULL, "cluster", "solve " STUDIES,
    "run share K of N; merge joins their JSON"})
OPTION(size_t, slurm, {"slurm", "COUNT", NULL, "cluster", "solve " STUDIES,
    "run so many shards as a Slurm job array, and merge them"}, BETWEEN(1, 1e5))
OPTION(Text, sbatch, {"sbatch", "OPTIONS", NULL, "cluster", "solve " STUDIES,
    "further options for sbatch, as in --sbatch='--time=30 -c 8'"})

OPTION(DecimalMark, decimal, {"decimal", WORDS(DECIMAL_MARKS), "auto", "reading", ON_NETWORK,
    "the decimal mark of a text matrix"}, .traits = OF_READING)
OPTION(Presence, header, {"header", WORDS(PRESENCES), "auto", "reading", ON_NETWORK,
    "whether the matrix has a row of column labels"}, .traits = OF_READING)
OPTION(Presence, index, {"index", WORDS(PRESENCES), "auto", "reading", ON_NETWORK,
    "whether the matrix has a column of row labels"}, .traits = OF_READING)
OPTION(Text, select, {"select", "NAME", NULL, "reading", ON_NETWORK,
    "the weights' variable, array or edge attribute, or a sheet or range such as Sheet1!B2:D4"},
    .traits = OF_READING)

OPTION(LearningRule, rule, {"rule", WORDS(LEARNING_RULES), "hebb", "make", "make",
    "hebb: the learning rule; projection suits correlated patterns"}, .idle = OTHER_RECIPE)
OPTION(Text, shape, {"shape", "ROWSxCOLUMNS", NULL, "make", "make",
    "hebb: the size of a picture, where the file does not show it"}, .idle = OTHER_RECIPE)
OPTION(double, scale, {"scale", "NUMBER", NULL, "make", "make",
    "hebb: the weight of one outer product; by default 1, or 25/N for more than 25 neurons"},
    BETWEEN(1e-6, 1e6), .idle = OTHER_RECIPE)
OPTION(size_t, width, {"width", "COUNT", "32", "make", "make",
    "stereo: the pixels in a row"}, BETWEEN(4, 316), .idle = OTHER_RECIPE)
OPTION(bool, small, {"small", NULL, NULL, "make", "make",
    "stereo: one neighbour each way in place of four"}, .idle = OTHER_RECIPE)
OPTION(size_t, neurons, {"neurons", "COUNT", NULL, "make", "make capacity",
    "ring: by default 32; capacity: by default 200"}, BETWEEN(2, MAX_NEURONS), .idle = OTHER_RECIPE)
OPTION(double, coupling, {"coupling", "NUMBER", "4", "make", "make",
    "ring: the strength J; a bump needs more than 2/gain"}, BETWEEN(1e-6, 1e6), .idle = OTHER_RECIPE)
OPTION(size_t, bits, {"bits", "COUNT", "4", "make", "make",
    "adc: the converter's bits"}, BETWEEN(1, MAX_BITS), .idle = OTHER_RECIPE)
OPTION(bool, triangular, {"triangular", NULL, NULL, "make", "make",
    "adc: only weights from higher bits, which leaves no local minima"}, .idle = OTHER_RECIPE)
OPTION(bool, maximize, {"maximize", NULL, NULL, "make", "make",
    "qubo, ising: seek the largest value in place of the least"}, .idle = OTHER_RECIPE)
OPTION(Text, fields, {"fields", "VECTOR", "0", "make", "make",
    "ising: the fields h, which add to those on the diagonal"}, .idle = OTHER_RECIPE)
OPTION(bool, original, {"original", NULL, NULL, "make", "make",
    "tsp: Hopfield and Tank's own constants, which seldom give a tour"}, .idle = OTHER_RECIPE)
OPTION(ProblemLayout, layout, {"layout", WORDS(PROBLEM_LAYOUTS), "auto", "make", "make",
    "maxcut, qubo, ising, tsp: what the file holds; in biqmac's list an entry off the diagonal counts twice"},
    .idle = OTHER_RECIPE)
OPTION(Text, loads, {"loads", "LIST", "0.105,0.138,0.185,0.37,0.61", "make", "capacity",
    "capacity: patterns per neuron"})

OPTION(Text, output, {"output", "FILE", NULL, "output", "netlist run plan make capacity merge solve " STUDIES,
    "write to this file in place of standard output, or a study's CSV or .json; also -o"},
    .traits = OUTPUT_FILE)
OPTION(Text, bom, {"bom", "FILE.csv", NULL, "output", "check netlist",
    "write the parts list"}, .traits = OUTPUT_FILE, .idle = NO_OWN_CIRCUIT)
OPTION(Text, schematic, {"schematic", "FILE.svg", NULL, "output", "check netlist",
    "draw the circuit; the endings .kicad_sch, .asc and .circuitjs give a file for KiCad, LTspice or CircuitJS"}, .traits = OUTPUT_FILE, .idle = NO_OWN_CIRCUIT)
OPTION(Text, report, {"report", "FILE.html", NULL, "output", "check capacity merge solve " STUDIES,
    "write a page with the figures, which opens offline"}, .traits = OUTPUT_FILE)
OPTION(Text, figures, {"figures", "DIR", NULL, "output", "check capacity merge solve " STUDIES,
    "save each of its figures as an SVG file"}, .traits = OUTPUT_FILE)
OPTION(Text, junit, {"junit", "FILE.xml", NULL, "output", "check",
    "write the verdict for a CI system"}, .traits = OUTPUT_FILE)
OPTION(Text, weights, {"weights", "FILE.csv", NULL, "output", "info",
    "write the matrix as it was read"}, .traits = OUTPUT_FILE)
OPTION(Text, effective, {"effective", "FILE.csv", NULL, "output", "check netlist info",
    "write the weights that the circuit's array really has"}, .traits = OUTPUT_FILE, .idle = NO_OWN_CIRCUIT)
OPTION(Text, conductances, {"conductances", "FILE.csv", NULL, "output", "check netlist info",
    "write a crossbar's conductances to program; if the file exists, read it as measured ones"},
    .traits = MEANS_CROSSBAR, .idle = NO_OWN_CIRCUIT | WITH_RESISTORS)
OPTION(bool, json, {"json", NULL, NULL, "output", EVERYWHERE " merge",
    "print JSON for scripts"})
OPTION(bool, quiet, {"quiet", NULL, NULL, "output", EVERYWHERE " merge",
    "print no progress or warnings; check prints nothing"})
OPTION(bool, verbose, {"verbose", NULL, NULL, "output", "check run",
    "also print the solvers' own accuracy, and what a linear memory would answer"})
// clang-format on
