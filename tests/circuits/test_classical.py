"""Classical OpenQASM 3: cases worked from the language's rules, and random programs run two ways."""

import itertools
import random
from math import pi

import pytest
from qiskit.quantum_info import Operator

from mxcore.circuits.table import Condition
from tests.circuits.support import QASM3, compiled, has_note, listing, loaded, operations

ANGLES = "angle[4] a = 7 * (pi / 8); angle[4] b = pi / 8; angle[4] c = 5 * (pi / 4); uint[4] two = 2;"
GRID_3X3 = "array[int, 3, 3] a = {{0, 1, 2}, {3, 4, 5}, {6, 7, 8}};"


@pytest.mark.parametrize(
    ("program", "expression", "value"),
    [
        ("", "-7 % 3", -1),
        ("", "mod(7, -3) + mod(-7.5, 2)", -0.5),
        ("", "-7 / 3", -2),
        ("", "floor(1.5) / 2 + ceiling(0.5) / 4", 0.75),
        ("def f(int n) -> float { return n; }", "f(1) / 2", 0.5),
        ("def f(float x) -> uint[2] { return x; }", "f(7.9)", 3),
        ("float s = 0; for float v in {1, 3} { s += v / 2; }", "s", 2),
        ("float f; f += 1;", "f / 2", 0.5),
        ("float[32] f = 16777217;", "f", 16777216),
        ("uint[4] a = 1;", "~a", 14),
        ("uint[4] a = 9;", "(a << 1) + 100 * (a + a)", 202),
        ("uint[4] a = 15;", "a + 1", 16),
        ("uint[6] b = 37;", "rotl(b, 3) + 100 * popcount(b)", 344),
        ("int[4] a = 7; a += 1;", "a", -8),
        ("int[4] a = -8;", "(a >> 1) + 10 * popcount(a)", 6),
        ('bit[4] b = "1111";', "int[4](b)", -1),
        ('bit[8] a = "10001111";', "a << 1", 0b00011110),
        ('bit[8] a = "10001111";', "rotr(a, 2) ^ ~a", 0b11100011 ^ 0b01110000),
        ('bit[2] a = "10";', "~a[0]", 1),
        ('int[32] n = 15; n[4:7] = "1010";', "n", 0xAF),
        ("int n = -1; n[0] = 0;", "n", -2),
        (ANGLES, "a + b", pi),
        (ANGLES, "b - a", 5 * pi / 4),
        (ANGLES, "a / two", 3 * pi / 8),
        (ANGLES, "two * c", pi / 2),
        (ANGLES, "c / b", 10),
        (ANGLES, "-b", 15 * pi / 8),
        (ANGLES, "c << 1", pi / 2),
        (ANGLES + "a[3] = 1;", "a == -pi / 8", 1),
        ("angle[2] a = 1;", "a", pi / 2),
        ("angle a = 3 * pi / 2;", "a + a", pi),
        (GRID_3X3 + "int s = 0; for int i in a[0:2, 1] { s = 10 * s + i; }", "s", 147),
        (GRID_3X3 + "a[0:1, 2] = a[2, 0:1];", "10 * a[0, 2] + a[1][2]", 67),
        (GRID_3X3 + "a[{1, 0}] = a[0:1];", "10 * a[0, 0] + a[1, 1]", 31),
        (GRID_3X3 + "array[int, 3] b = a[0]; b[0] = 9;", "a[0, 0]", 0),
        (GRID_3X3 + "def f(mutable array[int, #dim = 1] r) { r[1] = 9; } f(a[0:2, 0]);", "a[1, 0]", 9),
        ('bit[2] a = "01"; def f(bit[2] b) { b[1] = 1; } f(a); bit[2] c = a; c[0] = 0;', "a", 1),
        ('bit[2] a = "00"; bit b = 0; let c = a[1] ++ b; c = "11"; a[0] = c[1];', "a + 10 * b", 13),
        ('bit[2] a = "00"; let c = a[1:1]; a = "10";', "c", 1),
        ("int n = 0; def f() -> bool { n += 1; return true; } bool b = true || f(); b = b && f();", "n", 1),
    ],
)
def test_values(program, expression, value):
    (op,) = operations(f"{QASM3}qubit q; {program} float result = {expression}; rx(result) q;")
    assert op.params == pytest.approx((value,))


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        (
            "def flip(int i, qubit[8] r) { x r[i]; } int n = 5; flip(n / 2 * 2, q); flip(5 / 2 * 2, q);",
            "x 4; x 4",
        ),
        ("array[int, 2] a = {1, 1}; for int i in [0:2] { if (i < 2 && a[i] == 1) x q[i]; }", "x 0; x 1"),
        ("def stop() { end; } x q[0]; stop(); x q[1];", "x 0"),
        ("gphase(0.4) q[1]; gate g a { gphase(1) a; h a; } g q[2]; ctrl @ gphase(1) q[3], q[4];", "h 2; p 3"),
        ("input float t; if (t > 1.0) x q[0]; else h q[0];", "x 0; h 0"),
        ("input angle[8] t; float u = 2 * t; if (bool(u)) x q[0]; else h q[0];", "x 0; h 0"),
        ("input float t; switch (int(t)) { case 5 { x q[0]; } default { h q[0]; } }", "x 0; h 0"),
        ("gate g(t) a { if (t > 1) x a; else h a; } g(unbound) q[0];", "x 0; h 0"),
    ],
)
def test_statements(program, expected):
    assert listing(f"{QASM3}qubit[8] q; {program}") == expected


