FROM python:3.11-slim

ENV MXCORE_PUBLIC=1 \
    MXCORE_CACHE_DIR=/var/cache/mxcore \
    NUMBA_CACHE_DIR=/var/cache/mxcore/kernels \
    NUMBA_CPU_NAME=generic \
    MALLOC_ARENA_MAX=2 \
    STREAMLIT_SERVER_HEADLESS=true \
    STREAMLIT_SERVER_PORT=8501 \
    PATH=/opt/mxcore/bin:$PATH

COPY . /opt/mxcore-source
RUN python -m venv /opt/mxcore \
    && pip install --quiet --no-cache-dir "/opt/mxcore-source[dask]" \
    && rm -rf /opt/mxcore-source \
    && install -d -o 10001 -g 10001 /var/cache/mxcore

USER 10001:10001
ENV HOME=/var/cache/mxcore
WORKDIR /var/cache/mxcore
# NUMBA_CPU_NAME above makes these kernels valid on whichever processor runs the image.
RUN python -m mxcore.ui.warmup

EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-m", "mxcore.cli.health"]
CMD ["mxcore", "app", "--host", "0.0.0.0"]
