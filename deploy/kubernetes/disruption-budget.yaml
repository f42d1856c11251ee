apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: applyxslt
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: applyxslt }
