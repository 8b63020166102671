# docker compose up                  the public demo, on port 8501
# docker compose --profile dask up   also a Dask cluster, for `mxcore sweep --dask tcp://scheduler:8786`
x-common: &common
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-dask: &dask
  <<: *common
  profiles: [dask]
  # Dask runs whatever it is sent, so it stays on a network of its own, with no published port.
  networks: [cluster]
  environment:
    MXCORE_PUBLIC: "0"
  healthcheck:
    disable: true

services:
  dashboard:
    <<: *common
    ports: ["8501:8501"]
    # Two workers start for each core, and each may take 1.5 GB.
    cpus: 2
    mem_limit: 8g
  scheduler:
    <<: *dask
    command: dask scheduler --no-dashboard
  worker:
    <<: *dask
    command: dask worker tcp://scheduler:8786 --nthreads 1 --no-dashboard
    depends_on: [scheduler]
    deploy:
      replicas: 2

networks:
  cluster:
    internal: true
