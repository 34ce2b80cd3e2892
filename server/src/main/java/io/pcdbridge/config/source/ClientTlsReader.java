package io.pcdbridge.config.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pcdbridge.host.PemContent;
import io.pcdbridge.host.TlsCredentials;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.pkcs.PKCSException;

/**
 * Reads the certificates and the key for a broker or etcd, so that {@code check} finds their
 * faults.
 */
public final class ClientTlsReader {
  private static final String CA_FILE = "ca-file";
  private static final String CERTIFICATE = "certificate";
  private static final String PRIVATE_KEY = "private-key";
  private static final String PASSWORD = "private-key-password";

  private ClientTlsReader() {}

  private record Content(List<X509Certificate> certificates, Optional<PrivateKey> key) {}

  public static TlsCredentials read(Section keys) {
    char[] password = keys.text(PASSWORD).orElse("").toCharArray();
    List<X509Certificate> authorities = certificates(keys, CA_FILE, file(keys, CA_FILE, password));
    Optional<Content> own = file(keys, CERTIFICATE, password);
    List<X509Certificate> chain = certificates(keys, CERTIFICATE, own);
    boolean apart = keys.text(PRIVATE_KEY).isPresent();
    Optional<Content> withKey = apart ? file(keys, PRIVATE_KEY, password) : own;
    Optional<PrivateKey> key = withKey.flatMap(Content::key);
    if (apart && keys.text(CERTIFICATE).isEmpty()) {
      keys.fault(PRIVATE_KEY, "`private-key` needs its `certificate`");
    } else if (withKey.isPresent() && key.isEmpty()) {
      keys.fault(
          apart ? PRIVATE_KEY : CERTIFICATE,
          "this file holds no private key; name the file that does in `private-key`");
    } else if (key.isPresent() && !chain.isEmpty() && !belongTogether(key.get(), chain.get(0))) {
      keys.fault(
          CERTIFICATE, "the private key does not belong to the first certificate in this file");
    }
    return new TlsCredentials(authorities, chain, key);
  }

  /** For a connection without TLS, where these keys would only make it look safe. */
  public static void refuseAll(Section keys, String remedy) {
    Stream.of(CA_FILE, CERTIFICATE, PRIVATE_KEY)
        .filter(key -> keys.text(key).isPresent())
        .forEach(key -> keys.fault(key, "`" + key + "` needs TLS; " + remedy));
  }

  private static List<X509Certificate> certificates(
      Section keys, String key, Optional<Content> content) {
    if (content.filter(found -> found.certificates.isEmpty()).isPresent()) {
      keys.fault(key, "the file in `" + key + "` holds no certificate");
    }
    return content.map(Content::certificates).orElse(List.of());
  }

  private static Optional<Content> file(Section keys, String key, char[] password) {
    Optional<byte[]> bytes = keys.content(key);
    try {
      return bytes.isEmpty() ? Optional.empty() : Optional.of(parse(bytes.get(), password));
    } catch (IOException
        | GeneralSecurityException
        | OperatorCreationException
        | PKCSException
        | IllegalArgumentException
        | IllegalStateException e) {
      keys.fault(
          key,
          "the file in `%s` is damaged, is not PEM, PKCS#12 or a certificate in DER, or needs another `%s`"
              .formatted(key, PASSWORD));
      return Optional.empty();
    }
  }

  private static Content parse(byte[] bytes, char[] password)
      throws IOException, GeneralSecurityException, OperatorCreationException, PKCSException {
    // Without its zeros, UTF-16 reads as ASCII does.
    String text = new String(bytes, ISO_8859_1).replace("\0", "");
    if (text.contains("-----BEGIN")) {
      return fromPem(text.substring(text.indexOf("-----BEGIN")), password);
    }
    try {
      return new Content(
          CertificateFactory.getInstance("X.509")
              .generateCertificates(new ByteArrayInputStream(bytes))
              .stream()
              .map(X509Certificate.class::cast)
              .toList(),
          Optional.empty());
    } catch (CertificateException notDer) {
      return fromPkcs12(bytes, password);
    }
  }

  private static Content fromPem(String text, char[] password)
      throws IOException, GeneralSecurityException, OperatorCreationException, PKCSException {
    PemContent pem = PemContent.parse(text, password);
    // TLS knows such a key only by the name EC.
    var converter =
        new JcaPEMKeyConverter().setAlgorithmMapping(X9ObjectIdentifiers.id_ecPublicKey, "EC");
    return new Content(
        pem.certificates(),
        pem.key().isEmpty()
            ? Optional.empty()
            : Optional.of(converter.getPrivateKey(pem.key().get())));
  }

  private static Content fromPkcs12(byte[] bytes, char[] password)
      throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(new ByteArrayInputStream(bytes), password);
    List<X509Certificate> trusted = new ArrayList<>();
    for (String alias : Collections.list(store.aliases())) {
      if (store.getCertificate(alias) instanceof X509Certificate certificate) {
        if (store.getKey(alias, password) instanceof PrivateKey key) {
          return new Content(
              Stream.of(store.getCertificateChain(alias)).map(X509Certificate.class::cast).toList(),
              Optional.of(key));
        }
        trusted.add(certificate);
      }
    }
    return new Content(List.copyOf(trusted), Optional.empty());
  }

  private static boolean belongTogether(PrivateKey key, X509Certificate certificate) {
    try {
      Signature signature =
          Signature.getInstance(
              switch (key.getAlgorithm()) {
                case "RSA" -> "SHA256withRSA";
                case "EC" -> "SHA256withECDSA";
                default -> key.getAlgorithm();
              });
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certificate.getPublicKey());
      return signature.verify(signed);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }
}
