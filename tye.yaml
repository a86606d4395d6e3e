# The distributed layout for development. A variable without a value is taken from the shell: see docs/operations.md.
name: calibration
solution: Calibration.sln
services:
  - name: portal
    project: services/Cli/Cli.csproj
    args: serve portal
    bindings:
      - { name: http, protocol: http, port: 5080 }
      - { name: grpc, protocol: grpc, port: 5081 }

  - name: registry
    project: services/Cli/Cli.csproj
    args: serve registry
    bindings:
      - { name: http, protocol: http, port: 5082 }
      - { name: grpc, protocol: grpc, port: 5083 }
    env:
      - name: CALIB_DATABASE
      - name: CALIB_BROKER

  - name: acquisition
    project: services/Cli/Cli.csproj
    args: serve acquisition
    bindings:
      - { name: http, protocol: http, port: 5084 }
      - { name: grpc, protocol: grpc, port: 5085 }
    env:
      - name: CALIB_DATABASE
      - name: CALIB_BROKER

  - name: calculation
    project: services/Cli/Cli.csproj
    args: serve calculation
    bindings:
      - { name: http, protocol: http, port: 5086 }
      - { name: grpc, protocol: grpc, port: 5087 }
    env:
      - name: CALIB_DATABASE
      - name: CALIB_BROKER

  - name: certification
    project: services/Cli/Cli.csproj
    args: serve certification
    bindings:
      - { name: http, protocol: http, port: 5088 }
      - { name: grpc, protocol: grpc, port: 5089 }
    env:
      - name: CALIB_DATABASE
      - name: CALIB_BROKER

  - name: scheduling
    project: services/Cli/Cli.csproj
    args: serve scheduling
    bindings:
      - { name: http, protocol: http, port: 5090 }
      - { name: grpc, protocol: grpc, port: 5091 }
    env:
      - name: CALIB_DATABASE
      - name: CALIB_BROKER

  - name: postgres
    image: postgres:16
    args: -c max_connections=500
    bindings:
      - { port: 5092, containerPort: 5432 }
    env:
      - { name: POSTGRES_USER, value: calibration }
      - name: POSTGRES_PASSWORD

  - name: rabbitmq
    image: rabbitmq:4
    bindings:
      - { protocol: amqp, port: 5093, containerPort: 5672 }
    env:
      - { name: RABBITMQ_DEFAULT_USER, value: calibration }
      - name: RABBITMQ_DEFAULT_PASS