def test_in_an_angle_integer_variables_divide_as_integers_and_written_numbers_do_not():
    text = QASM3 + "qubit q; int n = 5; rx(n / 2) q; rx(5 / 2) q; rx(n * pi / 2) q;"
    assert [op.params[0] for op in operations(text)] == pytest.approx([2, 2.5, 2.5 * pi])
    assert has_note(loaded(text), "dropped its remainder") and has_note(loaded(text), "was not rounded")


@pytest.mark.parametrize(
    "text",
    [
        "input float t; qubit q; if (t > 1) x q; else x q;",
        "input int n; qubit q; x q; if (n == 1) x q;",
        "CX sweep[0] 0\nX 0",
    ],
)
def test_gates_that_depend_on_an_input_do_not_cancel_with_others(text):
    assert [op.name for op in compiled(text).table] == ["rx", "rx"]


def test_a_gate_reads_a_variable_as_it_is_at_the_call():
    text = "qubit q; float t = 1; gate g a { rx(t) a; } g q; t = 2; g q;"
    assert [op.params for op in operations(text)] == [(1,), (2,)]


@pytest.mark.parametrize("angle", ["floor(t)", "int(t)", "sqrt(t - 1)", "a[0] - a[1]"])
def test_no_function_of_an_input_makes_a_gate_vanish(angle):
    declared = "input float t; input array[float, 2] a; qubit q;"
    for call in (f"rx({angle}) q;", f"gate g(t) p {{ rx({angle}) p; }} g(t) q;"):
        assert compiled(declared + call).table.names == ("rx",)


@pytest.mark.parametrize(
    "call", ["ctrl @ {} q[1], q[0], q[2]", "inv @ {} q[2], q[0]", "pow(0.5) @ {} q[0], q[1]"]
)
def test_a_gate_with_a_loop_takes_modifiers_as_if_it_were_written_out(call):
    gates = (
        "gate looped(t) a, b { for int i in [1:2] { rx(i * t) a; cx a, b; } gphase(t); }"
        "gate flat(t) a, b { rx(t) a; cx a, b; rx(2 * t) a; cx a, b; gphase(t); } qubit[3] q;"
    )
    looped, flat = (loaded(f"{gates} {call.format(name)};").circuit for name in ("looped(0.3)", "flat(0.3)"))
    assert Operator(looped).equiv(flat)


@pytest.mark.parametrize(
    ("program", "measured"),
    [
        ("bit m; bit[2] log; for int i in [0:1] { m = measure q[i]; log[i] = m; } if (log[0]) x q[3];", {0}),
        ('bit[2] c = "00"; let low = c[0:0]; low[0] = measure q[0]; if (c[0]) x q[3];', {0}),
        ("bit[1] a; bit[1] b; let c = a ++ b; c = measure q[0:1]; if (b[0]) x q[3];", {1}),
        ("bit a = measure q[0]; bit b = a; a = measure q[1]; if (a != b) x q[3];", {0, 1}),
        ("bit a = measure q[0]; int n = 0; if (a) n = 1; a = measure q[1]; if (n == 1) x q[3];", {0}),
        (
            "bit a = measure q[0]; bit b = measure q[1]; bit c = a; if (b) c = measure q[2]; if (c) x q[3];",
            {0, 1, 2},
        ),
        ("bit[3] c = measure q[0:2]; if ((c & 5) == 4) x q[3];", {0, 2}),
        ("bit[2] c = measure q[0:1]; int n = c; if ((n << 2) > 4) x q[3];", {0, 1}),
        ("def f(qubit a) -> bit { x a; return 1; } bit c = measure q[1]; bool b = c && f(q[3]);", {1}),
    ],
)
def test_a_gate_waits_for_the_measurements_whose_outcomes_reach_it(program, measured):
    *earlier, last = operations(f"qubit[4] q; {program}")
    writer = {op.clbits[0]: op.qubits[0] for op in earlier if op.name == "measure"}
    assert (last.name, {writer[clbit] for clbit in last.clbits}) == ("x", measured)


class Machine:
    """Writes a random program and runs it, on lists of 0s and 1s with the lowest first.

    It shares no code with the interpreter, and knows each measurement's outcome as it happens.
    """

    WIDTH = 4

    def __init__(self, seed, kind, outcomes=()):
        self.draw, self.kind, self.outcomes = random.Random(seed), kind, list(outcomes)
        self.cells = {name: [[self.draw.randint(0, 1)] for _ in range(self.WIDTH)] for name in "abc"}
        self.lines = [f'{kind}[4] {name} = {kind}[4]("{self.digits(name)}");' for name in self.cells]
        self.fired = []
        if kind == "bit":
            self.lines.append("let d = a[2:3] ++ b[{3, 0}];")
            self.cells["d"] = [*self.cells["a"][2:], self.cells["b"][3], self.cells["b"][0]]

    def digits(self, name):
        return "".join(str(bit) for (bit,) in reversed(self.cells[name]))

    def number(self, bits):
        return sum(bit * 2**i for i, bit in enumerate(bits)) - (16 * bits[3] if self.kind == "int" else 0)

    def expression(self, depth):
        if not depth:
            name = self.draw.choice(list(self.cells))
            return name, [bit for (bit,) in self.cells[name]]
        (a, x), (b, y), n = (
            self.expression(depth - 1),
            self.expression(self.draw.randrange(depth)),
            self.draw.randrange(4),
        )
        options = [
            (f"(~{a})", [1 - bit for bit in x]),
            (f"({a} & {b})", [min(pair) for pair in zip(x, y, strict=True)]),
            (f"({a} | {b})", [max(pair) for pair in zip(x, y, strict=True)]),
            (f"({a} ^ {b})", [sum(pair) % 2 for pair in zip(x, y, strict=True)]),
            (f"({a} << {n})", [0] * n + x[: 4 - n]),
            (f"({a} >> {n})", x[n:] + [x[3] if self.kind == "int" else 0] * n),
            (f"rotr({a}, {n})", x[n:] + x[:n]),
            (f"rotl({a}, {n})", x[4 - n :] + x[: 4 - n]),
        ]
        i, j = self.number(x), self.number(y)
        numbers = {} if self.kind == "bit" else {f"({a} + {b})": i + j, f"({a} - {b})": i - j, f"(-{a})": -i}
        if self.kind == "angle":
            numbers |= {f"({a} * {n})": i * n, f"({a} / {n + 1})": i // (n + 1)}
        elif self.kind != "bit":
            numbers |= {f"({a} * {b})": i * j}
            numbers |= {f"({a} / {b})": int(i / j), f"({a} % {b})": i - j * int(i / j)} if j else {}
        options += [(text, [value // 2**k % 2 for k in range(4)]) for text, value in numbers.items()]
        return self.draw.choice(options)

    def assign(self):
        name, (text, bits) = self.draw.choice(list(self.cells)), self.expression(self.draw.randrange(3))
        first, last = sorted(self.draw.choices(range(4), k=2))
        if self.draw.random() < 0.5:
            first, last = 0, 3
            self.lines.append(f"{name} = {text};")
        else:
            self.lines.append(f"{name}[{first}:{last}] = bit[4]({text})[0:{last - first}];")
        for cell, bit in zip(self.cells[name][first : last + 1], bits, strict=False):
            cell[0] = bit

    def measure(self, qubit):
        name, position = self.draw.choice(list(self.cells)), self.draw.randrange(2, 4)
        self.lines.append(f"{name}[{position}] = measure q[{qubit}];")
        self.cells[name][position][0] = self.outcomes[qubit]

    def show(self):
        """One x for each bit that is 1, on a qubit of its own."""
        for index, (name, position) in enumerate(itertools.product("abc", range(4)), 4):
            self.lines.append(f"if ({name}[{position}]) x q[{index}];")
            self.fired += [index] * self.cells[name][position][0]

    def text(self):
        return "qubit[17] q;\n" + "\n".join(self.lines)


@pytest.mark.parametrize("kind", ["bit", "uint", "int", "angle"])
def test_random_programs_agree_with_a_simple_evaluator(kind):
    for seed in range(40):
        machine = Machine(seed, kind)
        for _ in range(6):
            machine.assign()
        machine.show()
        (a, x), (b, y) = machine.expression(1), machine.expression(1)
        machine.lines.append(f"if ({a} < {b}) x q[16];")
        machine.fired += [16] * (machine.number(x) < machine.number(y))
        assert [op.qubits[0] for op in operations(machine.text())] == machine.fired, machine.text()


@pytest.mark.parametrize("seed", range(40))
def test_random_programs_that_measure_fire_the_right_gates_for_every_outcome(seed):
    fired = {}
    for outcomes in itertools.product((0, 1), repeat=4):
        machine = Machine(seed, "bit", outcomes)
        for qubit in range(4):
            machine.measure(qubit)
            machine.assign()
        machine.show()
        fired[outcomes] = machine.fired
    found = operations(machine.text())
    writer = {op.clbits[0]: op.qubits[0] for op in found if op.name == "measure"}
    gates = {op.qubits[0]: op.conditions or (Condition((), 0),) for op in found if op.name == "x"}
    for qubit in range(4, 16):
        (test,) = gates.get(qubit, (Condition((), 1),))
        by_bits_read = {}
        for outcomes, qubits in fired.items():
            spelled = sum(outcomes[writer[clbit]] << i for i, clbit in enumerate(test.clbits))
            assert by_bits_read.setdefault(spelled, qubit in qubits) == (qubit in qubits), machine.text()
            assert test.value is None or ((spelled == test.value) == test.equal) == (qubit in qubits)
