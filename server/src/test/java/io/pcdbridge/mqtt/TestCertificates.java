package io.pcdbridge.mqtt;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/**
 * Writes an authority ({@code ca.pem}), its broker ({@code broker.jks}, {@code trust.jks}) and
 * client ({@code client.pem}, {@code client.key}, {@code client.p12}), and a stranger that signs
 * itself ({@code other.pem}, {@code other.key}).
 */
public final class TestCertificates {
  public static final String PASSWORD = "store-secret";

  private TestCertificates() {}

  public static void write(Path directory) throws IOException {
    try {
      KeyPair authorityKeys = keys();
      X509Certificate authority = certificate("ca", authorityKeys, "ca", authorityKeys);
      KeyPair broker = keys();
      KeyPair client = keys();
      KeyPair other = keys();
      X509Certificate clientCertificate = certificate("client", client, "ca", authorityKeys);
      pem(directory.resolve("ca.pem"), authority);
      pem(directory.resolve("client.pem"), clientCertificate);
      pem(directory.resolve("client.key"), new JcaPKCS8Generator(client.getPrivate(), null));
      pem(directory.resolve("other.pem"), certificate("other", other, "other", other));
      pem(directory.resolve("other.key"), new JcaPKCS8Generator(other.getPrivate(), null));
      store(directory.resolve("client.p12"), "PKCS12", client, clientCertificate);
      store(
          directory.resolve("broker.jks"),
          "JKS",
          broker,
          certificate("broker", broker, "ca", authorityKeys));
      store(directory.resolve("trust.jks"), "JKS", null, authority);
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new IOException(e);
    }
  }

  private static KeyPair keys() throws GeneralSecurityException {
    var generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(256);
    return generator.generateKeyPair();
  }

  private static X509Certificate certificate(
      String name, KeyPair own, String issuer, KeyPair issuers)
      throws IOException, GeneralSecurityException, OperatorCreationException {
    Instant now = Instant.now();
    var builder =
        new JcaX509v3CertificateBuilder(
                new X500Name("CN=" + issuer),
                BigInteger.valueOf(name.hashCode()).abs(),
                Date.from(now.minus(Duration.ofDays(1))),
                Date.from(now.plus(Duration.ofDays(1))),
                new X500Name("CN=" + name),
                own.getPublic())
            .addExtension(
                Extension.basicConstraints, true, new BasicConstraints(name.equals(issuer)))
            .addExtension(
                Extension.subjectAlternativeName,
                false,
                new GeneralNames(new GeneralName(GeneralName.iPAddress, "127.0.0.1")));
    var signer = new JcaContentSignerBuilder("SHA256withECDSA").build(issuers.getPrivate());
    return new JcaX509CertificateConverter().getCertificate(builder.build(signer));
  }

  private static void pem(Path file, Object content) throws IOException {
    try (var out = new JcaPEMWriter(Files.newBufferedWriter(file))) {
      out.writeObject(content);
    }
  }

  private static void store(Path file, String type, KeyPair keys, X509Certificate certificate)
      throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(type);
    store.load(null, null);
    if (keys == null) {
      store.setCertificateEntry("ca", certificate);
    } else {
      store.setKeyEntry(
          "own", keys.getPrivate(), PASSWORD.toCharArray(), new X509Certificate[] {certificate});
    }
    try (var out = Files.newOutputStream(file)) {
      store.store(out, PASSWORD.toCharArray());
    }
  }
}
