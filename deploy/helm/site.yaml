# A site: a pair for the boiler house, one server for the meters, one database and one broker.
# helm install plant deploy/helm/pcdbridge -f deploy/helm/site.yaml
# See docs/kubernetes.md.
image:
  repository: registry.example.org/pcdbridge

users:
  - { name: scada, role: operator, passwordHashSecret: { name: pcdbridge, key: scada-hash } }

config: |
  server.lenient-writes = true
  history.keep = 2y

etcd:
  endpoints: ["http://192.0.2.1:2379", "http://192.0.2.2:2379", "http://192.0.2.3:2379"]

database:
  url: jdbc:postgresql://db.example.org/plant
  user: pcdbridge
  passwordSecret: { name: pcdbridge, key: database-password }

mqtt:
  broker: ssl://broker.example.org:8883
  user: pcdbridge
  passwordSecret: { name: pcdbridge, key: mqtt-password }

groups:
  heating:
    pair: true
    serviceType: LoadBalancer
    members:
      - advertise: [heating-a.example.org]
      - advertise: [heating-b.example.org]
    config: |
      channels = [
        { name = plant-lan, protocol = sbus, link = "udp://192.0.2.10:5050"
          devices = [ { name = boiler, station = 3, history = true, tag-files = ["boiler.csv"] } ] }
      ]
    files:
      boiler.csv: |
        name,address,type,unit,access
        Heating.Supply,R 100,ffp,°C,r
        Pump.On,F 12,bool,,rw

  meters:
    config: |
      channels = [
        { name = meters, protocol = modbus, link = "tcp://192.0.2.20:4001", framing = rtu, baud = 19200
          devices = [ { name = main-meter, station = 1, profile = eastron-sdm630 } ] }
      ]
