package io.pcdbridge.redundancy.lease;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import io.pcdbridge.redundancy.Arbiter;
import io.pcdbridge.redundancy.Arbiter.KeyWrite;
import io.pcdbridge.redundancy.Arbiter.Snapshot;
import io.pcdbridge.redundancy.Arbiter.Stored;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The keys of a pair at one instant, and the transactions that change them from there.
 *
 * @param active it ends with its holder's lease. Empty also if its value cannot be read
 * @param last a copy that has no lease, so that it shows how the last claim ended
 * @param servers the one that was written last comes first
 */
record PairKeys(
    Snapshot snapshot,
    Optional<ParsedKey<Claim>> active,
    Optional<ParsedKey<Claim>> last,
    List<ParsedKey<Presence>> servers) {
  static final PairKeys UNKNOWN = of(new Snapshot("", 0, 0, Map.of()));

  private static final String ACTIVE = "active";
  private static final String LAST = "last";
  private static final String SERVERS = "servers/";

  /** A key with a value that could be read. */
  record ParsedKey<T>(String name, T value, long revision, long lease) {}

  /** It takes effect only if the keys that it depends on are still as they were read. */
  record Transaction(Map<String, Long> revisions, List<KeyWrite> writes) {}

  static PairKeys of(Snapshot snapshot) {
    return new PairKeys(
        snapshot,
        read(snapshot, ACTIVE, Claim.class),
        read(snapshot, LAST, Claim.class),
        snapshot.keys().keySet().stream()
            .filter(name -> name.startsWith(SERVERS))
            .flatMap(name -> read(snapshot, name, Presence.class).stream())
            .sorted(Comparator.comparingLong(key -> -key.revision))
            .toList());
  }

  long term() {
    return snapshot.term();
  }

  /** Whether the key {@code active} exists, whatever is in it. */
  boolean isTaken() {
    return snapshot.keys().containsKey(ACTIVE);
  }

  /** The claim that is in force, or else the one that was. */
  Optional<ParsedKey<Claim>> newest() {
    return active.or(() -> last);
  }

  Optional<ParsedKey<Claim>> activeOf(String server) {
    return active.filter(key -> key.value.server().equals(server));
  }

  /** That server's claim, if it has neither been released nor replaced. */
  Optional<Claim> openClaimOf(String server) {
    return newest()
        .map(ParsedKey::value)
        .filter(claim -> claim.server().equals(server) && !claim.released());
  }

  Optional<ParsedKey<Presence>> presenceOf(String server) {
    return servers.stream().filter(key -> isOf(key, server)).findFirst();
  }

  static boolean isOf(ParsedKey<Presence> key, String server) {
    return key.name.equals(SERVERS + server);
  }

  /** Whether etcd has lost data since then, or was restored from a backup. */
  boolean contradicts(PairKeys earlier) {
    Snapshot then = earlier.snapshot;
    return !then.cluster().isEmpty()
        && (!snapshot.cluster().equals(then.cluster()) || snapshot.revision() < then.revision());
  }

  Transaction claim(Claim claim, long lease) {
    String value = Json.GSON.toJson(claim);
    return new Transaction(
        claimRevisions(),
        List.of(KeyWrite.put(ACTIVE, value, lease), KeyWrite.put(LAST, value, Arbiter.NONE)));
  }

  Transaction release(Claim released) {
    List<KeyWrite> writes = new ArrayList<>();
    writes.add(KeyWrite.put(LAST, Json.GSON.toJson(released), Arbiter.NONE));
    activeOf(released.server()).ifPresent(own -> writes.add(KeyWrite.delete(ACTIVE)));
    return new Transaction(claimRevisions(), writes);
  }

  Transaction announce(String server, Presence presence, long lease) {
    String name = SERVERS + server;
    return new Transaction(
        Map.of(name, revision(name)),
        List.of(KeyWrite.put(name, Json.GSON.toJson(presence), lease)));
  }

  private Map<String, Long> claimRevisions() {
    return Map.of(ACTIVE, revision(ACTIVE), LAST, revision(LAST));
  }

  private long revision(String name) {
    Stored stored = snapshot.keys().get(name);
    return stored == null ? Arbiter.NONE : stored.revision();
  }

  private static <T> Optional<ParsedKey<T>> read(Snapshot snapshot, String name, Class<T> type) {
    return Optional.ofNullable(snapshot.keys().get(name))
        .flatMap(
            stored ->
                Json.parse(stored.value(), type)
                    .map(value -> new ParsedKey<>(name, value, stored.revision(), stored.lease())));
  }

  private static final class Json {
    static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

    /** Empty if a field is missing, which Gson would take as null or 0. */
    static <T> Optional<T> parse(String text, Class<T> type) {
      try {
        JsonObject json = GSON.fromJson(text, JsonObject.class);
        boolean whole =
            json != null
                && Stream.of(type.getRecordComponents())
                    .map(field -> json.get(field.getName()))
                    .allMatch(value -> value != null && value.isJsonPrimitive());
        return whole ? Optional.of(GSON.fromJson(json, type)) : Optional.empty();
      } catch (JsonParseException e) {
        return Optional.empty();
      }
    }
  }
}
