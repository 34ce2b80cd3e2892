package io.pcdbridge.opcua.security;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.concurrent.atomic.AtomicLong;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A certificate made for a test. Keys are slow to make, so nearly all share one. */
public record TestCertificate(X509Certificate certificate, KeyPair keys) {
  public static final String URI = "urn:test:application";
  private static final KeyPair SHARED_KEYS = keys("RSA", 2048);
  private static final KeyPair WEAK_KEYS = keys("RSA", 1024);
  private static final AtomicLong SERIALS = new AtomicLong();

  public static TestCertificate selfSigned(String name) throws Exception {
    return make(name, SHARED_KEYS, null, 365, false);
  }

  public static TestCertificate expired(String name) throws Exception {
    return make(name, SHARED_KEYS, null, -1, false);
  }

  public static TestCertificate weak(String name) throws Exception {
    return make(name, WEAK_KEYS, null, 365, false);
  }

  public static TestCertificate authority(String name) throws Exception {
    return make(name, keys("EC", 256), null, 365, true);
  }

  public TestCertificate sign(String name, int daysLeft) throws Exception {
    return make(name, SHARED_KEYS, this, daysLeft, false);
  }

  TestCertificate signAuthority(String name) throws Exception {
    return make(name, keys("EC", 256), this, 365, true);
  }

  public Path revoke(Path file, TestCertificate... revoked) throws Exception {
    var list = new JcaX509v2CRLBuilder(certificate, day(-1));
    for (TestCertificate each : revoked) {
      list.addCRLEntry(each.certificate.getSerialNumber(), day(-1), CRLReason.keyCompromise);
    }
    return Files.write(file, list.build(signer(keys)).getEncoded());
  }

  public Path write(Path file) throws Exception {
    return Files.write(file, certificate.getEncoded());
  }

  /** With its key, as the server keeps its own. */
  public Path writeWithKey(Path file) throws IOException {
    return Files.write(file, KeyFiles.toPem(keys.getPrivate(), certificate));
  }

  public String thumbprint() {
    return Certificates.thumbprint(certificate);
  }

  private static TestCertificate make(
      String name, KeyPair keys, TestCertificate issuer, int daysLeft, boolean authority)
      throws Exception {
    var subject = new X500Name("CN=" + name);
    X500Name signedBy =
        issuer == null
            ? subject
            : X500Name.getInstance(issuer.certificate.getSubjectX500Principal().getEncoded());
    GeneralName[] names = {
      new GeneralName(GeneralName.uniformResourceIdentifier, URI),
      new GeneralName(GeneralName.iPAddress, "127.0.0.1")
    };
    var built =
        new JcaX509v3CertificateBuilder(
                signedBy,
                BigInteger.valueOf(SERIALS.incrementAndGet()),
                day(-10),
                day(daysLeft),
                subject,
                keys.getPublic())
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(authority))
            .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names))
            .build(signer(issuer == null ? keys : issuer.keys));
    return new TestCertificate(new JcaX509CertificateConverter().getCertificate(built), keys);
  }

  private static ContentSigner signer(KeyPair keys) throws Exception {
    boolean rsa = keys.getPrivate().getAlgorithm().equals("RSA");
    return new JcaContentSignerBuilder(rsa ? "SHA256withRSA" : "SHA256withECDSA")
        .build(keys.getPrivate());
  }

  private static Date day(int fromToday) {
    return Date.from(Instant.now().plus(Duration.ofDays(fromToday)));
  }

  private static KeyPair keys(String algorithm, int bits) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
      generator.initialize(bits);
      return generator.generateKeyPair();
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }
}
