"""Seeded dynamic circuits, each around one of Qiskit's constructs."""

import random

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import Duration, IfElseOp, Parameter, annotation
from qiskit.circuit.classical import expr, types

QUBITS = 3
INPUTS = ({"flag": 0, "number": 1, "theta": 2.1}, {"flag": 1, "number": 2, "theta": -1.0})
OPERATORS = [operator.name.lower() for kind in (expr.Unary, expr.Binary) for operator in kind.Op]
TWO_BITS = types.Uint(2)


class Twirl(annotation.Annotation):
    namespace = "twirl"


class Drawing:
    """Gates, a measurement of two qubits into `c`, the construct, more gates, and a measurement of all."""

    def __init__(self, construct, seed):
        self.draw = random.Random(f"{construct}{seed}")
        self.c, results = ClassicalRegister(2, "c"), ClassicalRegister(QUBITS, "results")
        self.circuit = QuantumCircuit(QuantumRegister(QUBITS, "data"), self.c, results, name="drawn")
        for qubit in range(QUBITS):
            self.circuit.ry(self.draw.uniform(1, 2), qubit)
            self.circuit.cx(qubit, (qubit + 1) % QUBITS)  # a triangle, which needs a swap on a line
        self.circuit.measure(self.draw.sample(range(QUBITS), 2), self.c)
        if construct in OPERATORS:
            self.branch(self.expression(construct))
        else:
            getattr(self, construct)()
        self.gates()
        self.circuit.measure(range(QUBITS), results)

    def qubit(self):
        return self.draw.randrange(QUBITS)

    def bit(self):
        return self.draw.choice(list(self.c))

    def gates(self):
        self.circuit.rx(self.draw.uniform(0.5, 2.5), self.qubit())
        for name in self.draw.sample(["cx", "cz", "swap", "h", "s", "reset"], self.draw.randrange(3)):
            getattr(self.circuit, name)(*self.draw.sample(range(QUBITS), 1 + (name in ("cx", "cz", "swap"))))

    def branch(self, test):
        with self.circuit.if_test(test) as otherwise:
            self.gates()
        if self.draw.random() < 0.6:
            with otherwise:
                self.gates()

    def expression(self, name):
        """A test that has this operator at or near its top."""
        operator, number = getattr(expr, name), expr.lift(self.draw.randrange(1, 4), TWO_BITS)
        if name == "logic_not":
            return operator(self.draw.choice([self.c, self.bit()]))
        if name.startswith("logic"):
            return operator(self.c[0], self.draw.choice([self.c[1], expr.logic_not(self.c[1])]))
        if name == "negate":
            return expr.less(operator(expr.cast(self.c, types.Float())), -1.5)
        if name in ("bit_and", "bit_or", "bit_xor") and self.draw.random() < 0.5:
            return operator(*self.c)
        if name == "bit_not":
            return self.draw.choice([operator(self.bit()), expr.equal(operator(self.c), number)])
        result = operator(self.c, 1 if name.startswith("shift") else number)
        return result if result.type.kind is types.Bool else expr.equal(result, self.draw.randrange(3))

    def index(self):
        self.branch(expr.index(self.c, self.draw.choice([0, 1, expr.cast(self.c[0], types.Uint(1))])))

    def cast(self):
        width = types.Uint(self.draw.choice([1, 3]))
        self.branch(
            self.draw.choice([expr.cast(self.c, types.Bool()), expr.equal(expr.cast(self.c, width), 1)])
        )

    def constant_test(self):
        self.branch(expr.lift(self.draw.random() < 0.5))

    def if_else(self):
        self.branch((self.bit(), self.draw.randrange(2)))
        self.branch((self.c, self.draw.randrange(4)))

    def nested_if(self):
        with self.circuit.if_test((self.c[0], 1)):
            self.branch((self.c[1], 0))
            self.gates()

    def if_with_own_bits(self):
        body = QuantumCircuit(2, 1)
        body.cx(0, 1)
        body.measure(1, 0)
        self.circuit.append(IfElseOp((self.c[0], 1), body), self.draw.sample(range(QUBITS), 2), [self.c[1]])
        self.branch((self.c[1], 1))

    def repeated_reset(self):
        qubit = self.qubit()
        for _ in range(2):
            with self.circuit.if_test((self.c[0], 1)):
                self.circuit.ry(2, qubit)
                self.circuit.measure(qubit, self.c[0])

    def if_that_retests(self):
        with self.circuit.if_test((self.c[0], 1)) as otherwise:
            self.circuit.measure(self.qubit(), self.c[0])
            self.gates()
        with otherwise:
            self.gates()

    def switch(self, target, *cases, measures=False):
        with self.circuit.switch(target) as case:
            for values in cases:
                with case(*(values or [case.DEFAULT])):
                    self.gates()
                    if measures:
                        self.circuit.measure(self.qubit(), self.bit())

    def switch_case(self):
        self.switch(self.c, *([value] for value in self.draw.sample(range(4), 3)))
        self.switch(self.bit(), [True], [])

    def switch_of_several_values(self):
        self.switch(self.c, [0, 3], [1], [])

    def switch_on_a_narrowed_value(self):
        self.switch(expr.cast(self.c, types.Uint(1)), [0], [1])

    def switch_that_retests(self):
        self.switch(self.c, [0], [1], [2], [3], measures=True)

    def for_loop(self):
        with self.circuit.for_loop(self.draw.choice([range(1, 3), (3, 1)])) as turn:
            self.circuit.ry(turn * 0.7, self.qubit())
            self.branch((self.bit(), 1))

    def for_loop_with_a_variable(self):
        with self.circuit.for_loop(range(2), expr.Var.new("turn", TWO_BITS)) as turn:
            self.branch(expr.equal(turn, self.c))

    def while_loop(self):
        with self.circuit.while_loop((self.c[0], 1)):
            self.gates()
            self.circuit.reset(0)
            self.circuit.measure(0, self.c[0])

    def jump(self, name):
        with self.circuit.for_loop(range(2)):
            self.circuit.measure(self.qubit(), self.c[0])
            with self.circuit.if_test((self.c[0], 1)):
                getattr(self.circuit, name)()
            self.circuit.ry(1, self.qubit())

    def break_loop(self):
        self.jump("break_loop")

    def continue_loop(self):
        self.jump("continue_loop")

    def box(self, *annotations, **length):
        with self.circuit.box(annotations, **length):
            self.gates()

    def timed_box(self):
        self.box(duration=80_000, unit="dt")

    def annotated_box(self):
        self.box(Twirl())

    def store(self):
        target, value = self.draw.choice([(self.c[0], False), (self.c, 2), (expr.index(self.c, 1), True)])
        self.circuit.store(target, value)
        self.branch((self.c, 2))

    def copied_bit(self):
        self.circuit.store(self.c[1], self.c[0])
        self.circuit.measure(self.qubit(), self.c[0])

    def store_in_a_branch(self):
        with self.circuit.if_test((self.c[0], 1)):
            self.circuit.store(self.c[1], expr.logic_not(self.c[1]))

    def store_in_an_instruction(self):
        inner = QuantumCircuit(1, 2)
        inner.h(0)
        inner.store(inner.clbits[0], inner.clbits[1])
        wrapped = QuantumCircuit(1, 2, name="wrapped").to_instruction()
        wrapped.definition = inner
        self.circuit.append(wrapped, [self.qubit()], self.c)

    def local_variable(self):
        earlier = self.circuit.add_var("earlier", expr.lift(self.c[0]))
        self.circuit.measure(self.qubit(), self.c[0])
        self.branch(earlier)

    def input_variable(self):
        self.branch(self.circuit.add_input("flag", types.Bool()))

    def input_and_bits(self):
        self.branch(expr.equal(self.circuit.add_input("number", TWO_BITS), self.c))

    def parameter(self):
        self.circuit.rx(Parameter("theta"), self.qubit())

    def stretch(self):
        self.circuit.delay(expr.add(self.circuit.add_stretch("gap"), Duration.dt(160)), self.qubit())

    def delay(self):
        self.circuit.delay(160, self.qubit())
        self.circuit.barrier(0, 2)


EXACT = (
    "if_else", "nested_if", "if_with_own_bits", "repeated_reset", "switch_case", "for_loop", "delay", "equal",
    "not_equal", "logic_not", "logic_and", "logic_or",
)  # fmt: skip
"""What the compiler routes and an export holds."""
OTHERS = (
    "index", "cast", "constant_test", "if_that_retests", "switch_of_several_values", "switch_that_retests",
    "switch_on_a_narrowed_value", "for_loop_with_a_variable", "while_loop", "break_loop", "continue_loop",
    "box", "timed_box", "annotated_box", "store", "copied_bit", "store_in_a_branch", "local_variable",
    "store_in_an_instruction", "input_variable", "input_and_bits", "parameter", "stretch",
)  # fmt: skip
CONSTRUCTS = list(dict.fromkeys([*EXACT, *OPERATORS, *OTHERS]))
