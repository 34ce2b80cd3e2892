{{/*
The file that each server runs, as a JSON object by file name. Takes (list $ GROUP).
The user's text is included from files of its own, so a fault is reported with the user's line.
Every value goes through toJson: a JSON text is a HOCON text, in which ${…} means nothing.
*/}}
{{- define "pcdbridge.memberFiles" -}}
  {{- $root := first . }}{{ $group := last . -}}
  {{- $files := dict -}}
  {{- range $group.members -}}
    {{- $_ := set $files (printf "%s.conf" .name) (include "pcdbridge.memberFile" (list $root . $group)) -}}
  {{- end -}}
  {{- toJson $files -}}
{{- end -}}

{{- define "pcdbridge.memberFile" -}}
{{- $root := first . }}{{ $member := index . 1 }}{{ $group := last . }}{{ $values := $root.Values -}}
# Made by the Helm chart.
{{- if trim $values.config }}
include "site.conf"
{{- end }}
include "group.conf"

server { bind = "0.0.0.0", port = 4840 }
{{- range $member.advertise }}
server.advertise += {{ toJson . }}
{{- end }}
{{- range $index, $user := $values.users }}
server.users += { name = {{ toJson $user.name }}, role = {{ $user.role }}, password-hash = ${PCDBRIDGE_USER_{{ $index }}_HASH} }
{{- end }}

web { enabled = true, bind = "0.0.0.0", port = 8080, tls = {{ $values.web.tls }} }
{{- $page := printf "%s.%s.%s.svc" $member.name $group.fullName $root.Release.Namespace }}
web.hosts += {{ toJson $page }}
web.hosts += {{ printf "%s.%s" $page $values.clusterDomain | toJson }}

{{- if $group.pair }}

redundancy {
  name = {{ toJson $group.leaseName }}
  etcd = {{ toJson $values.etcd.endpoints }}
  lease = {{ $group.lease }}
  partner = {{ include "pcdbridge.url" (first (without $group.members $member)) | toJson }}
  standby-clients = {{ $group.standbyClients }}
  {{- include "pcdbridge.login" (list "etcd" $values.etcd) }}
}
{{- end }}

{{- if $values.database.url }}

history.database {
  url = {{ toJson $values.database.url }}
  server-name = {{ toJson $group.fullName }}
  {{- include "pcdbridge.login" (list "database" $values.database) }}
}
{{- end }}

{{- with $values.mqtt }}{{ if .broker }}

mqtt += {
  name = {{ toJson $group.fullName }}
  broker = {{ toJson .broker }}
  format = {{ .format }}
  {{- if eq .format "sparkplug" }}
  group = {{ toJson .sparkplugGroup }}
  node = {{ toJson $group.name }}
  {{- else }}
  topic = {{ printf "%s/%s/{device}/{tag}" (trimSuffix "/" .topicPrefix) $group.name | toJson }}
  {{- end }}
  {{- include "pcdbridge.login" (list "mqtt" .) }}
  {{- range $key, $value := .settings }}
  {{ toJson $key }} = {{ toJson $value }}
  {{- end }}
}
{{- end }}{{ end }}
{{ end -}}

{{/* Takes (list SERVICE VALUES). statefulset.yaml provides the variable and the files. */}}
{{- define "pcdbridge.login" -}}
  {{- $service := first . }}{{ with last . }}
  {{- if .user }}
  user = {{ toJson .user }}
  {{- end }}
  {{- if .passwordSecret }}
  password = ${PCDBRIDGE_{{ upper $service }}_PASSWORD}
  {{- end }}
  {{- if .caSecret }}
  ca-file = "{{ $service }}/ca.crt"
  {{- end }}
  {{- if .clientSecret }}
  certificate = "{{ $service }}/tls.crt"
  private-key = "{{ $service }}/tls.key"
  {{- end }}
  {{- end -}}
{{- end -}}

{{/*
Running servers reload a ConfigMap that keeps its name, as after a change of tags. A new link must
not reach them that way, since it has to wait for the scheduler; and the chart's own keys mostly
need a restart. Both give a new name, and so new pods.
*/}}
{{- define "pcdbridge.configMapName" -}}
  {{- $group := last . -}}
  {{- printf "%s-%s" $group.fullName (include "pcdbridge.hash" (list $group.links (include "pcdbridge.memberFiles" .))) -}}
{{- end -}}
