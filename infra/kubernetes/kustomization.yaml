# PostgreSQL and RabbitMQ are the cluster's own. docs/operations.md lists the three secrets to make first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: calibration
images:
  - name: calibration
    newName: registry.example/calibration
    newTag: 1.0.0
resources:
  - settings.yaml
  - network.yaml
  - portal.yaml
  - services.yaml
