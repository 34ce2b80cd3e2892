package io.pcdbridge.cli;

import io.pcdbridge.cli.input.ServerFiles;
import io.pcdbridge.host.AdvertisedHost;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.opcua.security.Certificates;
import io.pcdbridge.opcua.security.OwnHosts;
import io.pcdbridge.opcua.security.ServerCertificate;
import io.pcdbridge.opcua.security.TrustStore;
import io.pcdbridge.opcua.security.TrustStore.Entry;
import io.pcdbridge.opcua.security.TrustStore.Folder;
import io.pcdbridge.settings.ServerSettings;
import io.pcdbridge.text.Quantities;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Works on the data directory alone, from where a running server reads each change. */
@Command(
    name = "cert",
    header = "List, trust and remove client certificates; show and renew the server's.",
    synopsisSubcommandLabel = "ACTION",
    footerHeading = "%nExamples:%n",
    footer = {
      "  pcdbridge cert list -c plant.conf",
      "  pcdbridge cert trust 3fa85f64 -c plant.conf"
    })
final class CertCommand extends Subcommand {
  private static final int SHORTEST_THUMBPRINT = 8;

  @Override
  public void run() {
    throw wrongCall("name an action: list, trust, remove, revoke, show or renew");
  }

  @Command(
      name = "list",
      footerHeading = "%nExample:%n",
      footer = "  pcdbridge cert list -c plant.conf",
      description = "List the trusted clients and authorities, and the clients that were refused.")
  void list(@Mixin CertOptions place) throws IOException {
    List<Entry> entries = place.store().list(Folder.values());
    if (!place.settings().data().exists()) {
      place.warn(ServerFiles.absent(place.settings().data()));
    }
    if (entries.isEmpty()) {
      place.print("No certificates yet. A client's appears here once it has tried to connect.");
      return;
    }
    String row = "%-11s  %-40s  %-10s  %s";
    place.print(row.formatted("FOLDER", "THUMBPRINT", "EXPIRES", "SUBJECT"));
    for (Entry entry : entries) {
      X509Certificate certificate = entry.certificate();
      place.print(
          row.formatted(
              entry.folder(),
              Certificates.thumbprint(certificate),
              Certificates.lastDay(certificate),
              Certificates.subject(certificate)));
    }
  }

  @Command(
      name = "trust",
      footerHeading = "%nExample:%n",
      footer = "  pcdbridge cert trust 3fa85f64 -c plant.conf",
      description = "Trust a client. The server needs no restart.")
  void trust(
      @Parameters(
              paramLabel = "CERTIFICATE",
              description =
                  "The thumbprint of a refused certificate (its first 8 digits will do), or a PEM or DER file.")
          String which,
      @Option(
              names = "--authority",
              description = "Trust every client whose certificate this one has signed.")
          boolean authority,
      @Mixin CertOptions place)
      throws IOException {
    place.checkNotConfiguration(which, "the certificate");
    TrustStore store = place.store();
    List<X509Certificate> named = named(which, store, place);
    // After a client's certificate a file holds its issuers, which were not asked for.
    List<X509Certificate> chosen = authority ? named : named.subList(0, 1);
    for (X509Certificate certificate : chosen) {
      if (authority && certificate.getBasicConstraints() < 0) {
        throw place.wrong(
            Certificates.subject(certificate)
                + " is no certificate authority; leave out --authority to trust that one client");
      }
      Optional<String> objection = Certificates.objectionToClient(certificate);
      if (!authority && objection.isPresent()) {
        throw place.wrong(
            "no client could ever connect with %s: %s. %s"
                .formatted(
                    Certificates.subject(certificate),
                    objection.get(),
                    certificate.getBasicConstraints() >= 0
                        ? "Make a new one in the client, or add --authority to trust those that it signs"
                        : "Make a new one in the client"));
      }
    }
    place.requirePlaceToTrust();
    for (X509Certificate certificate : chosen) {
      store.trust(certificate, authority ? Folder.AUTHORITIES : Folder.TRUSTED);
      place.print(
          (authority ? "Trusted the authority " : "Trusted the client ") + describe(certificate));
      if (!Certificates.isValidAt(certificate, Instant.now())) {
        place.print(
            "It is valid only from %s to %s, so the server will refuse it today."
                .formatted(Certificates.firstDay(certificate), Certificates.lastDay(certificate)));
      }
      if (!authority && certificate.getBasicConstraints() >= 0) {
        place.print("To trust the certificates that it signs, add --authority.");
      }
    }
  }

