"""The search for a grouping (`optimize`), and for the fewest cables within every limit (`finding`).

`search` takes `requirements` through four stages, and each reads what it must know of a limit from `limits`:

1. Propose wirings: `proposals`, `local_search`, and on a small chip `exhaustive`.
2. Price them: `pricing`, which gives `trials`, each with a `cost` for every circuit.
3. Keep the front: `front`.
4. Explain: `relaxation`, `explaining` and `wording`, which give `advice`.
"""
