# One List, so that the five services can share what is the same for all.
apiVersion: v1
kind: List
items:
  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: registry }
    spec:
      replicas: 2
      selector: { matchLabels: { app: registry } }
      template:
        metadata: { labels: { app: registry } }
        spec: &pod
          automountServiceAccountToken: false
          terminationGracePeriodSeconds: 45
          securityContext: { runAsNonRoot: true, fsGroup: 1654 }
          volumes:
            - name: keys
              secret: { secretName: calibration-keys }
          containers:
            - &container
              name: service
              image: calibration
              args: [serve, registry]
              envFrom:
                - configMapRef: { name: calibration }
                - secretRef: { name: calibration-servers }
              ports:
                - { name: http, containerPort: 5080 }
                - { name: grpc, containerPort: 5081 }
              # A service opens its ports once it has found its servers and brought its schema up to date.
              startupProbe:
                httpGet: { path: /health/live, port: http }
                failureThreshold: 180
              livenessProbe:
                httpGet: { path: /health/live, port: http }
                timeoutSeconds: 5
              readinessProbe:
                httpGet: { path: /health/ready, port: http }
                timeoutSeconds: 5
              resources:
                requests: { cpu: 250m, memory: 256Mi }
                limits: { memory: 1Gi }
              securityContext: { allowPrivilegeEscalation: false }
              volumeMounts:
                - { name: keys, mountPath: /etc/calibration/keys, readOnly: true }
  - apiVersion: v1
    kind: Service
    metadata: { name: registry }
    spec: { selector: { app: registry }, ports: [{ name: grpc, port: 5081, targetPort: grpc }] }

  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: acquisition }
    spec:
      replicas: 2
      selector: { matchLabels: { app: acquisition } }
      template:
        metadata: { labels: { app: acquisition } }
        spec: { <<: *pod, containers: [{ <<: *container, args: [serve, acquisition] }] }
  - apiVersion: v1
    kind: Service
    metadata: { name: acquisition }
    spec: { selector: { app: acquisition }, ports: [{ name: grpc, port: 5081, targetPort: grpc }] }

  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: calculation }
    spec:
      replicas: 2
      selector: { matchLabels: { app: calculation } }
      template:
        metadata: { labels: { app: calculation } }
        spec: { <<: *pod, containers: [{ <<: *container, args: [serve, calculation] }] }
  - apiVersion: v1
    kind: Service
    metadata: { name: calculation }
    spec: { selector: { app: calculation }, ports: [{ name: grpc, port: 5081, targetPort: grpc }] }

  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: certification }
    spec:
      replicas: 2
      selector: { matchLabels: { app: certification } }
      template:
        metadata: { labels: { app: certification } }
        spec: { <<: *pod, containers: [{ <<: *container, args: [serve, certification] }] }
  - apiVersion: v1
    kind: Service
    metadata: { name: certification }
    spec: { selector: { app: certification }, ports: [{ name: grpc, port: 5081, targetPort: grpc }] }

  - apiVersion: apps/v1
    kind: Deployment
    metadata: { name: scheduling }
    spec:
      replicas: 2
      selector: { matchLabels: { app: scheduling } }
      template:
        metadata: { labels: { app: scheduling } }
        spec: { <<: *pod, containers: [{ <<: *container, args: [serve, scheduling] }] }
  - apiVersion: v1
    kind: Service
    metadata: { name: scheduling }
    spec: { selector: { app: scheduling }, ports: [{ name: grpc, port: 5081, targetPort: grpc }] }
