package io.pcdbridge.host;

import java.io.IOException;
import java.io.StringReader;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.bc.BcPEMDecryptorProvider;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8DecryptorProviderBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;

/** The certificates of a PEM text in their order, and its last private key, decrypted. */
public record PemContent(List<X509Certificate> certificates, Optional<PrivateKeyInfo> key) {
  public static PemContent parse(String text, char[] password)
      throws IOException, GeneralSecurityException, OperatorCreationException, PKCSException {
    List<X509Certificate> certificates = new ArrayList<>();
    PrivateKeyInfo key = null;
    try (var pem = new PEMParser(new StringReader(text))) {
      for (Object part = pem.readObject(); part != null; part = pem.readObject()) {
        if (part instanceof X509CertificateHolder certificate) {
          certificates.add(new JcaX509CertificateConverter().getCertificate(certificate));
        } else if (part instanceof PrivateKeyInfo plain) {
          key = plain;
        } else if (part instanceof PEMKeyPair pair) {
          key = pair.getPrivateKeyInfo();
        } else if (part instanceof PEMEncryptedKeyPair locked) {
          key = locked.decryptKeyPair(new BcPEMDecryptorProvider(password)).getPrivateKeyInfo();
        } else if (part instanceof PKCS8EncryptedPrivateKeyInfo locked) {
          var opener =
              new JceOpenSSLPKCS8DecryptorProviderBuilder().setProvider(new BouncyCastleProvider());
          key = locked.decryptPrivateKeyInfo(opener.build(password));
        }
      }
    }
    return new PemContent(List.copyOf(certificates), Optional.ofNullable(key));
  }
}
