"""Where a browser finds our routes. Each is relative to any page, so that it holds under a prefix too."""

from plotly.offline import get_plotlyjs_version

PLOTLY = f"static/js/plotly-{get_plotlyjs_version()}.min.js"
SOCKET = "mxcore/socket/{token}"
DOWNLOAD = "mxcore/download/{token}/{key}"
