package io.pcdbridge.opcua.model;

import io.pcdbridge.alarm.AlarmId;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;

/**
 * How nodes are named. SCADA projects store these, so they never change.
 *
 * <p>A tag's name may be any text, so whatever is not a device's own starts with an {@code @}.
 */
public final class Ids {
  public static final String TAGS_URI = "urn:pcdbridge:tags";
  public static final String TYPES_URI = "urn:pcdbridge:types";
  public static final int TAGS = 2;
  public static final int TYPES = 3;

  public static final NodeId DEVICES = of("@Devices");
  public static final NodeId CHANNELS = of("@Channels");
  static final NodeId ALARMS = of("@Alarms");
  static final NodeId BROKERS = of("@Brokers");
  static final NodeId REDUNDANCY = of("@Redundancy");

  private Ids() {}

  public static boolean isOurs(NodeId id) {
    int namespace = id.getNamespaceIndex().intValue();
    return namespace == TAGS || namespace == TYPES;
  }

  public static NodeId of(String text) {
    return new NodeId(TAGS, text);
  }

  public static NodeId channel(String name) {
    return member(CHANNELS, channelKey(name));
  }

  /** The ConditionId of an alarm. */
  public static NodeId condition(AlarmId alarm) {
    return of(alarm.toString());
  }

  /** The tag, device or channel that an alarm watches. */
  public static NodeId source(AlarmId alarm) {
    return alarm.source() == AlarmId.Source.CHANNEL ? channel(alarm.name()) : of(alarm.name());
  }

  /** The name of a channel or broker may hold the characters that end a name in an id. */
  static String channelKey(String name) {
    return name.replace("%", "%25").replace(".", "%2E").replace("@", "%40");
  }

  static NodeId member(NodeId owner, String name) {
    return of(owner.getIdentifier() + "." + name);
  }

  static NodeId property(NodeId owner, String name) {
    return of("@" + name + "." + owner.getIdentifier());
  }

  static QualifiedName name(String text) {
    return new QualifiedName(TAGS, text);
  }
}
