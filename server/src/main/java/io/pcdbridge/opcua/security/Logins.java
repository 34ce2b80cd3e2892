package io.pcdbridge.opcua.security;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.access.Role;
import io.pcdbridge.access.User;
import java.security.cert.X509Certificate;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractUsernameIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.AbstractX509IdentityValidator;
import org.eclipse.milo.opcua.sdk.server.identity.CompositeValidator;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultAnonymousIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultUsernameIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.DefaultX509UserIdentity;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.sdk.server.identity.IdentityValidator;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaRuntimeException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.UserNameIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.jspecify.annotations.Nullable;

/** The three ways to log in. An accepted identity carries its {@link User} as user data. */
public final class Logins {
  /** Room for the longest password. Milo would decrypt megabytes before it looked at the length. */
  private static final int LARGEST_PASSWORD_TOKEN = 2048;

  private final Rights rights;
  private final ClientTrust trust;
  private final ClientWarnings clientWarnings;

  private Logins(Rights rights, ClientTrust trust, ClientWarnings clientWarnings) {
    this.rights = rights;
    this.trust = trust;
    this.clientWarnings = clientWarnings;
  }

  public static IdentityValidator validator(
      Rights rights, ClientTrust trust, ClientWarnings clientWarnings) {
    var logins = new Logins(rights, trust, clientWarnings);
    return new CompositeValidator(
        logins.new Anonymously(), logins.new ByPassword(), logins.new ByCertificate());
  }

  private void refused(Session session, String who, String why) {
    clientWarnings.warn(
        "refused the login of " + who + " from " + Rights.address(session) + ": " + why);
  }

  private final class Anonymously extends AbstractIdentityValidator {
    @Override
    public Set<UserTokenType> getSupportedTokenTypes() {
      return Set.of(UserTokenType.Anonymous);
    }

    /** The endpoint offered this when the session was made, but the settings may have changed. */
    @Override
    protected Identity.AnonymousIdentity validateAnonymousToken(
        Session session,
        AnonymousIdentityToken token,
        UserTokenPolicy policy,
        SignatureData signature)
        throws UaException {
      if (rights.anonymous() == Role.NONE) {
        throw new UaException(StatusCodes.Bad_IdentityTokenRejected);
      }
      return new DefaultAnonymousIdentity();
    }
  }

  private final class ByPassword extends AbstractUsernameIdentityValidator {
    @Override
    protected Identity.UsernameIdentity validateUsernameToken(
        Session session,
        UserNameIdentityToken token,
        UserTokenPolicy policy,
        SignatureData signature)
        throws UaException {
      String algorithm = token.getEncryptionAlgorithm();
      // Milo would take a password in the clear here, whatever the endpoint asked for.
      if ((algorithm == null || algorithm.isEmpty())
          && session.getSecurityConfiguration().getSecurityPolicy() == SecurityPolicy.None) {
        refused(
            session,
            ClientWarnings.quote(token.getUserName()),
            "the client sent the password unencrypted; change the password, and use an encrypted endpoint");
        throw new UaException(StatusCodes.Bad_IdentityTokenInvalid);
      }
      if (token.getPassword().length() > LARGEST_PASSWORD_TOKEN) {
        throw new UaException(StatusCodes.Bad_IdentityTokenInvalid);
      }
      try {
        return super.validateUsernameToken(session, token, policy, signature);
      } catch (UaRuntimeException e) {
        throw new UaException(e.getStatusCode().value(), e);
      }
    }

    /** Throws, because for null Milo would call the token malformed and not the password wrong. */
    @Override
    protected Identity.UsernameIdentity authenticateUsernamePassword(
        Session session, String name, String password) {
      Optional<User> user =
          rights.accounts().logIn(name, password, requireNonNull(session.getClientAddress()));
      if (user.isEmpty()) {
        refused(
            session,
            ClientWarnings.quote(name),
            "wrong name or password, or too many wrong ones before it");
        throw new UaRuntimeException(StatusCodes.Bad_UserAccessDenied);
      }
      var identity = new DefaultUsernameIdentity(name);
      identity.setUserData(user.get());
      return identity;
    }
  }

  private final class ByCertificate extends AbstractX509IdentityValidator {
    @Override
    protected Identity.@Nullable X509UserIdentity authenticateCertificate(
        Session session, X509Certificate certificate) {
      Optional<User> user = rights.accounts().logIn(certificate);
      Optional<String> objection =
          user.isEmpty()
              ? Optional.of(
                  "no entry of `users` has the certificate with thumbprint "
                      + Certificates.thumbprint(certificate))
              : trust.objectionToUser(certificate);
      if (objection.isPresent()) {
        refused(
            session,
            user.map(each -> ClientWarnings.quote(each.name()))
                .orElse(Certificates.subject(certificate)),
            objection.get());
        return null;
      }
      var identity = new DefaultX509UserIdentity(certificate);
      identity.setUserData(user.orElseThrow());
      return identity;
    }
  }
}
