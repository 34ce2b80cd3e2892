package io.pcdbridge.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** Makes and checks Argon2id hashes. */
public final class Passwords {
  /** In bytes of UTF-8. */
  public static final int LONGEST = 1024;

  private static final int KIBIBYTES = 19 * 1024;
  private static final int PASSES = 2;
  private static final SecureRandom RANDOM = new SecureRandom();

  /** Matches no password, and takes as long to check as a real hash. */
  static final PasswordHash DECOY =
      new PasswordHash(KIBIBYTES, PASSES, 1, text(random(16)), text(random(32)));

  private Passwords() {}

  public static PasswordHash hash(String password) {
    var cost = new PasswordHash(KIBIBYTES, PASSES, 1, text(random(16)), DECOY.digest());
    return new PasswordHash(KIBIBYTES, PASSES, 1, cost.salt(), text(digest(password, cost)));
  }

  public static boolean matches(String password, PasswordHash hash) {
    return MessageDigest.isEqual(digest(password, hash), hash.digestBytes());
  }

  private static byte[] digest(String password, PasswordHash like) {
    var argon2 = new Argon2BytesGenerator();
    argon2.init(
        new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
            .withVersion(Argon2Parameters.ARGON2_VERSION_13)
            .withMemoryAsKB(like.kibibytes())
            .withIterations(like.passes())
            .withParallelism(like.lanes())
            .withSalt(like.saltBytes())
            .build());
    byte[] digest = new byte[like.digestBytes().length];
    argon2.generateBytes(password.getBytes(UTF_8), digest);
    return digest;
  }

  static byte[] random(int length) {
    byte[] bytes = new byte[length];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  private static String text(byte[] bytes) {
    return Base64.getEncoder().withoutPadding().encodeToString(bytes);
  }
}
