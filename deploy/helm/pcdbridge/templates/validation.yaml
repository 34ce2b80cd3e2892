{{- /* Makes no object. Finds the faults that values.schema.json cannot name clearly, and reports all at once. */ -}}
{{- $faults := list -}}
{{- $values := .Values -}}

{{- if not $values.image.repository -}}
  {{- $faults = append $faults "image.repository is missing: build the image, push it to your registry, and name it here" -}}
{{- end -}}
{{- if not $values.groups -}}
  {{- $faults = append $faults "groups is empty: give at least one group, with its channels in `config`" -}}
{{- end -}}

{{- range $service := list "etcd" "database" "mqtt" -}}
  {{- $login := get $values $service -}}
  {{- if and $login.passwordSecret (not $login.user) -}}
    {{- $faults = append $faults (printf "%s.passwordSecret needs %s.user" $service $service) -}}
  {{- end -}}
{{- end -}}
{{- if and $values.etcd.user (not $values.etcd.passwordSecret) -}}
  {{- $faults = append $faults "etcd.user needs etcd.passwordSecret" -}}
{{- end -}}
{{- if and $values.database.user (not $values.database.url) -}}
  {{- $faults = append $faults "database.user is given, but database.url is missing" -}}
{{- end -}}
{{- if regexMatch `(?i)[?&]password=` $values.database.url -}}
  {{- $faults = append $faults "database.url holds a password, which would end in a ConfigMap; use database.passwordSecret" -}}
{{- end -}}
{{- if and (eq $values.mqtt.format "sparkplug") (not $values.mqtt.sparkplugGroup) -}}
  {{- $faults = append $faults "mqtt.format is sparkplug, which needs mqtt.sparkplugGroup" -}}
{{- end -}}
{{- $chartKeys := list "name" "broker" "format" "group" "node" "topic" "status-topic" "backlog-topic" "client-id" "user" "password" "ca-file" "certificate" "private-key" -}}
{{- range $key, $_ := $values.mqtt.settings -}}
  {{- if has (lower $key) $chartKeys -}}
    {{- $faults = append $faults (printf "mqtt.settings cannot have `%s`: it differs between groups, or has a value of its own under `mqtt`" $key) -}}
  {{- end -}}
{{- end -}}
{{- $userNames := list -}}
{{- range $values.users -}}
  {{- if has .name $userNames }}{{ $faults = append $faults (printf "users has %q twice" .name) }}{{ end -}}
  {{- $userNames = append $userNames .name -}}
{{- end -}}

