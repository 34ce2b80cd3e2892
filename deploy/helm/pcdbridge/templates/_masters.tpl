{{/*
Never two masters on a link. A StatefulSet sees to that for one pod of one name. But an upgrade can
also rename a group, move a link to another group, or turn a server into a pair, and Helm makes the
new pods before the old ones are gone.

So a pod has a label for each of its links, and the scheduler does not place it while any other pod
has one of them. Only two pods that compete for the same lease may run together.
*/}}

{{- define "pcdbridge.hash" }}{{ toJson . | sha256sum | trunc 16 }}{{ end -}}

{{/* The labels' keys. The group has one of its own, for links that the chart cannot see. */}}
{{- define "pcdbridge.linkLabels" -}}
  {{- $group := last . -}}
  {{- $keys := list (printf "pcdbridge/group-%s" (include "pcdbridge.hash" $group.fullName)) -}}
  {{- range $group.links }}{{ $keys = append $keys (printf "pcdbridge/link-%s" (include "pcdbridge.hash" .)) }}{{ end -}}
  {{- toJson $keys -}}
{{- end -}}

{{/* The same name in another etcd is another lease. */}}
{{- define "pcdbridge.lease" -}}
  {{- include "pcdbridge.hash" (list (last .).leaseName (sortAlpha (first .).Values.etcd.endpoints)) -}}
{{- end -}}

{{- define "pcdbridge.masterLabels" -}}
{{- if (last .).pair }}
pcdbridge/lease: {{ include "pcdbridge.lease" . | quote }}
{{- end }}
{{- range include "pcdbridge.linkLabels" . | fromJsonArray }}
{{ . }}: ""
{{- end }}
{{- end -}}

{{- define "pcdbridge.antiAffinity" -}}
{{- $group := last . -}}
{{- $lease := include "pcdbridge.lease" . -}}
{{- if $group.pair }}
- topologyKey: kubernetes.io/hostname
  labelSelector:
    matchLabels: {{- include "pcdbridge.selector" . | nindent 6 }}
{{- end }}
{{- /* All Linux nodes have the same kubernetes.io/os, so these terms span the cluster. */}}
{{- range include "pcdbridge.linkLabels" . | fromJsonArray }}
- topologyKey: kubernetes.io/os
  labelSelector:
    matchExpressions:
      - { key: {{ . }}, operator: Exists }
      {{- if $group.pair }}
      - { key: pcdbridge/lease, operator: NotIn, values: [{{ quote $lease }}] }
      {{- end }}
{{- end }}
{{- end -}}
