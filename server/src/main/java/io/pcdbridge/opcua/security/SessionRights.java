package io.pcdbridge.opcua.security;

import io.pcdbridge.access.Caller;
import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.User;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.Session;

/** What a session may do, as the settings stand now. */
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

  default Caller caller(Optional<Session> session) {
    return new Caller(
        session.map(Rights::userName).orElse(User.ANONYMOUS),
        session.map(Rights::address).orElse(""),
        permissions(session));
  }
}
