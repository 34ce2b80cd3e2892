package io.pcdbridge.web.login;

import io.pcdbridge.access.User;
import io.pcdbridge.web.login.PageSessions.PageSession;

/** What a request has shown of who sends it. */
sealed interface Visitor {
  /** It has no login, or its session has ended. */
  record Anonymous() implements Visitor {}

  /** Its name or password is wrong. */
  record Refused() implements Visitor {}

  record ByPassword(User user) implements Visitor {}

  /** Without the session's token it may only read. */
  record BySession(PageSession session, boolean hasToken) implements Visitor {}
}
