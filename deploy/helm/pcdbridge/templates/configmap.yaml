{{- range $group := include "pcdbridge.groups" . | fromJsonArray }}
{{- $scope := list $ $group }}
{{- $files := merge (include "pcdbridge.memberFiles" $scope | fromJson) (dict "group.conf" $group.config) $group.files }}
{{- if trim $.Values.config }}{{ $_ := set $files "site.conf" $.Values.config }}{{ end }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "pcdbridge.configMapName" $scope }}
  labels: {{- include "pcdbridge.labels" $scope | nindent 4 }}
data:
  {{- range $name, $text := $files }}
  {{ quote $name }}: {{ include "pcdbridge.text" $text }}
  {{- end }}
{{- end }}
