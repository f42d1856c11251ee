apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - autoscaler.yaml
  - disruption-budget.yaml
images:
  # Set newName and newTag to where you pushed the image.
  - name: applyxslt
    newName: applyxslt
    newTag: 0.3.0
configMapGenerator:
  - name: applyxslt
    files: [applyxslt.yaml]
