"""Cuts, QUBO problems, Ising models and tours, against enumeration. Usage: problems.py BUILD_DIR"""
import itertools
import unittest
import xml.etree.ElementTree as ET

import numpy as np
from workbench import EXAMPLES, Workbench

TEN = EXAMPLES / "problems" / "ten-cities.txt"
FIVE = np.array([[0, 3, 8, 5, 9], [3, 0, 4, 7, 6], [8, 4, 0, 2, 11], [5, 7, 2, 0, 1], [9, 6, 11, 1, 0]])


def all_bits(n):
    return (np.arange(2**n)[:, None] >> np.arange(n)) & 1


def bits_of(start):
    return np.array(list(start["bits"]), int)


def shortest(distances):
    tours = np.array([(0, *rest) for rest in itertools.permutations(range(1, len(distances)))])
    return distances[tours, np.roll(tours, -1, axis=1)].sum(axis=1).min()


class Problems(Workbench):
    def solved(self, *recipe):
        self.hopspice("make", *recipe, "-o", "net.xml")
        return self.solve("net.xml")

    def distances(self, text, *options):
        self.put("cities", text)
        recipe = ET.fromstring(self.hopspice("make", "tsp", "cities", *options).stdout).find("recipe")
        i, j, distance = np.loadtxt(recipe.find("terms").text.splitlines()).T
        matrix = np.zeros((int(i.max()),) * 2)
        matrix[i.astype(int) - 1, j.astype(int) - 1] = distance
        return matrix

    def test_a_torus_is_cut_through_every_edge(self):
        self.put(
            "torus", "".join(f"{12 * a + b} {12 * a + (b + 1) % 12}\n{12 * a + b} {(12 * a + 12) % 144 + b}\n"
                             for a in range(12) for b in range(12)))
        found = self.solved("maxcut", "torus")
        self.assertEqual(found["best"]["cut"], 288)
        self.assertGreater(found["found"], 50)

    def test_a_random_qubo_reaches_its_optimum_and_each_value_is_that_of_its_state(self):
        q = np.triu(np.random.default_rng(2).integers(-50, 50, (14, 14)))
        np.savetxt(self.folder / "q", q)
        values = ((all_bits(14) @ q) * all_bits(14)).sum(axis=1)
        for more, best in ((), values.min()), (("--maximize",), values.max()):
            found = self.solved("qubo", "q", *more)
            self.assertEqual(found["best"]["value"], best)
            for start in found["results"]:
                self.assertEqual(start["value"], bits_of(start) @ q @ bits_of(start))

    def test_an_ising_model_is_the_same_in_every_layout(self):
        random = np.random.default_rng(3)
        j, h = np.triu(random.integers(-5, 6, (12, 12)), 1), random.integers(-3, 4, 12)
        spins = 2 * all_bits(12) - 1
        energies = ((spins @ j) * spins).sum(axis=1) + spins @ h
        lines = "".join(f"{a} {b} {(j + np.diag(h))[a, b]}\n" for a in range(12) for b in range(a, 12))
        np.savetxt(self.folder / "both", j + j.T)
        np.savetxt(self.folder / "upper", j + np.diag(h))
        self.put("list", lines)
        self.put("coo", "# vartype=SPIN\n" + lines)
        for recipe in ("both", "--fields=" + ",".join(map(str, h))), ("upper",), ("list",), ("coo",):
            found = self.solved("ising", *recipe)
            s = np.array(found["best"]["state"])
            self.assertEqual([found["best"]["energy"], s @ j @ s + h @ s], [energies.min()] * 2, recipe)
        self.assertEqual(self.solved("ising", "upper", "--maximize")["best"]["energy"], energies.max())
        self.put("coo", "# vartype=BINARY\n" + lines)
        self.assertEqual(
            self.solved("ising", "coo")["best"]["energy"],
            ((all_bits(12) @ (j + np.diag(h))) * all_bits(12)).sum(axis=1).min())

    def test_the_ten_cities_give_their_shortest_tour_in_the_equations_and_the_circuit(self):
        points = np.loadtxt(TEN)
        distances = np.linalg.norm(points[:, None] - points, axis=2)
        found = self.solved("tsp", TEN)
        self.assertAlmostEqual(found["best"]["length"], shortest(distances))
        self.assertGreaterEqual(found["valid"], 95)
        for start in found["results"]:
            order = bits_of(start).reshape(10, 10).argmax(axis=0)
            self.assertAlmostEqual(start["length"], distances[order, np.roll(order, 1)].sum())
            self.assertEqual(start["tour"], list(np.roll(order, -order.argmin()) + 1))
        self.assertEqual(
            self.check("net.xml", "--figures", "f")["readout"]["length"], found["best"]["length"])
        figure = ET.fromstring(self.get("f/tour.svg"))
        self.assertEqual([
            len(figure.findall(path)) for path in ("{*}g[@stroke-width]/*", ".//{*}circle", ".//*[@data-i]")
        ], [10, 10, 100])

    def test_hopfield_and_tanks_own_constants_mostly_fail_and_the_wrong_line_is_named(self):
        """Wilson and Pawley (1988) got 15 tours in 100."""
        found = self.solved("tsp", TEN, "--original")
        self.assertTrue(5 <= found["valid"] <= 30)
        for start in found["results"]:
            square, readout = bits_of(start).reshape(10, 10), start
            rows, columns = (np.flatnonzero(square.sum(axis=axis) != 1) + 1 for axis in (1, 0))
            self.assertEqual((readout["valid"], readout["wrong_row"], readout["wrong_column"]),
                             (False, rows[0], None) if len(rows) else
                             (False, None, columns[0]) if len(columns) else (True, None, None))

    def test_few_cities_equal_distances_and_missing_roads_give_tours(self):
        forbidden = np.random.default_rng(6).integers(5, 60, (8, 8))
        forbidden[0, 3] = forbidden[2, 5] = 99999
        for distances in FIVE[:3, :3], FIVE[:4, :4], np.ones((6, 6)), forbidden + forbidden.T:
            np.savetxt(self.folder / "distances", distances * (1 - np.eye(len(distances))))
            found = self.solved("tsp", "distances")
            self.assertEqual(found["best"]["length"], shortest(distances))
            self.assertGreaterEqual(found["valid"], 95)

    def test_one_heavy_edge_does_not_drown_the_others(self):
        edges = np.triu(np.random.default_rng(7).random((16, 16)) < 0.4, 1) * 1
        edges[0, 1] = 10000
        np.savetxt(self.folder / "graph", edges + edges.T)
        cuts = ((all_bits(16) @ (edges + edges.T)) * (1 - all_bits(16))).sum(axis=1)
        self.assertEqual(self.solved("maxcut", "graph")["best"]["cut"], cuts.max())

    def test_fields_are_refused_for_spins_that_have_no_order(self):
        self.put("named", "c b 1\nb a 1\na d 1\nd c 1\na c 1\n")
        self.assertIn("NAME NAME h",
                      self.hopspice("make", "ising", "named", "--fields", "1,0,0,0", status=2).stderr)

    def test_one_way_streets_are_followed(self):
        distances = np.random.default_rng(4).integers(1, 30, (7, 7)) * (1 - np.eye(7))
        np.savetxt(self.folder / "streets", distances)
        self.assertEqual(self.solved("tsp", "streets")["best"]["length"], shortest(distances))

    def test_each_layout_of_distances_gives_the_same(self):
        upper, lower = np.triu_indices, np.tril_indices
        for layout, numbers in [("FULL_MATRIX", FIVE.ravel()), ("UPPER_ROW", FIVE[upper(5, 1)]),
                                ("LOWER_ROW", FIVE[lower(5, -1)]), ("UPPER_DIAG_ROW", FIVE[upper(5)]),
                                ("LOWER_DIAG_ROW", FIVE[lower(5)]), ("UPPER_COL", FIVE[lower(5, -1)]),
                                ("LOWER_DIAG_COL", FIVE[upper(5)])]:
            text = ("NAME: five\nTYPE : TSP (ours)\nDIMENSION:5\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
                    f"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n"
                    f"{' '.join(map(str, numbers[:4]))}\n {' '.join(map(str, numbers[4:]))}\n")
            np.testing.assert_equal(self.distances(text), FIVE, layout)
        for matrix in FIVE, np.triu(FIVE), FIVE + 999 * np.eye(5):
            np.testing.assert_equal(self.distances("".join(",".join(map(str, row)) + "\n" for row in matrix)),
                                    FIVE)

    def test_coordinates_follow_their_metric(self):
        """On the equator 30 minutes are 55.66 km, and TSPLIB adds up to 1."""
        for metric, second, expected in [("EUC_2D", "1 1", 1), ("CEIL_2D", "1 1", 2), ("ATT", "30 40", 16),
                                         ("MAN_2D", "2 -3", 5), ("MAX_2D", "2 -3", 3),
                                         ("GEO", "0 -0.30", 56)]:
            text = f"DIMENSION: 3\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n3 9 9\n1 0 0\n2 {second}"
            self.assertEqual(self.distances(text)[0, 1], expected, metric)
        for text in ("0 0\n3 4\n3 0\n", "city,x,y\nA,0,0\nB,3,4\nC,3,0\n", "1 0 0\n2 3 4\n3 3 0\n",
                     "0 5 3\n5 0 4\n3 4 0\n"):
            np.testing.assert_equal(self.distances(text), [[0, 5, 3], [5, 0, 4], [3, 4, 0]], text)

    def test_a_damaged_file_is_refused_with_its_place(self):
        head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n"
        for text, words in [(head + "2 1 1\nEOF\n", "cities:6: the section ends too early"),
                            (head + "1 1 1\n", "cities:5: 1 is not the number of another"),
                            (head + "2 1 1\n3 2 2\n4 5 5\n", "cities:7: there are more numbers"),
                            (head + "2 1 x\n", "cities:5: 'x' is no number"),
                            (head.replace("EUC_2D", "XRAY1"), "cities:2: 'XRAY1' is not read"),
                            (head.replace(": 3", ": 101"), "cities:1: there are 101 cities"),
                            ("TYPE: CVRP\n" + head, "cities:1: 'CVRP' is not read"),
                            ("1 1\n1 1\n1 1\n", "all cities are in one place"),
                            ("0 1 2 3\n1 0 -1 3\n2 1 0 3\n3 3 3 0\n", "from city 2 to 3 is -1"),
                            ("x,y\n1,n/a\n1,2\n3,4\n5,5\n", "n/a")]:
            self.put("cities", text)
            self.assertIn(words, self.hopspice("make", "tsp", "cities", status=2).stderr)


unittest.main()
