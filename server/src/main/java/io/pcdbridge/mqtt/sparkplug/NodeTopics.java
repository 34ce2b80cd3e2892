package io.pcdbridge.mqtt.sparkplug;

/** The topics of one edge node. */
record NodeTopics(String group, String node) {
  private static final String NAMESPACE = "spBv1.0/";

  /** The message types that an edge node sends or takes. */
  enum MessageType {
    NBIRTH,
    NDEATH,
    NCMD,
    DBIRTH,
    DDATA,
    DDEATH,
    DCMD
  }

  String of(MessageType type) {
    return NAMESPACE + group + "/" + type + "/" + node;
  }

  String of(MessageType type, String deviceId) {
    return of(type) + "/" + deviceId;
  }

  static String state(String host) {
    return NAMESPACE + "STATE/" + host;
  }
}
