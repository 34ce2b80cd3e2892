package io.pcdbridge.config.tag;

import io.pcdbridge.config.source.ReadContext;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.plant.Tag;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Gathers the tags of one device from all its sources. */
public final class DeviceTags {
  private final TagCompiler compiler;
  private final ReadContext context;
  private final Map<String, Tag> tags = new LinkedHashMap<>();

  public DeviceTags(TagCompiler compiler, ReadContext context) {
    this.compiler = compiler;
    this.context = context;
  }

  /** Adds the tag that the keys describe, or reports to them why it cannot. */
  public void add(Settings keys) {
    compiler.compile(keys).ifPresent(tag -> add(compact(tag), keys));
  }

  /** Adds a tag that other devices may have too, or reports to its keys why it cannot. */
  public void add(Tag tag, Settings keys) {
    if (!context.tags().admitTag()) {
      keys.fault("name", "a configuration holds at most 2 million tags; split it between servers");
      context.report().finish();
    }
    Tag first = tags.putIfAbsent(tag.name(), tag);
    if (first != null) {
      keys.fault(
          "name",
          "this device has a tag `%s` already, at %s; rename or remove one"
              .formatted(first.name(), first.address()));
    }
  }

  /** The tags by name, followed by the driver's variables. */
  public Map<String, Tag> finish() {
    compiler.variables().stream().map(this::compact).forEach(tag -> tags.put(tag.name(), tag));
    return Collections.unmodifiableMap(tags);
  }

  private Tag compact(Tag tag) {
    // A variable's codec may hold on to its own station.
    boolean configured = tag.details().origin() == Tag.Origin.CONFIGURED;
    return new Tag(
        context.tags().shared(tag.name()),
        context.tags().shared(tag.address()),
        configured ? context.tags().shared(tag.codec()) : tag.codec(),
        context.tags().shared(tag.details()));
  }
}
