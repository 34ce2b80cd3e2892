# docs/kubernetes.md explains these values, and ../site.yaml is an example.
# A secret is always named, never given: { name: SECRET, key: KEY }.

image:
  # Required. No image is published: build one, and push it to your own registry.
  repository: ""
  # The chart's appVersion, if empty.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# One server, or one pair, for each entry. An entry takes these keys, and any of `defaults`:
#   config:   its channels, as the text of a configuration file. Required
#   files:    tag lists and other files beside it, each as NAME: TEXT
#   members:  for each server, how clients outside the cluster reach it:
#             { advertise: [HOST or HOST:PORT], nodePort, serviceAnnotations }
groups: {}

# What counts for a group that does not give the key itself.
defaults:
  # true runs an active server and a standby, and needs `etcd`.
  pair: false
  lease: 5s
  standbyClients: accept
  # Further files beside the configuration: { configMap: NAME } or { secret: NAME }.
  filesFrom: []
  # Names of secrets whose keys become variables, for ${NAME} in the configuration.
  envFrom: []
  serviceType: ClusterIP
  volumeSize: 4Gi
  # The cluster's default, if empty.
  storageClass: ""
  # The heap takes 65 % of the memory limit. A CPU limit would delay telegrams and the lease.
  resources:
    requests: { cpu: 100m, memory: 512Mi }
    limits: { memory: 512Mi }
  javaOptions: ""
  # The zone of the controllers' clocks, unless a channel names its own.
  timeZone: UTC
  nodeSelector: {}
  tolerations: []
  priorityClassName: ""
  podAnnotations: {}
  # The group that owns a serial port which a device plug-in hands in.
  supplementalGroups: []

# Configuration text for all groups, such as `server.lenient-writes = true`.
config: ""

# Who may log in, on every server: { name, role, passwordHashSecret: { name, key } }.
users: []

web:
  # true serves the status page over HTTPS.
  tls: false

# Decides which server of a pair is active. The chart does not install it.
etcd:
  endpoints: []
  user: ""
  passwordSecret: {}
  # The name of a secret with the key ca.crt.
  caSecret: ""
  # The name of a secret with the keys tls.crt and tls.key.
  clientSecret: ""

# One PostgreSQL database for the history of all groups. Off while `url` is empty.
database:
  url: ""
  user: ""
  passwordSecret: {}

# One MQTT broker for all groups. Off while `broker` is empty.
mqtt:
  broker: ""
  format: json
  # For json: a tag's topic is TOPIC-PREFIX/GROUP/DEVICE/TAG.
  topicPrefix: pcdbridge
  # For sparkplug: the group ID. Each of `groups` is an edge node in it.
  sparkplugGroup: ""
  user: ""
  passwordSecret: {}
  caSecret: ""
  clientSecret: ""
  # Further keys of docs/mqtt.md, such as { writes: operator, interval: 5s }.
  settings: {}

clusterDomain: cluster.local
