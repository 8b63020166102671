"""The pool's schedulers by name. Imports nothing, so that `--help` can list them."""

POOL_SCHEDULERS = {
    "static": "Shan's: a layer of gates finishes before the next is admitted.",
    "dynamic": "Shan's: a gate joins the queue as soon as its own predecessors are done.",
    "best": "Critical path first, then improved. Never deeper than the other two.",
}
