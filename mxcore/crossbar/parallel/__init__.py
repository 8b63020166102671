"""The `parallel` strategy: optimise, place, route, then pack the blocks into cycles."""