{{- $owners := dict -}}
{{- range $group := include "pcdbridge.groups" . | fromJsonArray -}}
  {{- $at := printf "groups.%s" $group.name -}}
  {{- $own := get $values.groups $group.name -}}
  {{- if or (not (regexMatch `^[a-z0-9]([-a-z0-9]*[a-z0-9])?$` $group.name)) (not (regexMatch `^[a-z][-a-z0-9]{0,51}$` $group.fullName)) -}}
    {{- $faults = append $faults (printf "%s: %q cannot name a Kubernetes service; with the release's name, use at most 52 small letters, digits and `-`, starting with a letter" $at $group.fullName) -}}
  {{- end -}}
  {{- if and (regexMatch `-[01]$` $group.name) (hasKey $values.groups (regexReplaceAll `-[01]$` $group.name "")) -}}
    {{- $faults = append $faults (printf "%s: that is also the name of a server of another group; rename one of the two" $at) -}}
  {{- end -}}
  {{- if not (trim $group.config) -}}
    {{- $faults = append $faults (printf "%s.config is empty: give the group's channels" $at) -}}
  {{- end -}}
  {{- if and $group.pair (not $values.etcd.endpoints) -}}
    {{- $faults = append $faults (printf "%s is a pair, which needs etcd.endpoints" $at) -}}
  {{- end -}}
  {{- if not (regexMatch `^(([2-9]|[1-9][0-9]|[12][0-9][0-9]|300)s|[1-5]m)$` $group.lease) -}}
    {{- $faults = append $faults (printf "%s.lease is %q, but must be from 2s to 5m, in whole seconds or minutes" $at $group.lease) -}}
  {{- end -}}
  {{- if and $own.members (ne (len $own.members) (len $group.members)) -}}
    {{- $faults = append $faults (printf "%s.members must have one entry for each server, that is %d, but has %d" $at (len $group.members) (len $own.members)) -}}
  {{- end -}}

  {{- $claims := list -}}
  {{- range $group.links }}{{ $claims = append $claims (list (printf "the link %s" .) $at "two masters on one link give wrong values, so put all its devices into one group") }}{{ end -}}
  {{- range $index, $member := $group.members -}}
    {{- $memberAt := printf "%s.members[%d]" $at $index -}}
    {{- range $member.advertise -}}
      {{- if not (regexMatch `^([-\w.]+|\[[[:xdigit:]:.]+\])(:\d{1,5})?$` .) -}}
        {{- $faults = append $faults (printf "%s.advertise: %q is not HOST or HOST:PORT" $memberAt .) -}}
      {{- end -}}
      {{- $claims = append $claims (list (printf "the address %s" (lower . | trimSuffix ":4840")) $memberAt "each server needs its own") -}}
    {{- end -}}
    {{- with $member.nodePort -}}
      {{- $claims = append $claims (list (printf "the nodePort %d" (int .)) $memberAt "each server needs its own") -}}
      {{- if eq $group.serviceType "ClusterIP" -}}
        {{- $faults = append $faults (printf "%s.nodePort needs the serviceType NodePort or LoadBalancer" $memberAt) -}}
      {{- end -}}
    {{- end -}}
  {{- end -}}
  {{- range $claims -}}
    {{- $what := index . 0 }}{{ $who := index . 1 }}{{ $owner := get $owners $what -}}
    {{- if and $owner (ne $owner $who) -}}
      {{- $faults = append $faults (printf "%s and %s both have %s: %s" $owner $who $what (last .)) -}}
    {{- end -}}
    {{- $_ := set $owners $what $who -}}
  {{- end -}}

  {{- $texts := dict "config" $values.config (printf "%s.config" $at) $group.config -}}
  {{- range $file, $text := $group.files -}}
    {{- $_ := set $texts (printf "%s.files.%s" $at $file) $text -}}
    {{- if not (regexMatch `^[-\w][-.\w]{0,252}$` $file) -}}
      {{- $faults = append $faults (printf "%s.files: %q cannot be a file of a ConfigMap; use letters, digits, `-`, `_` and `.`" $at $file) -}}
    {{- else if has $file (list "site.conf" "group.conf" "etcd" "mqtt" (printf "%s-0.conf" $group.fullName) (printf "%s-1.conf" $group.fullName)) -}}
      {{- $faults = append $faults (printf "%s.files: the chart uses the name %q itself; rename that file" $at $file) -}}
    {{- end -}}
  {{- end -}}
  {{- $bytes := 0 -}}
  {{- range $where, $text := $texts -}}
    {{- $bytes = add $bytes (len $text) -}}
    {{- if regexMatch `[\x00\x{FFFD}]` $text -}}
      {{- $faults = append $faults (printf "%s is not UTF-8 text; save it so, or make a ConfigMap of the file and name that in filesFrom" $where) -}}
    {{- end -}}
  {{- end -}}
  {{- if gt $bytes 1000000 -}}
    {{- $faults = append $faults (printf "%s has %d bytes of text, and a ConfigMap holds 1 MB; move tag lists to ConfigMaps of their own, and name them in filesFrom" $at $bytes) -}}
  {{- end -}}
{{- end -}}

{{- if $faults }}{{ fail (printf "\n- %s" (uniq $faults | join "\n- ")) }}{{ end -}}
