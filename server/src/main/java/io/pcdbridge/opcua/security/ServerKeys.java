package io.pcdbridge.opcua.security;

import io.pcdbridge.settings.ServerSettings;
import java.io.IOException;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.CertificateStore;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;

/**
 * The server's certificate as Milo wants it. Making a first key and loading BouncyCastle take about
 * as long as building Milo, so they go on meanwhile.
 */
public final class ServerKeys {
  private final MemoryCertificateStore store = new MemoryCertificateStore();
  private final String applicationUri;
  private final CompletableFuture<ServerCertificate> certificate;

  public ServerKeys(ServerSettings settings, boolean inPair) throws IOException {
    Optional<ServerCertificate> found = ServerCertificate.find(settings);
    applicationUri =
        found
            .map(ServerCertificate::applicationUri)
            .orElseGet(inPair ? OwnHosts::uniqueApplicationUri : OwnHosts::applicationUri);
    certificate =
        CompletableFuture.supplyAsync(
            () -> prepare(found, settings), work -> new Thread(work, "server-keys").start());
  }

  public String applicationUri() {
    return applicationUri;
  }

  /**
   * Usable once {@link #await} has returned. Milo's own trust lists and key factory stay unused.
   */
  public CertificateManager manager(ClientTrust trust) {
    return new DefaultCertificateManager(
        new MemoryCertificateQuarantine(),
        new DefaultApplicationGroup(new MemoryTrustListManager(), store, null, trust));
  }

  public ServerCertificate await() throws IOException {
    try {
      return certificate.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw e;
    }
  }

  private ServerCertificate prepare(Optional<ServerCertificate> found, ServerSettings settings) {
    try {
      // Aes256_Sha256_RsaPss asks for algorithms by names that only this provider knows.
      if (Security.getProvider(BouncyCastleProvider.PROVIDER_NAME) == null) {
        Security.addProvider(new BouncyCastleProvider());
      }
      ServerCertificate own =
          found.isPresent()
              ? found.get()
              : ServerCertificate.make(
                  settings.dataDir(), applicationUri, OwnHosts.names(settings));
      own.export(settings.dataDir());
      store.set(
          NodeIds.RsaSha256ApplicationCertificateType,
          new CertificateStore.Entry(own.key(), own.chain().toArray(X509Certificate[]::new)));
      return own;
    } catch (Exception e) {
      throw new CompletionException(e);
    }
  }
}
