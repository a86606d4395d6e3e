# Only the portal is reached from outside.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: behind-the-front-door
spec:
  podSelector:
    matchExpressions:
      - { key: app, operator: In, values: [registry, acquisition, calculation, certification, scheduling] }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - { key: app, operator: In, values: [portal, registry, acquisition, calculation, certification, scheduling] }
      ports:
        - port: 5081
