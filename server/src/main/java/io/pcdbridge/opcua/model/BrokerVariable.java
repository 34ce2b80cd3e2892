package io.pcdbridge.opcua.model;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;

import io.pcdbridge.host.BrokerStatus;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** What clients see of each MQTT broker. */
public enum BrokerVariable {
  ONLINE("Online", "Whether values are being published"),
  STATE(
      "State",
      "Connecting, Waiting (connected, but not publishing yet), Online, Offline or Standby"),
  SINCE("Since", "When the state began"),
  LAST_ERROR("LastError", "The last fault and its cause; empty if there has been none"),
  TAGS("Tags", "How many tags the broker gets"),
  CONNECTIONS("Connections", "How many times the broker has accepted a connection"),
  PUBLISHED("Published", "Messages that were sent"),
  REFUSED("Refused", "Messages that the broker refused, or that were too large for it"),
  LOST("Lost", "Changes that will never be sent"),
  BACKLOG("Backlog", "Changes that wait to be sent"),
  BACKLOG_BYTES("BacklogBytes", "The size of the changes that wait"),
  COMMANDS("Commands", "Writes that were asked for"),
  FAILED_COMMANDS("FailedCommands", "Writes that did not end Good");

  private final String browseName;
  private final String description;

  BrokerVariable(String browseName, String description) {
    this.browseName = browseName;
    this.description = description;
  }

  String browseName() {
    return browseName;
  }

  String description() {
    return description;
  }

  NodeId dataType() {
    return switch (this) {
      case ONLINE -> NodeIds.Boolean;
      case STATE, LAST_ERROR -> NodeIds.String;
      case SINCE -> NodeIds.DateTime;
      case TAGS -> NodeIds.UInt32;
      default -> NodeIds.UInt64;
    };
  }

  public Object valueIn(BrokerStatus status) {
    return switch (this) {
      case ONLINE -> status.state() == BrokerStatus.State.ONLINE;
      case STATE -> word(status.state());
      case SINCE -> new DateTime(status.since());
      case LAST_ERROR -> status.lastError();
      case TAGS -> uint(status.tags());
      case CONNECTIONS -> ulong(status.connections());
      case PUBLISHED -> ulong(status.published());
      case REFUSED -> ulong(status.refused());
      case LOST -> ulong(status.lost());
      case BACKLOG -> ulong(status.backlog());
      case BACKLOG_BYTES -> ulong(status.backlogBytes());
      case COMMANDS -> ulong(status.commands());
      case FAILED_COMMANDS -> ulong(status.failedCommands());
    };
  }

  private static String word(BrokerStatus.State state) {
    return switch (state) {
      case CONNECTING -> "Connecting";
      case WAITING -> "Waiting";
      case ONLINE -> "Online";
      case OFFLINE -> "Offline";
      case STANDBY -> "Standby";
    };
  }
}
