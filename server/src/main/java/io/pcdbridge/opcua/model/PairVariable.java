package io.pcdbridge.opcua.model;

import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.redundancy.PairStatus;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** What clients see of a pair as plain variables, since many do not follow the ServiceLevel. */
public enum PairVariable {
  ACTIVE("Active", "Whether this server serves the plant"),
  ROLE("Role", "Active or Standby"),
  CAUSE("Cause", "Why this server has its role"),
  SINCE("Since", "When the role last changed"),
  PARTNER_PRESENT("PartnerPresent", "Whether the other server is known to run"),
  TAGS_DIFFER("TagsDiffer", "Whether the other server has other tags");

  private final String browseName;
  private final String description;

  PairVariable(String browseName, String description) {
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
      case ACTIVE, PARTNER_PRESENT, TAGS_DIFFER -> NodeIds.Boolean;
      case ROLE, CAUSE -> NodeIds.String;
      case SINCE -> NodeIds.DateTime;
    };
  }

  public Object valueIn(PairStatus status) {
    boolean active = status.role() == PairRole.ACTIVE;
    return switch (this) {
      case ACTIVE -> active;
      case ROLE -> active ? "Active" : "Standby";
      case CAUSE -> status.detail();
      case SINCE -> new DateTime(status.since());
      case PARTNER_PRESENT -> status.partner().isPresent();
      case TAGS_DIFFER -> status.tagsDiffer();
    };
  }
}
