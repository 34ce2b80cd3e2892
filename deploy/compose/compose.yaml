# A pair of servers with its three members of etcd. On one host this shows a handover and survives
# the loss of a container. To survive the loss of a machine, spread the services over three.
# See docs/deployment.md#a-pair-with-compose.
name: pcdbridge-pair

x-confined: &confined
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

x-server: &server
  <<: *confined
  image: pcdbridge
  networks: [plant, etcd]
  # So that `docker compose down` stops the servers first. They also start without etcd.
  depends_on: [etcd-1, etcd-2, etcd-3]
  mem_limit: 512m
  stop_grace_period: 35s

x-server-environment: &server-environment
  HOST: ${PCDBRIDGE_HOST:?set it to the name or address under which clients reach this host}
  SCADA_HASH: ${SCADA_HASH:?set it to what `pcdbridge passwd` prints, in single quotes}
  # The zone of the controllers' clocks, unless a channel names its own.
  TZ: UTC

x-etcd: &etcd
  <<: *confined
  image: ${ETCD_IMAGE:-quay.io/coreos/etcd:v3.4.37}
  networks: [etcd]

x-etcd-environment: &etcd-environment
  ETCD_DATA_DIR: /var/lib/etcd/member-data
  ETCD_LISTEN_CLIENT_URLS: http://0.0.0.0:2379
  ETCD_LISTEN_PEER_URLS: http://0.0.0.0:2380
  ETCD_INITIAL_CLUSTER: etcd-1=http://etcd-1:2380,etcd-2=http://etcd-2:2380,etcd-3=http://etcd-3:2380
  ETCD_PRE_VOTE: "true"
  ETCD_AUTO_COMPACTION_RETENTION: 24h

services:
  server-a:
    <<: *server
    # The server's application URI is made of this name.
    hostname: server-a
    environment:
      <<: *server-environment
      PORT: "4840"
      PARTNER_PORT: "4841"
    ports: ["4840:4840", "127.0.0.1:8080:8080"]
    volumes: ["./config:/etc/pcdbridge:ro", "server-a:/var/lib/pcdbridge"]

  server-b:
    <<: *server
    hostname: server-b
    environment:
      <<: *server-environment
      PORT: "4841"
      PARTNER_PORT: "4840"
    ports: ["4841:4840", "127.0.0.1:8081:8080"]
    volumes: ["./config:/etc/pcdbridge:ro", "server-b:/var/lib/pcdbridge"]

  etcd-1:
    <<: *etcd
    environment:
      <<: *etcd-environment
      ETCD_NAME: etcd-1
      ETCD_ADVERTISE_CLIENT_URLS: http://etcd-1:2379
      ETCD_INITIAL_ADVERTISE_PEER_URLS: http://etcd-1:2380
    volumes: ["etcd-1:/var/lib/etcd"]

  etcd-2:
    <<: *etcd
    environment:
      <<: *etcd-environment
      ETCD_NAME: etcd-2
      ETCD_ADVERTISE_CLIENT_URLS: http://etcd-2:2379
      ETCD_INITIAL_ADVERTISE_PEER_URLS: http://etcd-2:2380
    volumes: ["etcd-2:/var/lib/etcd"]

  etcd-3:
    <<: *etcd
    environment:
      <<: *etcd-environment
      ETCD_NAME: etcd-3
      ETCD_ADVERTISE_CLIENT_URLS: http://etcd-3:2379
      ETCD_INITIAL_ADVERTISE_PEER_URLS: http://etcd-3:2380
    volumes: ["etcd-3:/var/lib/etcd"]

networks:
  plant:
  # This etcd has no login, so it has no published port and no route to the outside.
  etcd:
    internal: true

volumes:
  server-a:
  server-b:
  etcd-1:
  etcd-2:
  etcd-3:
