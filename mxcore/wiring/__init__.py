"""What a wiring costs besides time: coupler lines, heat, coherence and the bill."""
