"""What a wiring costs besides time: cables, leakage, heat, coherence and the bill."""
