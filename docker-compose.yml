# Both serve the example site; docs/deployment.md says how to serve your own.
#   docker compose up --build                              one server, on port 8080
#   docker compose --profile balanced up --build balancer  three behind nginx, on port 8081

x-server: &server
  build: .
  command: [serve, --config, /examples/applyxslt.yaml]
  volumes:
    - ./examples:/examples:ro
  # applyxslt sizes its workers and caches by this limit, and ends the jobs that come near it.
  mem_limit: 1g
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: [no-new-privileges:true]
  # Longer than a transformation may take, so that a stop can drain.
  stop_grace_period: 45s
  restart: unless-stopped

services:
  applyxslt:
    <<: *server
    ports: ['127.0.0.1:8080:8080']

  replica:
    <<: *server
    profiles: [balanced]
    environment:
      # Replicas publish no port, so a request from a private address is the balancer's.
      APPLYXSLT_TRUST_PROXY: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16
      APPLYXSLT_CACHE_CONTROL: max-age=10
    deploy:
      replicas: 3

  balancer:
    image: nginx:stable-alpine
    profiles: [balanced]
    entrypoint: [nginx, -e, stderr, -p, /tmp, -c, /etc/nginx/nginx.conf]
    user: nginx
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/nginx.conf:ro
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    ports: ['127.0.0.1:8081:8080']
    depends_on:
      replica:
        condition: service_healthy
    restart: unless-stopped
