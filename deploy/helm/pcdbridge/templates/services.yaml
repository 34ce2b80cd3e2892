{{- range $group := include "pcdbridge.groups" . | fromJsonArray }}
{{- $scope := list $ $group }}
---
# Gives each pod a name for its status page and metrics, inside the cluster only.
apiVersion: v1
kind: Service
metadata:
  name: {{ $group.fullName }}
  labels: {{- include "pcdbridge.labels" $scope | nindent 4 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{- include "pcdbridge.selector" $scope | nindent 4 }}
  ports:
    - { name: web, port: 8080, targetPort: web }
{{- range $group.members }}
---
# An OPC UA client chooses between the servers of a pair itself, so no address leads to both.
apiVersion: v1
kind: Service
metadata:
  name: {{ .name }}
  labels: {{- include "pcdbridge.labels" $scope | nindent 4 }}
  {{- with .serviceAnnotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ $group.serviceType }}
  # A server that has lost etcd is not ready, and must still be able to say so.
  publishNotReadyAddresses: true
  {{- if eq $group.serviceType "LoadBalancer" }}
  # Keeps the client's address, which the audit log and the limits per address need.
  externalTrafficPolicy: Local
  {{- end }}
  selector: {{- include "pcdbridge.selector" $scope | nindent 4 }}
    statefulset.kubernetes.io/pod-name: {{ .name }}
  ports:
    - name: opcua
      port: 4840
      targetPort: opcua
      {{- with .nodePort }}
      nodePort: {{ int . }}
      {{- end }}
{{- end }}
{{- end }}
