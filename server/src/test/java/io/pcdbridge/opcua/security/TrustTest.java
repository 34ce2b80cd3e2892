package io.pcdbridge.opcua.security;

import static io.pcdbridge.opcua.security.SecuredServer.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pcdbridge.access.trust.ClientCertificates;
import io.pcdbridge.access.trust.ClientCertificates.Refused;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrustTest {
  private static final String REFUSED = "Bad_SecurityChecksFailed";

  private final SecuredServer site = SecuredServer.shared();

  TrustTest() throws Exception {}

  @AfterEach
  void disconnect() {
    site.disconnect();
  }

  @Test
  void aStrangerIsQuarantinedUntilTrustedAndLosesItsSessionWhenRemoved() throws Exception {
    TestCertificate scada = TestCertificate.selfSigned("scada");
    assertThat(refusal(() -> site.connect(scada))).isEqualTo(REFUSED);
    assertThat(site.log())
        .containsPattern(
            "pcdbridge cert trust "
                + scada.thumbprint()
                + " --data-dir ['\"]"
                + Pattern.quote(site.directory.toString()));
    assertThat(site.cert("list")).containsPattern("rejected +" + scada.thumbprint() + ".*CN=scada");

    site.cert("trust", scada.thumbprint());
    site.connect(scada);
    assertThat(site.rig.server().clients()).hasSize(1);
    assertThat(site.cert("list"))
        .containsPattern("trusted +" + scada.thumbprint())
        .containsOnlyOnce(scada.thumbprint());

    site.cert("remove", scada.thumbprint().substring(0, 8).toUpperCase(Locale.ROOT));
    await().atMost(Duration.ofMinutes(1)).until(() -> site.rig.server().clients().isEmpty());
    assertThat(refusal(() -> site.connect(scada))).isEqualTo(REFUSED);
  }

  @Test
  void anAdminSeesWhoWasRefusedAndItsDecisionsCountAtOnce() throws Exception {
    ClientCertificates certificates = site.rig.server().certificates();
    TestCertificate scada = TestCertificate.selfSigned("scada");
    TestCertificate namesake = TestCertificate.selfSigned("scada");
    refusal(() -> site.connect(scada));
    refusal(() -> site.connect(namesake));
    Refused shown = refused(scada).orElseThrow();
    assertThat(shown.address()).isEqualTo("127.0.0.1");
    assertThat(shown.reason()).isEqualTo("it is not trusted yet");
    assertThat(shown.certificate().applicationUri()).isEqualTo(TestCertificate.URI);

    assertThat(certificates.trust(scada.thumbprint()).orElseThrow().done()).isTrue();
    assertThat(refused(scada)).isEmpty();
    site.connect(scada);
    assertThat(refusal(() -> site.connect(namesake))).isEqualTo(REFUSED);
    assertThat(certificates.trusted())
        .filteredOn(each -> each.sessions() == 1)
        .extracting(each -> each.certificate().thumbprint())
        .containsExactly(scada.thumbprint());

    certificates.withdraw(scada.thumbprint());
    assertThat(refusal(() -> site.connect(scada))).isEqualTo(REFUSED);
  }

  private Optional<Refused> refused(TestCertificate client) throws Exception {
    return site.rig.server().certificates().refused().stream()
        .filter(each -> each.certificate().thumbprint().equals(client.thumbprint()))
        .findAny();
  }

  @Test
  void trustDoesNotExcuseAnExpiredOrWeakCertificate() throws Exception {
    TestCertificate old = trusted(TestCertificate.expired("old"));
    TestCertificate weak = TestCertificate.weak("weak");
    weak.write(site.directory.resolve("trusted/copied by hand.der"));

    assertThat(refusal(() -> site.connect(old))).isEqualTo("Bad_CertificateTimeInvalid");
    assertThat(refusal(() -> site.connect(weak))).isEqualTo("Bad_CertificatePolicyCheckFailed");
  }

  @Test
  void aKeyThatCanNeverConnectIsNotTrusted() throws Exception {
    TestCertificate weak = TestCertificate.weak("too weak");
    assertThat(refusal(() -> site.connect(weak))).isEqualTo(REFUSED);
    assertThat(site.log()).contains("its key has 1024 bits");

    assertThatThrownBy(() -> trusted(weak)).hasMessageContaining("its key has 1024 bits");
    assertThatThrownBy(() -> trusted(TestCertificate.authority("an authority")))
        .hasMessageContainingAll("its key is EC", "--authority");
    assertThat(new TrustStore(site.directory, warning -> {}).list(TrustStore.Folder.TRUSTED))
        .noneMatch(entry -> entry.certificate().equals(weak.certificate()));
  }

  @Test
  void aClientMustBeTheApplicationThatItsCertificateNames() throws Exception {
    TestCertificate scada = trusted(TestCertificate.selfSigned("scada"));
    var otto = new UsernameProvider("otto", SecuredServer.PASSWORD);

    assertThat(refusal(() -> site.connect(SecurityPolicy.Basic256Sha256, otto, "urn:other", scada)))
        .isEqualTo("Bad_CertificateUriInvalid");
    assertThat(site.log()).contains("calls itself \"urn:other\"");
    Refused shown = refused(scada).orElseThrow();
    assertThat(shown.obstacle()).contains("calls itself \"urn:other\"");
    assertThat(shown.address()).isEqualTo("127.0.0.1");
    assertThat(shown.trustable()).isFalse();
  }

  @Test
  void aTrustedClientCannotVouchForOthers() throws Exception {
    TestCertificate client = TestCertificate.authority("client with the CA flag");
    client.write(site.directory.resolve("trusted/with the CA flag.der"));

    assertThat(refusal(() -> site.connect(client.sign("friend", 30), client))).isEqualTo(REFUSED);
  }

  @Test
  void anAuthorityAdmitsItsClientsUntilTheyExpireOrAreRevoked() throws Exception {
    TestCertificate root = trusted(TestCertificate.authority("root"), "--authority");
    TestCertificate branch = root.signAuthority("branch");
    TestCertificate kept = root.sign("kept", 30);
    TestCertificate lost = root.sign("lost", 30);
    TestCertificate remote = branch.sign("remote", 30);
    site.connect(lost);
    site.connect(remote, branch);
    assertThat(refusal(() -> site.connect(root.sign("old", -1))))
        .isEqualTo("Bad_CertificateTimeInvalid");
    assertThat(refusal(() -> site.connect(TestCertificate.authority("root").sign("forged", 30))))
        .isEqualTo(REFUSED);

    site.cert("revoke", root.revoke(site.directory.resolve("root.crl"), lost, branch).toString());

    assertThat(refusal(() -> site.connect(lost))).isEqualTo(REFUSED);
    assertThat(refusal(() -> site.connect(remote, branch))).isEqualTo(REFUSED);
    assertThat(site.log()).contains(lost.thumbprint() + "): its authority has revoked it");
    assertThat(site.connect(kept).getSession()).isNotNull();
  }

  @Test
  void anUnreadableRevocationListShutsOutWhatItMightHaveRevoked() throws Exception {
    TestCertificate client =
        trusted(TestCertificate.authority("works"), "--authority").sign("client", 30);
    Path damaged = Files.writeString(site.directory.resolve("revoked/works.crl"), "half a list");
    try {
      assertThat(refusal(() -> site.connect(client))).isEqualTo(REFUSED);
    } finally {
      Files.delete(damaged);
    }
    assertThat(site.connect(client).getSession()).isNotNull();
  }

  @Test
  void theQuarantineIsBounded(@TempDir Path directory) throws Exception {
    var store = new TrustStore(directory, warning -> {});
    store.createFolders();
    for (int i = 0; i < TrustStore.MOST_REJECTED; i++) {
      Files.createFile(directory.resolve("rejected/" + i + ".der"));
    }
    TestCertificate latest = TestCertificate.selfSigned("latest");

    store.quarantine(latest.certificate());

    assertThat(directory.resolve("rejected").toFile().list())
        .hasSize(TrustStore.MOST_REJECTED)
        .contains(latest.thumbprint() + ".der");
  }

  private TestCertificate trusted(TestCertificate issued, String... options) throws Exception {
    String file = issued.write(site.directory.resolve("offered.der")).toString();
    site.cert(Stream.concat(Stream.of("trust", file), Stream.of(options)).toArray(String[]::new));
    return issued;
  }
}
