package io.pcdbridge.opcua.redundancy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.redundancy.ServerIdentity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The other server, also while it is away: a client that connects then must still learn where to go
 * later. So it is kept in the data directory.
 */
public final class KnownPartner {
  private static final Logger LOG = LoggerFactory.getLogger(KnownPartner.class);

  private final UaPair of;
  private final Path file;
  private volatile Optional<ServerIdentity> last;

  public KnownPartner(UaPair of, Path dataDir) {
    this.of = of;
    file = dataDir.resolve("redundancy").resolve("partner");
    last = read();
  }

  /** Empty until the two have met. */
  public Optional<ServerIdentity> get() {
    return identity(of.pair().status()).or(() -> last);
  }

  /** It may wait for the disk. */
  public void remember(PairStatus status) {
    ServerIdentity seen = identity(status).orElse(null);
    if (seen != null && !last.equals(Optional.of(seen))) {
      last = Optional.of(seen);
      try {
        String text =
            String.join("\n", of.settings().name(), seen.applicationUri(), seen.endpointUrl());
        PrivateFiles.write(file, (text + "\n").getBytes(UTF_8));
      } catch (IOException e) {
        LOG.warn(
            "the partner's name cannot be kept for the next start: {}", PrivateFiles.explain(e));
      }
    }
  }

  private static Optional<ServerIdentity> identity(PairStatus status) {
    return status.partner().map(it -> new ServerIdentity(it.applicationUri(), it.endpointUrl()));
  }

  private Optional<ServerIdentity> read() {
    try {
      List<String> lines = Files.readAllLines(file);
      return lines.size() == 3 && lines.get(0).equals(of.settings().name())
          ? Optional.of(
              new ServerIdentity(lines.get(1), of.settings().partner().orElse(lines.get(2))))
          : Optional.empty();
    } catch (IOException notYet) {
      return Optional.empty();
    }
  }
}
