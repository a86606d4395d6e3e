apiVersion: apps/v1
kind: Deployment
metadata:
  name: portal
spec:
  replicas: 2
  selector:
    matchLabels: { app: portal }
  template:
    metadata:
      labels: { app: portal }
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, fsGroup: 1654 }
      containers:
        - name: portal
          image: calibration
          args: [serve, portal]
          envFrom:
            - configMapRef: { name: calibration }
          env:
            - { name: CALIB_TLS_CERTIFICATE, value: /etc/calibration/tls/tls.crt }
            - { name: CALIB_TLS_KEY, value: /etc/calibration/tls/tls.key }
          ports:
            - { name: http, containerPort: 5080 }
            - { name: grpc, containerPort: 5081 }
          livenessProbe:
            httpGet: { path: /health/live, port: http, scheme: HTTPS }
            initialDelaySeconds: 15
          readinessProbe:
            httpGet: { path: /health/ready, port: http, scheme: HTTPS }
          resources:
            requests: { cpu: 250m, memory: 256Mi }
            limits: { memory: 1Gi }
          securityContext: { allowPrivilegeEscalation: false }
          volumeMounts:
            - { name: keys, mountPath: /etc/calibration/keys, readOnly: true }
            - { name: tls, mountPath: /etc/calibration/tls, readOnly: true }
      volumes:
        - name: keys
          secret: { secretName: calibration-keys }
        - name: tls
          secret: { secretName: calibration-tls }
---
apiVersion: v1
kind: Service
metadata:
  name: portal
spec:
  type: LoadBalancer
  # The rate limit needs the caller's address, and an open page must come back to the same replica.
  externalTrafficPolicy: Local
  sessionAffinity: ClientIP
  selector: { app: portal }
  ports:
    - { name: http, port: 443, targetPort: http }
    - { name: grpc, port: 5081, targetPort: grpc }
