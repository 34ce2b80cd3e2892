{{- range $group := include "pcdbridge.groups" . | fromJsonArray }}
{{- $scope := list $ $group }}
{{- /* The services that this group logs in to. */}}
{{- $logins := dict }}
{{- if $group.pair }}{{ $_ := set $logins "etcd" $.Values.etcd }}{{ end }}
{{- if $.Values.database.url }}{{ $_ := set $logins "database" $.Values.database }}{{ end }}
{{- if $.Values.mqtt.broker }}{{ $_ := set $logins "mqtt" $.Values.mqtt }}{{ end }}
{{- $scheme := ternary "HTTPS" "HTTP" $.Values.web.tls }}
---
# Not a Deployment, which replaces the pod of a lost node although that may still be polling.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $group.fullName }}
  labels: {{- include "pcdbridge.labels" $scope | nindent 4 }}
spec:
  serviceName: {{ $group.fullName }}
  replicas: {{ len $group.members }}
  # Each server of a pair starts also while the other is missing. Updates still go one by one.
  podManagementPolicy: Parallel
  updateStrategy:
    type: RollingUpdate
    rollingUpdate: { partition: 0 }
  # Time for clients to return to the new standby, before the other server stops.
  minReadySeconds: {{ ternary 20 0 $group.pair }}
  selector:
    matchLabels: {{- include "pcdbridge.selector" $scope | nindent 6 }}
  template:
    metadata:
      labels: {{- include "pcdbridge.selector" $scope | nindent 8 }}
        {{- include "pcdbridge.masterLabels" $scope | trim | nindent 8 }}
      {{- with $group.podAnnotations }}
      annotations: {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            {{- include "pcdbridge.antiAffinity" $scope | trim | nindent 12 }}
      nodeSelector: {{- merge (dict "kubernetes.io/os" "linux") $group.nodeSelector | toYaml | nindent 8 }}
      {{- with $group.tolerations }}
      tolerations: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- with $group.priorityClassName }}
      priorityClassName: {{ quote . }}
      {{- end }}
      {{- with $.Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        {{- with $group.supplementalGroups }}
        supplementalGroups: {{ toJson . }}
        {{- end }}
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: pcdbridge
          image: {{ printf "%s:%s" $.Values.image.repository (default $.Chart.AppVersion $.Values.image.tag) | quote }}
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          args: [run, "/etc/pcdbridge/$(POD_NAME).conf"]
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          ports:
            - { name: opcua, containerPort: 4840 }
            - { name: web, containerPort: 8080 }
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            {{- /* Kubernetes would expand $(NAME), and takes $$ for a dollar. */}}
            {{- range $name, $value := dict "TZ" $group.timeZone "JAVA_OPTS" $group.javaOptions }}
            - name: {{ $name }}
              value: {{ include "pcdbridge.text" (replace "$" "$$" $value) }}
            {{- end }}
            {{- range $index, $user := $.Values.users }}
            - name: PCDBRIDGE_USER_{{ $index }}_HASH
              valueFrom: { secretKeyRef: {{ toJson $user.passwordHashSecret }} }
            {{- end }}
            {{- range $service, $login := $logins }}
            {{- with $login.passwordSecret }}
            - name: PCDBRIDGE_{{ upper $service }}_PASSWORD
              valueFrom: { secretKeyRef: {{ toJson . }} }
            {{- end }}
            {{- end }}
          {{- with $group.envFrom }}
          envFrom:
            {{- range . }}
            - secretRef: { name: {{ quote . }} }
            {{- end }}
          {{- end }}
          # /healthz says nothing of the devices, etcd or the role: a restart would mend none of them.
          startupProbe:
            httpGet: { path: /healthz, port: web, scheme: {{ $scheme }} }
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: web, scheme: {{ $scheme }} }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # A standby is ready if it could take over. Updates and the disruption budget wait for that.
          readinessProbe:
            httpGet: { path: /readyz, port: web, scheme: {{ $scheme }} }
            periodSeconds: 5
            timeoutSeconds: 5
          resources: {{- toYaml $group.resources | nindent 12 }}
          volumeMounts:
            - { name: config, mountPath: /etc/pcdbridge, readOnly: true }
            - { name: data, mountPath: /var/lib/pcdbridge }
      volumes:
        - name: config
          projected:
            defaultMode: 288 # 0440
            sources:
              - configMap: { name: {{ include "pcdbridge.configMapName" $scope }} }
              {{- range $group.filesFrom }}
              {{- range $kind, $name := . }}
              - {{ $kind }}: { name: {{ quote $name }} }
              {{- end }}
              {{- end }}
              {{- range $service, $login := $logins }}
              {{- with $login.caSecret }}
              - secret:
                  name: {{ quote . }}
                  items:
                    - { key: ca.crt, path: {{ $service }}/ca.crt }
              {{- end }}
              {{- with $login.clientSecret }}
              - secret:
                  name: {{ quote . }}
                  items:
                    - { key: tls.crt, path: {{ $service }}/tls.crt }
                    - { key: tls.key, path: {{ $service }}/tls.key }
              {{- end }}
              {{- end }}
  # Kubernetes refuses any change to this, so it has no label with a version.
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $group.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests:
            storage: {{ $group.volumeSize }}
{{- end }}
