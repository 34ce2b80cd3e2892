package io.pcdbridge.redundancy.lease;

import static io.pcdbridge.redundancy.lease.LeaseTimes.ELECTION;
import static java.util.stream.Collectors.joining;

import io.pcdbridge.redundancy.PairStatus.Partner;
import io.pcdbridge.redundancy.lease.PairKeys.ParsedKey;
import io.pcdbridge.settings.RedundancySettings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Finds the partner among the servers in etcd, and what is wrong with the pair. A server that was
 * killed leaves its key until its lease ends, and may be running again by then under a new id. So
 * only a key that has outlasted its lease counts as a twin or a third server.
 */
final class PartnerWatch {
  private final RedundancySettings settings;
  private final String self;
  private final Map<String, Long> seenSince = new HashMap<>();
  private final Set<String> surelyRunning = new HashSet<>();
  private PairKeys keys = PairKeys.UNKNOWN;
  private List<ParsedKey<Presence>> others = List.of();

  PartnerWatch(RedundancySettings settings, String self) {
    this.settings = settings;
    this.self = self;
  }

  void saw(PairKeys newKeys, long now) {
    if (newKeys.term() != keys.term()) {
      seenSince.clear();
    }
    keys = newKeys;
    others = keys.servers().stream().filter(key -> !PairKeys.isOf(key, self)).toList();
    List<String> names = others.stream().map(ParsedKey::name).toList();
    seenSince.keySet().retainAll(names);
    surelyRunning.retainAll(names);
    for (ParsedKey<Presence> other : others) {
      long since = seenSince.computeIfAbsent(other.name(), unused -> now);
      if (now - since > other.value().leaseMillis() + ELECTION) {
        surelyRunning.add(other.name());
      }
    }
  }

  /** Of several, one with another application URI, and of those the newest. */
  Optional<ParsedKey<Presence>> partnerKey(Presence own) {
    return others.stream()
        .filter(other -> surelyRunning.contains(other.name()) || !isTwin(other, own))
        .min(Comparator.comparing(other -> isTwin(other, own)));
  }

  Optional<Partner> partner(Presence own) {
    return partnerKey(own)
        .map(
            key ->
                new Partner(
                    key.value().applicationUri(),
                    settings.partner().orElse(key.value().endpointUrl()),
                    keys.active().filter(claim -> claim.lease() == key.lease()).isPresent(),
                    !key.value().tags().equals(own.tags())));
  }

  List<String> warnings(Presence own) {
    List<String> warnings = new ArrayList<>();
    if (partner(own).filter(Partner::tagsDiffer).isPresent()) {
      warnings.add(
          "the partner's tags differ from this server's in a name, address, type or scaling;"
              + " give both the same devices and tags");
    }
    List<Presence> running =
        others.stream()
            .filter(key -> surelyRunning.contains(key.name()))
            .map(ParsedKey::value)
            .toList();
    if (running.stream().anyMatch(other -> other.applicationUri().equals(own.applicationUri()))) {
      warnings.add(
          "another server of the pair also has the application URI %s, so clients cannot tell them apart; on one, run `pcdbridge cert renew --new-uri`"
              .formatted(own.applicationUri()));
    }
    if (running.size() > 1) {
      warnings.add(
          "%d servers have the `redundancy.name` %s, and only one is active; the others are at %s. Give each pair its own name"
              .formatted(
                  running.size() + 1,
                  settings.name(),
                  running.stream().map(Presence::endpointUrl).sorted().collect(joining(", "))));
    }
    return List.copyOf(warnings);
  }

  /** The same in all that it says of itself, as an earlier run of this server would be. */
  private static boolean isTwin(ParsedKey<Presence> other, Presence own) {
    return other.value().applicationUri().equals(own.applicationUri())
        && other.value().endpointUrl().equals(own.endpointUrl());
  }
}
