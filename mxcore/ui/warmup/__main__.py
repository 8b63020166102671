"""`python -m mxcore.ui.warmup`, for a set-up that should leave nothing to the first start."""

from mxcore.ui.warmup.steps import warm_disk

if __name__ == "__main__":
    print("Compiling the kernels and the opening examples. This takes a few minutes.", flush=True)
    warm_disk()
