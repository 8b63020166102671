"""Circuits small enough to follow through the SpinQ strategy on paper."""

# Qubits, gates, then: gates in, depth in, gates out, cycles, shuttles, turns.
WORKED = [
    (8, "rz 0", (1, 1, 2, 2, 2, 0)),
    (8, "rx 4", (1, 1, 4, 4, 2, 7)),
    (8, "rx 0; rx 4", (2, 1, 8, 4, 4, 6)),
    (8, "rx 0; rx 1", (2, 1, 8, 8, 4, 14)),
    (8, "rx 0; rx 1; rx 4; rx 5", (4, 1, 16, 4, 8, 4)),
    (18, "rx 0; rx 1; rx 2", (3, 1, 12, 12, 6, 51)),
    (8, "sqswap 0 2", (1, 1, 3, 3, 2, 0)),
    (8, "sqswap 0 1", (1, 1, 7, 5, 6, 0)),
    (8, "sqswap 0 7", (1, 1, 11, 7, 10, 0)),
    (6, "sqswap 4 5", (1, 1, 5, 5, 4, 0)),
    (2, "cx 0 1", (7, 6, 20, 20, 14, 2)),
    (3, "h 0; cx 0 1; cx 1 2", (16, 12, 54, 50, 40, 15)),
]
SQSWAP_BODY = "gate sqswap a, b { cx b, a; h b; cu1(pi/2) a, b; h b; cx b, a; }"


def qasm(qubits, gates, sqswap=SQSWAP_BODY):
    """OpenQASM 2 for gates written like "rx 0; cx 0 1". A rotation with no angle is by π/2."""
    lines = ["OPENQASM 2.0;", 'include "qelib1.inc";', sqswap, f"qreg q[{qubits}];", "creg c[1];"]
    for name, *operands in map(str.split, filter(None, gates.split("; "))):
        angle = "(pi/2)" if name in ("rx", "ry", "rz") else ""
        lines.append(f"{name}{angle} {', '.join(f'q[{q}]' for q in operands)};")
    return "\n".join(lines) + "\n"
