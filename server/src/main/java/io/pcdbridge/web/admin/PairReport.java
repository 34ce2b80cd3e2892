package io.pcdbridge.web.admin;

import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.redundancy.ServiceLevel;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A server's place in its pair, as the API and the page give it.
 *
 * @param role {@code single}, {@code active} or {@code standby}
 * @param cause one word for programs, which {@code detail} spells out
 */
public record PairReport(
    String role,
    boolean active,
    int serviceLevel,
    String cause,
    String detail,
    @Nullable Instant since,
    PairStatus.@Nullable Partner partner,
    List<String> warnings,
    List<Member> etcd) {
  /** A member of etcd. */
  public record Member(String url, boolean healthy, String fault) {}

  public static PairReport of(PairStatus status) {
    return new PairReport(
        Filters.word(status.role()),
        status.role() != PairRole.STANDBY,
        ServiceLevel.of(status).number(),
        Filters.word(status.cause()).replace('_', '-'),
        status.detail(),
        status.role() == PairRole.SINGLE ? null : status.since(),
        status.partner().orElse(null),
        status.warnings(),
        status.endpoints().stream()
            .map(each -> new Member(each.url(), each.healthy(), each.fault()))
            .toList());
  }
}
