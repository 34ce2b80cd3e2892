package io.pcdbridge.opcua.security;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.access.AccessControl;
import io.pcdbridge.access.AccessRules;
import io.pcdbridge.access.Accounts;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.User;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.RoleMapper;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/** Looks up the role of a session at each request, so that changed settings count at once. */
public final class Rights implements SessionRights, RoleMapper {
  private final AccessControl access;

  public Rights(AccessControl access) {
    this.access = access;
  }

  /** The role that other rules would give the session. */
  public static Role roleUnder(AccessRules rules, Session session) {
    Identity identity = session.getIdentity();
    if (identity == null) {
      return Role.NONE;
    }
    return identity.getUserData() instanceof User user ? rules.roleOf(user) : rules.anonymous();
  }

  public Accounts accounts() {
    return access.accounts();
  }

  Role anonymous() {
    return access.rules().anonymous();
  }

  @Override
  public Role role(Session session) {
    return role(session.getIdentity());
  }

  @Override
  public boolean readOnly() {
    return access.rules().readOnly();
  }

  @Override
  public Role eventRole() {
    return access.rules().eventRole();
  }

  /** Milo guards its security diagnostics by the roles of the specification. */
  @Override
  public List<NodeId> getRoleIds(Identity identity) {
    return role(identity) == Role.ADMIN
        ? List.of(
            NodeIds.WellKnownRole_Anonymous,
            NodeIds.WellKnownRole_AuthenticatedUser,
            NodeIds.WellKnownRole_ConfigureAdmin,
            NodeIds.WellKnownRole_SecurityAdmin)
        : List.of(NodeIds.WellKnownRole_Anonymous);
  }

  public static String userName(Session session) {
    Identity identity = session.getIdentity();
    return identity != null && identity.getUserData() instanceof User user
        ? user.name()
        : User.ANONYMOUS;
  }

  public static String address(Session session) {
    return requireNonNull(session.getClientAddress()).getHostAddress();
  }

  private Role role(@Nullable Identity identity) {
    if (identity == null) {
      return Role.NONE;
    }
    return identity.getUserData() instanceof User user ? accounts().roleOf(user) : anonymous();
  }
}
