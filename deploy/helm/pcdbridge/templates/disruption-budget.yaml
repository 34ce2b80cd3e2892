{{- range $group := include "pcdbridge.groups" . | fromJsonArray }}
{{- if $group.pair }}
{{- $scope := list $ $group }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ $group.fullName }}
  labels: {{- include "pcdbridge.labels" $scope | nindent 4 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {{- include "pcdbridge.selector" $scope | nindent 6 }}
{{- end }}
{{- end }}
