package io.pcdbridge.config.source;

import io.pcdbridge.config.hocon.Hocon;
import io.pcdbridge.config.hocon.HoconObject;
import io.pcdbridge.config.hocon.Place;
import io.pcdbridge.config.hocon.Value;
import io.pcdbridge.core.driver.Settings;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A block of HOCON as settings. It remembers what was asked for, and reports the other keys. */
public final class ConfigSection implements Section {
  /** Times for which a small bare number is most likely meant as seconds. */
  private static final Set<String> LONG_TIMES =
      Set.of(
          "timeout", "interval", "stale-after", "rearm-within", "idle", "connect-wait", "redial");

  private final HoconObject block;
  private final ReadContext context;
  private final TemplateUses uses;
  private final @Nullable ConfigSection parent;
  private final List<ConfigSection> defaults = new ArrayList<>(0);
  private final List<String> asked = new ArrayList<>(16);
  private final Map<HoconObject, ConfigSection> children = new LinkedHashMap<>();

  /** Keys that exist only to be substituted elsewhere. */
  private final Set<String> allowed = new HashSet<>();

  /** Keys whose value has the wrong shape. That they then read as absent is no further fault. */
  private final Set<String> misshapen = new HashSet<>();

  /** Faults of absent keys, held back in case an unknown key turns out to be their misspelling. */
  private final Map<String, String> missing = new LinkedHashMap<>();

  private Set<String> uninherited = Set.of();
  private int faults;
  private boolean abandoned;

  /** The top of a document. */
  ConfigSection(Hocon document, ReadContext context) {
    this.block = document.root();
    this.context = context;
    this.uses = new TemplateUses(document, context.report());
    this.parent = null;
    allowed.addAll(document.substituted());
  }

  private ConfigSection(HoconObject block, ConfigSection parent) {
    this.block = block;
    this.context = parent.context;
    this.uses = parent.uses;
    this.parent = parent;
  }

  @Override
  public Optional<String> text(String key) {
    Value value = find(key);
    return value == null ? Optional.empty() : text(key, value, "a single value");
  }

  @Override
  public List<String> texts(String key) {
    List<Value> items = items(key);
    return items.isEmpty()
        ? List.of()
        : items.stream().flatMap(item -> text(key, item, "a list of values").stream()).toList();
  }

  @Override
  public Optional<Duration> duration(String key) {
    if (LONG_TIMES.contains(key)
        && find(key) instanceof Value.Text time
        && time.text().matches("[1-9]\\d?")) {
      context
          .report()
          .note(
              "%s: `%s = %s` means milliseconds; write %3$ss for seconds, or else %3$sms"
                  .formatted(time.place(), key, time.text()));
    }
    return Section.super.duration(key);
  }

  @Override
  public Optional<Settings> block(String key) {
    return Optional.ofNullable(find(key))
        .flatMap(value -> block(key, value, "a block in { }"))
        .map(this::child);
  }

  @Override
  public Section section(String key) {
    return block(key).map(Section.class::cast).orElseGet(() -> child(new HoconObject(place())));
  }

  @Override
  public List<Section> sections(String key) {
    return blocks(key).<Section>map(this::child).toList();
  }

  @Override
  public Optional<Path> path(String key) {
    return parsed(key, name -> path(name, place(key)));
  }

  @Override
  public Optional<byte[]> content(String key) {
    Optional<Path> file = path(key);
    try {
      return file.isEmpty() ? Optional.empty() : Optional.of(context.files().bytes(file.get()));
    } catch (IOException e) {
      fault(key, "cannot read " + file.get() + ": " + e.getMessage());
      return Optional.empty();
    }
  }

  /** Hands over the blocks of a list, and finishes each, so that a long list is not kept. */
  public void forEach(String key, Consumer<ConfigSection> reader) {
    blocks(key)
        .forEach(
            item -> {
              var section = new ConfigSection(item, this);
              reader.accept(section);
              section.finish();
            });
  }

  /** The blocks of a list in which a plain value stands for a block with just {@code shortKey}. */
  public List<ConfigSection> sections(String key, String shortKey) {
    return items(key).stream()
        .map(item -> item instanceof Value.Text ? HoconObject.of(shortKey, item) : item)
        .flatMap(item -> block(key, item, "a list of values or blocks").stream())
        .map(this::child)
        .toList();
  }

  /** From now on, the other section answers for keys that this one lacks, and finishes with it. */
  public void fallBackOn(ConfigSection other, String... except) {
    defaults.add(other);
    uninherited = Set.of(except);
  }

