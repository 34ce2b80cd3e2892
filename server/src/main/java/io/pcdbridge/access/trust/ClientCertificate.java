package io.pcdbridge.access.trust;

import java.time.Instant;

/**
 * What a certificate says. Its maker chose the names, so escape them wherever they are shown.
 *
 * @param thumbprint SHA-1, as 40 hexadecimal digits in lower case
 * @param applicationUri empty if it has none
 */
public record ClientCertificate(
    String thumbprint,
    String subject,
    String issuer,
    String applicationUri,
    Instant validFrom,
    Instant validUntil) {}