  @Command(
      name = "remove",
      footerHeading = "%nExample:%n",
      footer = "  pcdbridge cert remove 3fa85f64 -c plant.conf",
      description = "Remove a certificate. Sessions that relied on it end within seconds.")
  void remove(
      @Parameters(
              paramLabel = "CERTIFICATE",
              description = "Its thumbprint (the first 8 digits will do), or a PEM or DER file.")
          String which,
      @Mixin CertOptions place)
      throws IOException {
    place.checkNotConfiguration(which, "the certificate");
    TrustStore store = place.store();
    X509Certificate certificate = named(which, store, place).get(0);
    List<Entry> held =
        store.list(Folder.values()).stream()
            .filter(entry -> entry.certificate().equals(certificate))
            .toList();
    if (held.isEmpty()) {
      throw place.wrong(
          describe(certificate) + " is not among those that `pcdbridge cert list` shows");
    }
    for (Entry entry : held) {
      store.remove(entry);
      place.print("Removed " + describe(certificate) + " from " + entry.folder());
    }
  }

  @Command(
      name = "revoke",
      footerHeading = "%nExample:%n",
      footer = "  pcdbridge cert revoke authority.crl -c plant.conf",
      description = "Install an authority's revocation list, in place of its last.")
  void revoke(
      @Parameters(paramLabel = "CRL", description = "A PEM or DER file.") Path file,
      @Mixin CertOptions place)
      throws IOException {
    place.checkNotConfiguration(file.toString(), "the revocation list");
    TrustStore store = place.store();
    var lists = input(place, () -> Certificates.readRevocations(file));
    place.requirePlaceToTrust();
    place.print(
        "Installed the list, which revokes "
            + Quantities.count(store.revoke(lists), "certificate"));
  }

  @Command(
      name = "show",
      footerHeading = "%nExample:%n",
      footer = "  pcdbridge cert show -c plant.conf",
      description = "Show the server's certificate.")
  void show(@Mixin CertOptions place) throws IOException {
    ServerSettings settings = place.settings();
    ServerCertificate own =
        ServerCertificate.find(settings)
            .orElseThrow(
                () ->
                    place.wrong(
                        settings.dataDir()
                            + " holds no key: the server makes one at its first start, and one of your own is found by --config"));
    show(own, settings, place);
  }

  @Command(
      name = "renew",
      footerHeading = "%nExamples:%n",
      footer = {
        "  pcdbridge cert renew -c plant.conf",
        "  pcdbridge cert renew -c plant.conf --advertise gateway.example.org"
      },
      description =
          "Make a new key and certificate for the server: with --config for the advertised names, else for the same names.")
  void renew(
      @Option(
              names = "--advertise",
              paramLabel = "HOST",
              split = ",",
              description = "A further name or address for the certificate. May be repeated.")
          @Nullable List<String> further,
      @Option(
              names = "--new-uri",
              description =
                  "Also make a new application URI, as when the partner in a pair has the same.")
          boolean newUri,
      @Mixin CertOptions place)
      throws IOException {
    List<String> added = hosts(Objects.requireNonNullElse(further, List.of()), place);
    ServerSettings settings = place.settingsOfStartedServer();
    if (settings.certificate().isPresent()) {
      throw place.wrong(
          "the server uses "
              + settings.certificate().get().file()
              + ", which only your authority can renew");
    }
    Optional<ServerCertificate> old = readable(settings);
    List<String> before = old.map(own -> Certificates.hosts(own.certificate())).orElse(List.of());
    Set<String> hosts =
        new LinkedHashSet<>(
            place.config == null && old.isPresent() ? before : OwnHosts.names(settings));
    settings.advertise().forEach(advertised -> hosts.add(advertised.host()));
    hosts.addAll(added);
    String uri =
        newUri
            ? OwnHosts.uniqueApplicationUri()
            : old.map(ServerCertificate::applicationUri).orElseGet(OwnHosts::applicationUri);
    ServerCertificate made = ServerCertificate.make(settings.dataDir(), uri, List.copyOf(hosts));
    show(made, settings, place);
    List<String> dropped = without(before, Certificates.hosts(made.certificate()));
    if (!dropped.isEmpty()) {
      place.print(
          "It no longer names " + String.join(", ", dropped) + "; --advertise adds a name.");
    }
    List<String> unlisted = without(added, OwnHosts.names(settings));
    if (!unlisted.isEmpty()) {
      place.print(
          "See that `server.advertise` lists %s too, beside the other names that clients use."
              .formatted(String.join(", ", unlisted)));
    }
    place.print("Restart the server, then trust this certificate in each client.");
  }

