package io.pcdbridge.access;

import java.util.List;

/**
 * Who may do what, as one configuration says.
 *
 * @param eventRole the least role that receives the plant's events
 */
public record AccessRules(List<User> users, Role anonymous, boolean readOnly, Role eventRole) {
  /**
   * The role under these rules of a user who logged in earlier. It searches the list; requests use
   * {@link Accounts#roleOf}.
   */
  public Role roleOf(User loggedIn) {
    return users.stream()
        .filter(user -> user.name().equals(loggedIn.name()) && user.hasCredentialsOf(loggedIn))
        .map(User::role)
        .findAny()
        .orElse(Role.NONE);
  }
}
