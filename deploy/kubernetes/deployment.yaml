apiVersion: apps/v1
kind: Deployment
metadata:
  name: applyxslt
spec:
  selector:
    matchLabels: { app: applyxslt }
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  template:
    metadata:
      labels: { app: applyxslt }
      annotations:
        prometheus.io/scrape: 'true'
        prometheus.io/port: '8080'
    spec:
      automountServiceAccountToken: false
      # The Service would otherwise set APPLYXSLT_PORT to its own address.
      enableServiceLinks: false
      # timeouts.drainDelay, then a transformation's time limit, and some to spare.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: applyxslt
          image: applyxslt
          args: [serve, --config, /etc/applyxslt/applyxslt.yaml]
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 1
            failureThreshold: 30
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 2
            timeoutSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 10
            timeoutSeconds: 5
          # The CPU limit sets the number of workers.
          resources:
            requests: { cpu: '1', memory: 512Mi }
            limits: { cpu: '2', memory: 3Gi }
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: settings, mountPath: /etc/applyxslt, readOnly: true }
            - { name: site, mountPath: /site, readOnly: true }
            # Compiled XSLT 2.0 and 3.0 stylesheets are kept here.
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: settings
          configMap: { name: applyxslt }
        - name: site
          configMap: { name: applyxslt-site, optional: true }
        - name: tmp
          emptyDir: { sizeLimit: 512Mi }
