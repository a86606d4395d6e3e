# The distributed layout on one machine. docs/operations.md says how to make the two passwords and start it.
name: calibration

x-settings: &settings
  # Plain text stays on the project's own network, and the portal's ports are published on loopback only.
  CALIB_LISTEN: 0.0.0.0
  CALIB_ALLOW_PLAINTEXT: "true"
  CALIB_PUBLIC_URL: http://127.0.0.1:5080
  CALIB_PEER_REGISTRY: http://registry:5081
  CALIB_PEER_ACQUISITION: http://acquisition:5081
  CALIB_PEER_CALCULATION: http://calculation:5081
  CALIB_PEER_CERTIFICATION: http://certification:5081
  CALIB_PEER_SCHEDULING: http://scheduling:5081

x-service: &service
  image: calibration
  pull_policy: never
  restart: unless-stopped
  stop_grace_period: 45s
  volumes:
    - keys:/var/lib/calibration
  environment:
    <<: *settings
    CALIB_DATABASE: Host=postgres;Database=calibration;Username=calibration;Password=${POSTGRES_PASSWORD:?}
    CALIB_BROKER: amqp://calibration:${RABBITMQ_PASSWORD:?}@rabbitmq:5672/

services:
  portal:
    <<: *service
    build:
      context: ..
      dockerfile: infra/Dockerfile
    command: [serve, portal]
    environment: *settings
    ports:
      - 127.0.0.1:5080:5080
      - 127.0.0.1:5081:5081

  registry:
    <<: *service
    command: [serve, registry]

  acquisition:
    <<: *service
    command: [serve, acquisition]

  calculation:
    <<: *service
    command: [serve, calculation]

  certification:
    <<: *service
    command: [serve, certification]

  scheduling:
    <<: *service
    command: [serve, scheduling]

  postgres:
    image: postgres:16
    restart: unless-stopped
    command: [-c, max_connections=500, -c, jit=off]
    environment:
      POSTGRES_USER: calibration
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes:
      - postgres:/var/lib/postgresql/data

  rabbitmq:
    image: rabbitmq:4
    restart: unless-stopped
    # RabbitMQ files its data under its host's name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: calibration
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?}
    volumes:
      - rabbitmq:/var/lib/rabbitmq

volumes:
  keys:
  postgres:
  rabbitmq:
