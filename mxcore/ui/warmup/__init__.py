"""Pay for kernels and examples ahead of the first visitor."""
