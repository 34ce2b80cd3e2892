package io.pcdbridge.opcua.security;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pcdbridge.host.PemContent;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;

/** What a file of keys and certificates holds, in whichever form an authority handed it out. */
record KeyFiles(List<X509Certificate> chain, Optional<PrivateKey> key) {
  /** PEM, PKCS#12 (.pfx, .p12), or one certificate or PKCS#8 key in DER. */
  static KeyFiles read(Path file, String password) throws IOException {
    byte[] bytes = Certificates.bytesOf(file);
    String text = new String(bytes, ISO_8859_1);
    try {
      if (text.contains("-----BEGIN")) {
        return fromPem(text.substring(text.indexOf("-----BEGIN")), password.toCharArray());
      }
      if (file.toString().toLowerCase(Locale.ROOT).matches(".*\\.(pfx|p12)")) {
        return fromPkcs12(bytes, password.toCharArray());
      }
      return fromDer(file, bytes);
    } catch (IOException
        | GeneralSecurityException
        | OperatorCreationException
        | PKCSException
        | IllegalArgumentException
        | IllegalStateException e) {
      throw new IOException(
          file
              + " is damaged, is not PEM, DER or PKCS#12 with an RSA key, or needs another `private-key-password`",
          e);
    }
  }

  static byte[] toPem(PrivateKey key, X509Certificate certificate) throws IOException {
    var text = new StringWriter();
    try (var pem = new PemWriter(text)) {
      pem.writeObject(new PemObject("CERTIFICATE", Certificates.encode(certificate)));
      pem.writeObject(new PemObject("PRIVATE KEY", key.getEncoded()));
    }
    return text.toString().getBytes(ISO_8859_1);
  }

  private static KeyFiles fromPem(String text, char[] password)
      throws IOException, GeneralSecurityException, OperatorCreationException, PKCSException {
    PemContent pem = PemContent.parse(text, password);
    return new KeyFiles(
        pem.certificates(),
        pem.key().isEmpty() ? Optional.empty() : Optional.of(rsaKey(pem.key().get().getEncoded())));
  }

  private static KeyFiles fromPkcs12(byte[] bytes, char[] password)
      throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(new ByteArrayInputStream(bytes), password);
    for (String alias : Collections.list(store.aliases())) {
      if (store.getKey(alias, password) instanceof PrivateKey key
          && store.getCertificate(alias) != null) {
        return new KeyFiles(
            Stream.of(store.getCertificateChain(alias)).map(X509Certificate.class::cast).toList(),
            Optional.of(key));
      }
    }
    return new KeyFiles(List.of(), Optional.empty());
  }

  private static KeyFiles fromDer(Path file, byte[] bytes) throws GeneralSecurityException {
    try {
      return new KeyFiles(Certificates.read(file), Optional.empty());
    } catch (IOException notACertificate) {
      return new KeyFiles(List.of(), Optional.of(rsaKey(bytes)));
    }
  }

  private static PrivateKey rsaKey(byte[] pkcs8) throws GeneralSecurityException {
    return KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
  }
}
