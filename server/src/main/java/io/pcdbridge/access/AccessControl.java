package io.pcdbridge.access;

import io.pcdbridge.host.StartException;
import java.io.IOException;

/**
 * The rights and the audit log of a running server, which all its services share. May be used from
 * any thread.
 */
public final class AccessControl {
  private final Accounts accounts;
  private final AuditLog auditLog;
  private volatile AccessRules rules;

  private AccessControl(AccessRules rules, AuditLog auditLog) {
    this.accounts = new Accounts(rules.users());
    this.auditLog = auditLog;
    this.rules = rules;
  }

  /** Throws a {@link StartException} if the audit log cannot be written. */
  public static AccessControl open(AccessRules rules, AuditSettings audit) {
    try {
      return new AccessControl(rules, new AuditLog(audit));
    } catch (IOException e) {
      throw StartException.ofDataFile(e);
    }
  }

  /** The new rules count from the next request on. */
  public void apply(AccessRules changed) {
    accounts.replace(changed.users());
    rules = changed;
  }

  public AccessRules rules() {
    return rules;
  }

  /** All logins go through these, and so share one throttle. */
  public Accounts accounts() {
    return accounts;
  }

  public AuditLog auditLog() {
    return auditLog;
  }

  public TagWriter writer() {
    return new TagWriter(auditLog);
  }
}
