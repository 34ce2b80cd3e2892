package io.pcdbridge.opcua.security;

import io.pcdbridge.host.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.cert.CRLException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The folders of client certificates in the data directory. They are all that the server and the
 * {@code cert} command share, so a file copied into one works as well as the command.
 */
public final class TrustStore {
  /** Anyone can offer a certificate, so only the latest are kept. */
  static final int MOST_REJECTED = 100;

  public enum Folder {
    /** Each admits the one client that holds its key. */
    TRUSTED,
    /** Each admits every client whose certificate it signed. */
    AUTHORITIES,
    /** Offered by clients, and waiting for a decision. */
    REJECTED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public record Entry(Folder folder, Path file, X509Certificate certificate) {
    Instant stored() {
      return Instant.ofEpochMilli(file.toFile().lastModified());
    }
  }

  private static final String REVOKED = "revoked";

  private final Path dataDir;
  private final Consumer<String> warnings;

  /** Files that cannot be read are told to {@code warnings}. */
  public TrustStore(Path dataDir, Consumer<String> warnings) {
    this.dataDir = dataDir.toAbsolutePath().normalize();
    this.warnings = warnings;
  }

  public void createFolders() throws IOException {
    PrivateFiles.createDirectory(dataDir);
    for (Folder folder : Folder.values()) {
      PrivateFiles.createDirectory(dataDir.resolve(folder.toString()));
    }
    PrivateFiles.createDirectory(dataDir.resolve(REVOKED));
  }

  public List<Entry> list(Folder... folders) throws IOException {
    List<Entry> entries = new ArrayList<>();
    for (Folder folder : folders) {
      for (Path file : files(folder.toString())) {
        try {
          Certificates.read(file).forEach(each -> entries.add(new Entry(folder, file, each)));
        } catch (IOException e) {
          warnings.accept(PrivateFiles.explain(e) + "; it is ignored");
        }
      }
    }
    return entries;
  }

  /** Those with exactly this thumbprint, whatever their files are called. */
  List<Entry> find(String thumbprint, Folder... folders) throws IOException {
    return list(folders).stream()
        .filter(entry -> Certificates.thumbprint(entry.certificate).equals(thumbprint))
        .toList();
  }

  /** Stores the certificate, and removes it from the rejected ones. */
  public void trust(X509Certificate certificate, Folder folder) throws IOException {
    createFolders();
    PrivateFiles.write(fileOf(certificate, folder), Certificates.encode(certificate));
    Files.deleteIfExists(fileOf(certificate, Folder.REJECTED));
  }

  /** Others that share its file stay, each in a file of its own. */
  public void remove(Entry entry) throws IOException {
    List<X509Certificate> all =
        Files.exists(entry.file) ? Certificates.read(entry.file) : List.of();
    for (X509Certificate other : all) {
      if (!other.equals(entry.certificate)) {
        PrivateFiles.write(fileOf(other, entry.folder), Certificates.encode(other));
      }
    }
    Files.deleteIfExists(entry.file);
  }

  /**
   * Installs revocation lists, each in place of its issuer's last. Returns how many certificates
   * they name.
   */
  public int revoke(List<X509CRL> lists) throws IOException {
    createFolders();
    int revoked = 0;
    for (X509CRL list : lists) {
      String name = Certificates.sha1(list.getIssuerX500Principal().getEncoded()) + ".crl";
      try {
        PrivateFiles.write(dataDir.resolve(REVOKED).resolve(name), list.getEncoded());
      } catch (CRLException e) {
        throw new IOException("the revocation list is damaged", e);
      }
      revoked += list.getRevokedCertificates() == null ? 0 : list.getRevokedCertificates().size();
    }
    return revoked;
  }

  /** Fails if any list is unreadable, since that one may be the list that matters. */
  List<X509CRL> revocations() throws IOException {
    List<X509CRL> lists = new ArrayList<>();
    for (Path file : files(REVOKED)) {
      lists.addAll(Certificates.readRevocations(file));
    }
    return lists;
  }

  synchronized void quarantine(X509Certificate certificate) throws IOException {
    Path file = fileOf(certificate, Folder.REJECTED);
    if (Files.exists(file)) {
      return;
    }
    List<Path> held = new ArrayList<>(files(Folder.REJECTED.toString()));
    held.sort(Comparator.comparingLong(each -> each.toFile().lastModified()));
    for (Path oldest : held.subList(0, Math.max(0, held.size() + 1 - MOST_REJECTED))) {
      Files.deleteIfExists(oldest);
    }
    PrivateFiles.write(file, Certificates.encode(certificate));
  }

  /** Changes whenever a file that decides on trust does. */
  List<Object> version() throws IOException {
    List<Object> version = new ArrayList<>();
    for (String folder :
        List.of(Folder.TRUSTED.toString(), Folder.AUTHORITIES.toString(), REVOKED)) {
      for (Path file : files(folder)) {
        try {
          var facts = Files.readAttributes(file, BasicFileAttributes.class);
          version.add(
              List.of(file, facts.size(), facts.lastModifiedTime(), Files.isReadable(file)));
        } catch (NoSuchFileException justRemoved) {
          version.add(file);
        }
      }
    }
    return version;
  }

  /** The command that trusts this certificate, ready to paste into a shell. */
  String trustCommand(X509Certificate certificate) {
    String directory = dataDir.toString();
    if (!directory.matches("[\\w/.:-]+")) {
      directory =
          dataDir.getFileSystem().getSeparator().equals("/")
              ? "'" + directory.replace("'", "'\\''") + "'"
              : '"' + directory + '"';
    }
    return "pcdbridge cert trust "
        + Certificates.thumbprint(certificate)
        + " --data-dir "
        + directory;
  }

  private Path fileOf(X509Certificate certificate, Folder folder) {
    return dataDir
        .resolve(folder.toString())
        .resolve(Certificates.thumbprint(certificate) + ".der");
  }

  private List<Path> files(String folder) throws IOException {
    try (Stream<Path> files = Files.list(dataDir.resolve(folder))) {
      return files
          .filter(
              file -> !file.getFileName().toString().startsWith(".") && !Files.isDirectory(file))
          .sorted()
          .toList();
    } catch (NoSuchFileException notMadeYet) {
      return List.of();
    }
  }
}
