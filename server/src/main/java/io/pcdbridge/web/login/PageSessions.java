package io.pcdbridge.web.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.access.Accounts;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.User;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The logins of browsers, in memory only. A session lasts a fixed time from its login, since an
 * open page asks each second whether or not anybody is there.
 */
final class PageSessions {
  static final int MOST_PER_USER = 32;
  private static final int MOST = 1000;

  /**
   * A browser sends a cookie to every port of a host, so other programs there get to see it. The
   * token stays with the page, and a change needs both.
   */
  record PageSession(String cookie, String token, User user, Instant expires) {
    boolean hasToken(String given) {
      return MessageDigest.isEqual(token.getBytes(UTF_8), given.getBytes(UTF_8));
    }
  }

  private final SecureRandom random = new SecureRandom();
  private final Map<String, PageSession> byCookie = new LinkedHashMap<>();
  private final Accounts accounts;
  private final Duration lifetime;
  private final Clock clock;

  PageSessions(Accounts accounts, Duration lifetime, Clock clock) {
    this.accounts = accounts;
    this.lifetime = lifetime;
    this.clock = clock;
  }

  /** Past a limit, the oldest session ends; the user's own first. */
  synchronized PageSession open(User user) {
    dropEnded();
    List<PageSession> own =
        byCookie.values().stream().filter(each -> each.user.name().equals(user.name())).toList();
    if (own.size() >= MOST_PER_USER) {
      end(own.get(0));
    } else if (byCookie.size() >= MOST) {
      end(byCookie.values().iterator().next());
    }
    var session = new PageSession(secret(), secret(), user, clock.instant().plus(lifetime));
    byCookie.put(session.cookie, session);
    return session;
  }

  synchronized Optional<PageSession> find(String cookie) {
    byCookie.computeIfPresent(cookie, (same, session) -> hasEnded(session) ? null : session);
    return Optional.ofNullable(byCookie.get(cookie));
  }

  synchronized void end(PageSession session) {
    byCookie.remove(session.cookie);
  }

  /** So that a user who is removed and later put back does not get old sessions back. */
  synchronized void dropEnded() {
    byCookie.values().removeIf(this::hasEnded);
  }

  private boolean hasEnded(PageSession session) {
    return !clock.instant().isBefore(session.expires) || accounts.roleOf(session.user) == Role.NONE;
  }

  private String secret() {
    byte[] bytes = new byte[32];
    random.nextBytes(bytes);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }
}
