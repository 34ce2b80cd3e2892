package io.pcdbridge.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.host.StartException;
import io.pcdbridge.settings.WebSecurity.PemFiles;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;

/** The certificate of HTTPS, followed by its issuers, and its key. */
public record TlsKeys(List<X509Certificate> chain, PrivateKey key) {
  private static final int LARGEST_FILE = 1 << 20;
  private static final String CERTIFICATE = "web.certificate";
  private static final String KEY = "web.private-key";

  /** Throws a {@link StartException} that names the file and the cause. */
  public static TlsKeys read(PemFiles files) {
    List<X509Certificate> chain = certificates(files.certificate());
    byte[] key = key(files.key());
    for (X509Certificate own : chain) {
      Optional<PrivateKey> matching = keyOf(own, key);
      if (matching.isPresent()) {
        // Some authorities hand out the chain from the root down.
        List<X509Certificate> ordered = new ArrayList<>(chain);
        ordered.remove(own);
        ordered.add(0, own);
        return new TlsKeys(ordered, matching.get());
      }
    }
    throw fault(
        KEY, files.key() + " is not the RSA or EC key of a certificate in " + files.certificate());
  }

  /** Why browsers will refuse the certificate at this time, if they will. */
  @SuppressWarnings("JavaUtilDate")
  public Optional<String> objectionAt(Instant time) {
    Instant first = chain.get(0).getNotBefore().toInstant();
    Instant last = chain.get(0).getNotAfter().toInstant();
    return time.isBefore(first) || time.isAfter(last)
        ? Optional.of(
            "the certificate of HTTPS is valid from %s to %s only; renew it, or set this machine's clock"
                .formatted(first, last))
        : Optional.empty();
  }

  public KeyManagerFactory manager() {
    try {
      // In memory only. Unlike PKCS#12, this kind spends no time on encrypting the key.
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setKeyEntry("web", key, new char[0], chain.toArray(X509Certificate[]::new));
      var manager = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      manager.init(store, new char[0]);
      return manager;
    } catch (IOException | GeneralSecurityException e) {
      throw new StartException("cannot use the certificate of HTTPS: " + e.getMessage(), e);
    }
  }

  /** Without the key. */
  @Override
  public String toString() {
    return chain.get(0).getSubjectX500Principal().toString();
  }

  private static List<X509Certificate> certificates(Path file) {
    List<X509Certificate> chain = new ArrayList<>();
    for (Object part : parts(CERTIFICATE, file)) {
      if (part instanceof X509CertificateHolder certificate) {
        try {
          chain.add(new JcaX509CertificateConverter().getCertificate(certificate));
        } catch (GeneralSecurityException e) {
          throw fault(CERTIFICATE, file + " holds a damaged certificate");
        }
      }
    }
    if (chain.isEmpty()) {
      throw fault(CERTIFICATE, file + " holds no certificate");
    }
    return chain;
  }

  private static byte[] key(Path file) {
    for (Object part : parts(KEY, file)) {
      if (part instanceof PEMEncryptedKeyPair || part instanceof PKCS8EncryptedPrivateKeyInfo) {
        throw fault(
            KEY,
            file + " is protected by a password; `openssl pkey -in FILE -out NEW` takes that off");
      }
      Object plain = part instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : part;
      if (plain instanceof PrivateKeyInfo key) {
        try {
          return key.getEncoded();
        } catch (IOException e) {
          throw fault(KEY, file + " holds a damaged key");
        }
      }
    }
    throw fault(KEY, file + " holds no private key; name the file that does");
  }

  /** The key, if what it signs passes as the certificate's. */
  private static Optional<PrivateKey> keyOf(X509Certificate certificate, byte[] pkcs8) {
    String kind = certificate.getPublicKey().getAlgorithm();
    try {
      PrivateKey key = KeyFactory.getInstance(kind).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
      var signature =
          Signature.getInstance(kind.equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certificate.getPublicKey());
      return signature.verify(signed) ? Optional.of(key) : Optional.empty();
    } catch (GeneralSecurityException otherKind) {
      return Optional.empty();
    }
  }

  private static List<Object> parts(String setting, Path file) {
    String text = text(setting, file);
    if (!text.contains("-----BEGIN")) {
      throw fault(setting, file + " is not PEM, which is text with a line -----BEGIN ...");
    }
    List<Object> parts = new ArrayList<>();
    try (var pem = new PEMParser(new StringReader(text.replace("-----BEGIN", "\n-----BEGIN")))) {
      for (Object part = pem.readObject(); part != null; part = pem.readObject()) {
        parts.add(part);
      }
    } catch (IOException | IllegalArgumentException | IllegalStateException e) {
      throw fault(setting, file + " is damaged or cut short");
    }
    return parts;
  }

  private static String text(String setting, Path file) {
    try {
      if (Files.size(file) > LARGEST_FILE || !Files.isRegularFile(file)) {
        throw fault(setting, file + " is not a file of at most 1 MiB");
      }
      // PowerShell saves text as UTF-16.
      return Files.readString(file, ISO_8859_1).replace("\0", "");
    } catch (IOException e) {
      throw fault(setting, PrivateFiles.explain(e));
    }
  }

  private static StartException fault(String setting, String cause) {
    return new StartException("cannot use `" + setting + "`: " + cause, new IOException(cause));
  }
}