  private static List<String> hosts(List<String> typed, CertOptions place) {
    try {
      return typed.stream().map(text -> AdvertisedHost.parse(text).host()).toList();
    } catch (IllegalArgumentException e) {
      throw place.wrong(String.valueOf(e.getMessage()).replace("`advertise`", "--advertise"));
    }
  }

  private static List<String> without(List<String> hosts, List<String> others) {
    return hosts.stream()
        .filter(host -> others.stream().noneMatch(host::equalsIgnoreCase))
        .toList();
  }

  private static void show(ServerCertificate own, ServerSettings settings, CertOptions place) {
    X509Certificate certificate = own.certificate();
    place.print("Subject:     " + Certificates.subject(certificate));
    place.print("Thumbprint:  " + Certificates.thumbprint(certificate));
    place.print(
        "Valid:       "
            + Certificates.firstDay(certificate)
            + " to "
            + Certificates.lastDay(certificate));
    place.print("Application: " + own.applicationUri());
    place.print("Names:       " + String.join(", ", Certificates.hosts(certificate)));
    place.print(
        "For clients: "
            + ServerCertificate.publicFile(settings.dataDir()).toAbsolutePath().normalize());
    if (place.config != null) {
      own.warnings(settings, Instant.now())
          .forEach(warning -> place.print("Warning:     " + warning));
    }
  }

  /** A damaged key is one of the reasons to renew. */
  private static Optional<ServerCertificate> readable(ServerSettings settings)
      throws FileSystemException {
    try {
      return ServerCertificate.find(settings);
    } catch (FileSystemException outOfReach) {
      throw outOfReach;
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  private static List<X509Certificate> named(String which, TrustStore store, CertOptions place)
      throws IOException {
    String digits = which.replaceAll("[: ]", "").toLowerCase(Locale.ROOT);
    if (!digits.matches("\\p{XDigit}+") || new File(which).isFile()) {
      return input(place, () -> Certificates.read(Path.of(which)));
    }
    List<X509Certificate> found =
        store.list(Folder.values()).stream()
            .map(Entry::certificate)
            .filter(each -> Certificates.thumbprint(each).startsWith(digits))
            .distinct()
            .toList();
    if (found.isEmpty()) {
      throw place.wrong(
          "no certificate has the thumbprint "
              + which
              + "; let the client try to connect, then see `pcdbridge cert list`");
    }
    if (found.size() > 1 || digits.length() < SHORTEST_THUMBPRINT) {
      throw place.wrong("give more digits of the thumbprint than " + which);
    }
    return found;
  }

  private interface Reading<T> {
    T read() throws IOException;
  }

  private static <T> T input(CertOptions place, Reading<T> reading) {
    try {
      return reading.read();
    } catch (IOException e) {
      throw place.wrong(PrivateFiles.explain(e));
    }
  }

  private static String describe(X509Certificate certificate) {
    return Certificates.subject(certificate) + " (" + Certificates.thumbprint(certificate) + ")";
  }
}