  @Override
  public void fault(String key, String message) {
    if (misshapen.contains(key)) {
      return;
    }
    faults++;
    if (find(key) == null) {
      missing.putIfAbsent(key, message);
    } else {
      report(place(key), message);
    }
  }

  public Place place() {
    return block.place();
  }

  /** Where the key's value stands; where the block begins if it has none. */
  public Place place(String key) {
    Value value = find(key);
    return value == null ? place() : value.place();
  }

  /** Reports the keys that nobody asked for, here and in the blocks inside. */
  public void finish() {
    for (int i = 0; i < block.size() && !abandoned; i++) {
      String key = block.key(i);
      if (indexOf(key) != i) {
        report(block.value(i).place(), "`" + key + "` is given twice; remove one");
      } else if (!wasAsked(key) && !allowed.contains(key)) {
        UnknownKeys.meant(key, asked).ifPresent(missing::remove);
        report(UnknownKeys.fault(block.value(i).place(), key, asked));
      }
    }
    missing.values().forEach(message -> report(place(), message));
    children.values().forEach(ConfigSection::finish);
    defaults.forEach(ConfigSection::finish);
  }

  /** Does not report the other keys, since an earlier fault hides which of them are known. */
  public void abandon() {
    abandoned = true;
  }

  /** The keys of its own block, but for those that are there only to be substituted. */
  public List<String> keys() {
    return IntStream.range(0, block.size())
        .mapToObj(block::key)
        .filter(key -> !allowed.contains(key))
        .toList();
  }

  /** Whether the key's value is written in [ ], also if there is nothing in them. */
  public boolean isList(String key) {
    return find(key) instanceof Value.Items;
  }

  /** Whether the key's value is written in { }. */
  public boolean isBlock(String key) {
    return find(key) instanceof HoconObject;
  }

  /** How many faults its own keys have had so far. */
  public int faults() {
    return faults;
  }

  public String fingerprint(String... except) {
    return Fingerprint.of(
        Stream.concat(Stream.of(this), defaults.stream()).map(section -> section.block).toList(),
        Set.of(except));
  }

  private void report(Place place, String message) {
    report(new Fault(place.file(), place.line(), message));
  }

  private void report(Fault fault) {
    List<HoconObject> around = new ArrayList<>();
    for (ConfigSection at = this; at.parent != null; at = at.parent) {
      around.add(at.block);
    }
    uses.report(fault, around);
  }

  private @Nullable Value find(String key) {
    if (!asked.contains(key)) {
      asked.add(key);
    }
    int index = indexOf(key);
    Value found = index < 0 ? null : block.value(index);
    for (int i = 0; i < defaults.size() && !uninherited.contains(key); i++) {
      Value fallback = defaults.get(i).find(key);
      found = found == null ? fallback : found;
    }
    return found instanceof Value.Null ? null : found;
  }

  private int indexOf(String key) {
    for (int i = 0; i < block.size(); i++) {
      if (block.key(i).equalsIgnoreCase(key)) {
        return i;
      }
    }
    return -1;
  }

  private boolean wasAsked(String key) {
    return asked.contains(key) || asked.stream().anyMatch(key::equalsIgnoreCase);
  }

  private List<Value> items(String key) {
    Value value = find(key);
    if (value instanceof Value.Items list) {
      return list.items();
    }
    return value == null ? List.of() : List.of(value);
  }

  private Stream<HoconObject> blocks(String key) {
    String wanted = "a list of blocks, as in " + key + " = [ { name = ... } ]";
    if (find(key) instanceof HoconObject single) {
      wrongShape(key, single, wanted);
      return Stream.empty();
    }
    return items(key).stream().flatMap(item -> block(key, item, wanted).stream());
  }

  private ConfigSection child(HoconObject inner) {
    return children.computeIfAbsent(inner, unused -> new ConfigSection(inner, this));
  }

  private Optional<String> text(String key, Value value, String wanted) {
    if (value instanceof Value.Text text) {
      return Optional.of(text.text());
    }
    wrongShape(key, value, wanted);
    return Optional.empty();
  }

  private Optional<HoconObject> block(String key, Value value, String wanted) {
    if (value instanceof HoconObject inner) {
      return Optional.of(inner);
    }
    wrongShape(key, value, wanted);
    return Optional.empty();
  }

  private void wrongShape(String key, Value value, String wanted) {
    faults++;
    misshapen.add(key);
    report(value.place(), "`" + key + "` must be " + wanted);
  }

  private static Path path(String name, Place from) {
    if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "`" + name + "` is no path; write / between its folders, since \\ starts an escape");
    }
    try {
      return from.file().resolveSibling(name);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException("`" + name + "` is no path: " + e.getReason(), e);
    }
  }
}
