package io.pcdbridge.config.hocon;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A document with its includes read and its substitutions made.
 *
 * @param substituted the top-level keys that substitutions drew on
 */
public record Hocon(HoconObject root, Set<String> substituted) {
  /** What a document needs from outside. */
  public interface Surroundings {
    /**
     * The text of an included file.
     *
     * @throws IOException with a message for the user
     */
    String read(Path file) throws IOException;

    @Nullable String environment(String name);

    /** Takes a fault after which reading goes on. */
    void fault(Place place, String message);
  }

  /**
   * Reads a text, whose includes start at the folder of {@code file}.
   *
   * @throws HoconException at a fault that leaves the document in doubt
   */
  public static Hocon parse(String text, Path file, Surroundings surroundings) {
    GuardedText draft = HoconGuard.check(text, file, surroundings);
    var outline = new SubstitutionTargets(draft.keys);
    HoconObject root = new TreeBuilder(draft, outline, surroundings).load();
    return new Hocon(root, outline.usedKeys());
  }
}
