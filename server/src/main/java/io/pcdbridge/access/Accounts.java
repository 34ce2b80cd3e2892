package io.pcdbridge.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;

/** The configured users, and their logins. May be used from any thread. */
public final class Accounts {
  private final LoginThrottle throttle = new LoginThrottle(System::nanoTime, Thread::sleep);

  /** One hash at a time, so that a flood of logins costs one core and one hash's memory. */
  private final ReentrantLock hashing = new ReentrantLock(true);

  /** One address has at most one login waiting for the hash, however many names it tries. */
  private final List<ReentrantLock> places =
      Stream.generate(() -> new ReentrantLock(true)).limit(256).toList();

  /** Keyed digests of proven passwords: hundreds of clients can reconnect for one Argon2 run. */
  private final Map<PasswordHash, byte[]> proven = new ConcurrentHashMap<>();

  private final byte[] provenKey = Passwords.random(32);
  private volatile Map<String, User> users = Map.of();

  public Accounts(List<User> users) {
    replace(users);
  }

  public void replace(List<User> users) {
    this.users = users.stream().collect(Collectors.toUnmodifiableMap(User::name, user -> user));
    proven
        .keySet()
        .retainAll(users.stream().flatMap(user -> user.passwordHash().stream()).toList());
  }

  /** Whether anybody can log in by password. */
  public boolean hasPasswords() {
    return users.values().stream().anyMatch(user -> user.passwordHash().isPresent());
  }

  /** Blocks, and for seconds after failures: never call it on an event loop. */
  public Optional<User> logIn(String name, String password, InetAddress from) {
    if (name.length() > User.LONGEST_NAME) {
      return Optional.empty();
    }
    Optional<User> user = Optional.ofNullable(users.get(name));
    PasswordHash hash = user.flatMap(User::passwordHash).orElse(Passwords.DECOY);
    try {
      return throttle.attempt(from, name, () -> matches(password, hash, from))
          ? user.map(u -> new User(name, u.role(), u.passwordHash(), Optional.empty()))
          : Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  /** The caller has seen proof that the client holds the certificate's key. */
  public Optional<User> logIn(X509Certificate certificate) {
    return users.values().stream()
        .filter(user -> user.certificate().equals(Optional.of(certificate)))
        .map(user -> new User(user.name(), user.role(), Optional.empty(), user.certificate()))
        .findAny();
  }

  /**
   * The present role of one who logged in earlier: {@code NONE} once the user is gone, or the
   * password or certificate they came with has been changed.
   */
  public Role roleOf(User loggedIn) {
    User now = users.get(loggedIn.name());
    return now != null && now.hasCredentialsOf(loggedIn) ? now.role() : Role.NONE;
  }

  private boolean matches(String password, PasswordHash hash, InetAddress from) {
    byte[] digest = quickDigest(password);
    if (MessageDigest.isEqual(digest, proven.get(hash))) {
      return true;
    }
    ReentrantLock place = places.get(Math.floorMod(from.hashCode(), places.size()));
    boolean right = holding(place, () -> holding(hashing, () -> Passwords.matches(password, hash)));
    if (right) {
      proven.put(hash, digest);
    }
    return right;
  }

  private static boolean holding(ReentrantLock lock, BooleanSupplier work) {
    lock.lock();
    try {
      return work.getAsBoolean();
    } finally {
      lock.unlock();
    }
  }

  private byte[] quickDigest(String password) {
    var mac = new HMac(new SHA256Digest());
    mac.init(new KeyParameter(provenKey));
    byte[] bytes = password.getBytes(UTF_8);
    mac.update(bytes, 0, bytes.length);
    byte[] digest = new byte[mac.getMacSize()];
    mac.doFinal(digest, 0);
    return digest;
  }
}
