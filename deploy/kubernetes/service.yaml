apiVersion: v1
kind: Service
metadata:
  name: applyxslt
spec:
  selector: { app: applyxslt }
  ports:
    - { name: http, port: 80, targetPort: http }
