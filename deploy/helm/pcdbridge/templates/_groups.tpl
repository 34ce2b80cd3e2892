{{/*
The groups as a JSON list. Each has its own values over those of `defaults`, and also:
  name, fullName  its key in `groups`, and the name of its objects
  members         for each server: name, advertise, nodePort, serviceAnnotations
  links           the network links that its configuration names
  leaseName       for a pair, what its servers compete for in etcd
*/}}
{{- define "pcdbridge.groups" -}}
  {{- $groups := list -}}
  {{- range $name, $own := .Values.groups -}}
    {{- $group := dict "files" dict "members" list -}}
    {{- range $values := list $.Values.defaults $own -}}
      {{- range $key, $value := $values }}{{ $_ := set $group $key $value }}{{ end -}}
    {{- end -}}
    {{- $fullName := printf "%s-%s" $.Release.Name $name -}}

    {{- $members := list -}}
    {{- range $index := until (ternary 2 1 $group.pair) -}}
      {{- $member := dict -}}
      {{- if lt $index (len $group.members) }}{{ $member = deepCopy (index $group.members $index) }}{{ end -}}
      {{- $memberName := printf "%s-%d" $fullName $index -}}
      {{- $service := printf "%s.%s.svc" $memberName $.Release.Namespace -}}
      {{- $inside := list (printf "%s.%s" $service $.Values.clusterDomain) $service $memberName -}}
      {{- $outside := list -}}
      {{- range $member.advertise -}}
        {{- $atNodePort := and (eq $group.serviceType "NodePort") $member.nodePort (not (regexMatch `:\d+$` .)) -}}
        {{- $outside = append $outside (ternary (printf "%s:%d" . (int $member.nodePort)) . (not (empty $atNodePort))) -}}
      {{- end -}}
      {{- $_ := set $member "name" $memberName -}}
      {{- $_ := set $member "advertise" (concat $outside $inside | uniq) -}}
      {{- $members = append $members $member -}}
    {{- end -}}

    {{- $texts := list $.Values.config $group.config -}}
    {{- $allText := concat $texts (values $group.files) | join "\n" -}}
    {{- range $file, $text := $group.files -}}
      {{- $included := regexMatch (printf `include[\sa-z(]*"([^"]*/)?%s"` (regexQuoteMeta $file)) $allText -}}
      {{- if or $included (regexMatch `(?i)\.(conf|json)$` $file) }}{{ $texts = append $texts $text }}{{ end -}}
    {{- end -}}

    {{- $_ := set $group "name" $name -}}
    {{- $_ := set $group "fullName" $fullName -}}
    {{- $_ := set $group "members" $members -}}
    {{- $_ := set $group "links" (include "pcdbridge.links" (join "\n" $texts) | fromJsonArray) -}}
    {{- $_ := set $group "leaseName" (printf "%s.%s" $.Release.Namespace $fullName) -}}
    {{- $groups = append $groups $group -}}
  {{- end -}}
  {{- toJson $groups -}}
{{- end -}}

{{/* Each "tcp://…" and "udp://…" in a configuration's text, but for comments and brokers. */}}
{{- define "pcdbridge.links" -}}
  {{- $links := list -}}
  {{- $commentOrText := `(?i)(#|//).*|(broker"?\s*[=:]\s*)?("""(?s:.*?)"""|"(\\.|[^"\\\n])*")` -}}
  {{- range regexFindAll $commentOrText . -1 -}}
    {{- if regexMatch `(?i)^"+\s*(tcp|udp)://` . }}{{ $links = append $links (trimAll `" /` . | lower) }}{{ end -}}
  {{- end -}}
  {{- $links | uniq | sortAlpha | toJson -}}
{{- end -}}

{{/* A text for YAML, with every character kept. Helm deletes the words "<no value>" from its output. */}}
{{- define "pcdbridge.text" }}{{ quote . | replace "<no value>" `\x3cno value>` }}{{ end -}}

{{/* Where clients find a member: at the first address that it advertises. */}}
{{- define "pcdbridge.url" -}}
  {{- $address := first .advertise -}}
  opc.tcp://{{ $address }}{{ if not (regexMatch `:\d+$` $address) }}:4840{{ end }}
{{- end -}}

{{/* The templates from here on take (list $ GROUP). */}}

{{- define "pcdbridge.selector" -}}
{{- $root := first . }}{{ $group := last . -}}
app.kubernetes.io/name: pcdbridge
app.kubernetes.io/instance: {{ quote $root.Release.Name }}
app.kubernetes.io/component: {{ quote $group.name }}
{{- end -}}

{{- define "pcdbridge.labels" -}}
{{- $root := first . -}}
{{ include "pcdbridge.selector" . }}
app.kubernetes.io/managed-by: {{ quote $root.Release.Service }}
helm.sh/chart: {{ printf "%s-%s" $root.Chart.Name $root.Chart.Version | quote }}
{{- end -}}
