package io.pcdbridge.opcua.security;

import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.Role;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.Session;

/**
 * What a session may do, as the settings stand now.
 *
 * <p>A namespace does no auditing. Every Write and Call, with its result, is recorded where the
 * request enters the server, which also sees those that are refused before they reach a namespace.
 */
public interface SessionRights {
  Role role(Session session);

  /** Whether all that would change a device is refused, whatever the role. */
  boolean readOnly();

  /** The least role that receives the plant's events. */
  Role eventRole();

  /** Milo's own look-ups come without a session, and may do nothing. */
  default Permissions permissions(Optional<Session> session) {
    return new Permissions(session.map(this::role).orElse(Role.NONE), readOnly());
  }
}
