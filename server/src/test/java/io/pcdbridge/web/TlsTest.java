package io.pcdbridge.web;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.host.StartException;
import io.pcdbridge.runtime.HealthProbe;
import io.pcdbridge.settings.WebSecurity.PemFiles;
import io.pcdbridge.settings.WebSettings;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
  @TempDir static Path folder;
  private static String certificate;
  private static String key;
  private static String otherCertificate;

  @BeforeAll
  static void makeKeys() throws Exception {
    KeyPair own = KeyPairGenerator.getInstance("EC").generateKeyPair();
    certificate = certificate(own, "CN=localhost");
    key = pem(new JcaPKCS8Generator(own.getPrivate(), null));
    otherCertificate =
        certificate(KeyPairGenerator.getInstance("EC").generateKeyPair(), "CN=other");
  }

  @Test
  void servesHttpsWithASecureCookieAndTheHealthCheckFindsIt() throws Exception {
    TlsKeys keys = read(certificate, key);
    try (var site = new WebFixture(WebFixture.USERS);
        var server =
            WebServer.start(
                new WebSettings(true, "127.0.0.1", 0), site.sources, Optional.of(keys.manager()))) {
      int port = URI.create(server.url()).getPort();
      assertThat(HealthProbe.web("127.0.0.1", port).ask(Duration.ofSeconds(60)))
          .isEqualTo(server.url() + "healthz")
          .startsWith("https://");
      try (var plain = new Socket("127.0.0.1", port)) {
        plain.getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(UTF_8));
        assertThat(new String(plain.getInputStream().readAllBytes(), UTF_8))
            .contains(" 400 ", "https://");
      }
      try (var socket = trusting(keys).getSocketFactory().createSocket("127.0.0.1", port)) {
        String body = "{\"user\":\"admin\",\"password\":\"admin\"}";
        String request =
            "POST /api/v1/session HTTP/1.0\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s";
        socket.getOutputStream().write(request.formatted(body.length(), body).getBytes(UTF_8));
        assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
            .contains(" 200 ", "; Secure");
      }
    }
  }

  @Test
  void takesTheFilesAsToolsSaveThem() throws IOException {
    TlsKeys clean = read(certificate, key);
    assertThat(read("\uFEFF" + certificate.replace("\n", "\r\n"), "Bag Attributes\n" + key))
        .isEqualTo(clean);
    assertThat(read(otherCertificate + certificate, key).chain())
        .hasSize(2)
        .startsWith(clean.chain().get(0));
    Path both = Files.writeString(folder.resolve("both.pem"), key + certificate, UTF_16);
    assertThat(TlsKeys.read(new PemFiles(both, both))).isEqualTo(clean);
    assertThat(clean.objectionAt(Instant.now())).isEmpty();
    assertThat(clean.objectionAt(Instant.now().plus(Duration.ofDays(2)))).isPresent();
  }

  @Test
  void aFileThatWillNotDoIsNamedWithTheCause() {
    assertFault(otherCertificate, key, "key.pem is not the RSA or EC key of a certificate in");
    assertFault(key, key, "certificate.pem holds no certificate");
    assertFault(certificate, certificate, "key.pem holds no private key");
    assertFault("0\u0082binary", key, "certificate.pem is not PEM");
    assertFault(certificate.substring(0, 200), key, "certificate.pem is damaged");
    String locked =
        key.replace("PRIVATE", "EC PRIVATE")
            .replaceFirst("\n", "\nProc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00\n\n");
    assertFault(certificate, locked, "key.pem is protected by a password");
    Path missing = folder.resolve("missing.pem");
    assertThatThrownBy(() -> TlsKeys.read(new PemFiles(missing, missing)))
        .hasMessageContainingAll("`web.certificate`", "missing.pem: no such file");
  }

  @Test
  void aCertificateIsNeverSilentlyUnused() {
    var reader = new ConfigurationReader(List.of());
    assertThatThrownBy(() -> reader.parse("web.certificate = a.pem", folder))
        .hasMessageContaining("`tls = true`");
    assertThatThrownBy(() -> reader.parse("web { tls = true, private-key = a.pem }", folder))
        .hasMessageContaining("needs the `certificate`");
  }

  private static void assertFault(String certificateText, String keyText, String cause) {
    assertThatThrownBy(() -> read(certificateText, keyText))
        .isInstanceOf(StartException.class)
        .hasMessageContaining(cause);
  }

  private static TlsKeys read(String certificateText, String keyText) throws IOException {
    return TlsKeys.read(
        new PemFiles(
            Files.writeString(folder.resolve("certificate.pem"), certificateText),
            Files.writeString(folder.resolve("key.pem"), keyText)));
  }

  private static SSLContext trusting(TlsKeys keys) throws Exception {
    KeyStore trusted = KeyStore.getInstance("JKS");
    trusted.load(null, null);
    trusted.setCertificateEntry("server", keys.chain().get(0));
    var managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    managers.init(trusted);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, managers.getTrustManagers(), null);
    return tls;
  }

  private static String certificate(KeyPair keys, String subject) throws Exception {
    var name = new X500Name(subject);
    Date first = Date.from(Instant.now().minus(Duration.ofDays(1)));
    Date last = Date.from(Instant.now().plus(Duration.ofDays(1)));
    return pem(
        new JcaX509v3CertificateBuilder(name, BigInteger.ONE, first, last, name, keys.getPublic())
            .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate())));
  }

  private static String pem(Object part) throws IOException {
    var text = new StringWriter();
    try (var pem = new JcaPEMWriter(text)) {
      pem.writeObject(part);
    }
    return text.toString().replace("\r", "");
  }
}
