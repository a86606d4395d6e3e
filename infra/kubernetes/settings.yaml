apiVersion: v1
kind: ConfigMap
metadata:
  name: calibration
data:
  CALIB_PUBLIC_URL: https://calibration.example
  CALIB_KEYS: /etc/calibration/keys
  # The services speak plain text among themselves, behind network.yaml. The portal has a certificate.
  CALIB_LISTEN: 0.0.0.0
  CALIB_ALLOW_PLAINTEXT: "true"
  CALIB_PEER_REGISTRY: http://registry:5081
  CALIB_PEER_ACQUISITION: http://acquisition:5081
  CALIB_PEER_CALCULATION: http://calculation:5081
  CALIB_PEER_CERTIFICATION: http://certification:5081
  CALIB_PEER_SCHEDULING: http://scheduling:5081
