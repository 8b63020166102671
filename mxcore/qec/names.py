"""The noise models and the decoders by name. Importing this costs nothing, so help texts and pickers can."""

from mxcore.qec.willow_records import MEASURED_FACTOR

NOISE_MODELS = {"stated": "Stated", "measured": "Measured"}
NOISE_HELP = (
    f"stated takes the errors as they are. measured multiplies every operation's error by {MEASURED_FACTOR}, "
    "which is a fit to Willow's records."
)
DECODERS = {"plain": "Plain", "correlated": "Correlated"}
DECODER_HELP = "plain matching, or correlated matching, which is slower and uses both kinds of check."
