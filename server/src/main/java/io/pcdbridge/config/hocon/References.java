package io.pcdbridge.config.hocon;

import io.pcdbridge.config.hocon.ExpansionLimit.Shape;
import io.pcdbridge.config.hocon.Hocon.Surroundings;
import io.pcdbridge.config.hocon.Key.Assignment;
import io.pcdbridge.config.hocon.Layers.Layer;
import io.pcdbridge.config.hocon.ValuePart.Reference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Spells out substitutions for the library. It cannot look into a block that it is still joining,
 * so {@code ${meter} { tags += x }} would lose the meter's tags. For such a case, the values in
 * question are repeated under a key of their own, and the substitution names that key.
 */
final class References {
  private static final String ABSENT = substitution(List.of(Piece.MARK + "absent"), true);

  private final GuardedText draft;
  private final SubstitutionTargets outline;
  private final ExpansionLimit growth;
  private final Surroundings surroundings;
  private final Map<Key, Set<List<String>>> additions = new HashMap<>();
  private final Map<List<String>, String> written = new HashMap<>();
  private final Layers layers;
  private int copies;

  References(
      GuardedText draft,
      SubstitutionTargets outline,
      ExpansionLimit growth,
      Surroundings surroundings) {
    this.draft = draft;
    this.outline = outline;
    this.growth = growth;
    this.layers = new Layers(outline, growth);
    this.surroundings = surroundings;
  }

  String spell(Reference reference, Piece piece) {
    List<String> target = outline.target(reference);
    if (reference.path().isEmpty()) {
      return store(base(target, reference), true, reference, piece);
    }
    Shape shape = growth.shape(reference);
    // Beside an absent value, the library would take blanks between lists or blocks for a text.
    Shape whole = growth.shape(reference.assignment());
    String blanks = whole == Shape.LIST || whole == Shape.BLOCK ? "" : reference.blanks();
    if (!outline.isGiven(target, reference) && surroundings.environment(reference.name()) != null) {
      return blanks
          + substitution(List.of(Piece.MARK + "environment", reference.name()), true)
          + draft.placeSuffix(reference.place());
    }
    if (reference.optional()
        ? !outline.isGiven(target, reference)
        : shape == Shape.NONE && isOverridden(reference)) {
      return blanks + ABSENT;
    }
    if (target.equals(reference.key().path()) && hasSeveralEarlier(reference)) {
      throw HoconException.unclearEarlier(reference);
    }
    if (outline.isGiven(target, reference) && outline.leadsBack(reference)) {
      // The library sees a circle here, and may silently take an older value.
      if (shape == Shape.BLOCK || (shape == Shape.NONE && !reference.optional())) {
        throw HoconException.circle(reference);
      }
      return blanks + writtenOut(target, reference, piece);
    }
    if (shape == Shape.BLOCK) {
      // If it is optional, the library silently leaves out a block that it fails to reach.
      boolean optional = reference.optional() && !isThere(target, reference);
      return substitution(target, optional) + addedLists(reference, target, piece);
    }
    String copy = isBeingJoined(target, reference.key()) ? copy(target, reference, piece) : "";
    if (copy.isEmpty() && reference.optional() && target.equals(reference.key().path())) {
      // The library would let the key's first value see its later ones.
      return blanks + ABSENT;
    }
    return blanks + (copy.isEmpty() ? substitution(target, reference.optional()) : copy);
  }

  private static boolean isBeingJoined(List<String> target, Key key) {
    return (!key.isPlain() && SubstitutionTargets.startsWith(target, key.path()))
        || (key.parent != null && isBeingJoined(target, key.parent));
  }

  /** In {@code ${a} ${b}}, a {@code +=} of b adds to the list of a. */
  private String addedLists(Reference reference, List<String> target, Piece piece) {
    List<String> fields = new ArrayList<>();
    for (List<String> list : additions(reference)) {
      List<Layer> base = base(SubstitutionTargets.concat(reference.key().path(), list), reference);
      if (!base.isEmpty() && !SubstitutionTargets.startsWith(reference.key().path(), target)) {
        String added = substitution(SubstitutionTargets.concat(target, list), false);
        fields.add(Quoting.path(list) + "=" + store(base, true, reference, piece) + added);
      }
    }
    String block = "{" + String.join(",", fields) + "}";
    return fields.isEmpty() ? "" : define(List.of(block), false, reference, piece);
  }

  /** The paths inside a part whose only value is a {@code +=}. */
  private Set<List<String>> additions(ValuePart part) {
    Set<List<String>> paths = new LinkedHashSet<>();
    if (part instanceof KeySet block) {
      for (Key key : block.all()) {
        if (key.onlyAdds()) {
          paths.add(List.of(key.name));
        }
        additions(key)
            .forEach(path -> paths.add(SubstitutionTargets.concat(List.of(key.name), path)));
      }
    } else if (part instanceof Reference reference && !reference.path().isEmpty()) {
      outline.keysAt(outline.target(reference)).forEach(key -> paths.addAll(additions(key)));
    }
    return paths;
  }

  private Set<List<String>> additions(Key key) {
    Set<List<String>> paths = additions.get(key);
    if (paths == null) {
      paths = new LinkedHashSet<>();
      additions.put(key, paths);
      for (Assignment assignment : key.assignments) {
        for (ValuePart part : assignment.parts) {
          paths.addAll(additions(part));
        }
      }
    }
    return paths;
  }

  /** Whether a block is sure to be found, since no text has replaced one of those around it. */
  private boolean isThere(List<String> block, Reference reference) {
    return !SubstitutionTargets.startsWith(block, reference.key().path())
        && IntStream.range(1, block.size())
            .allMatch(end -> growth.shape(outline.keysAt(block.subList(0, end))) == Shape.BLOCK);
  }

  /** For a key's own value, release 1 skipped all but the outermost of several merges. */
  private boolean hasSeveralEarlier(Reference own) {
    return layers.of(own.key().path(), own.key()).stream()
        .anyMatch(layer -> layer.isOf(own) && layer.merges > 1);
  }

  /** Whether a later value replaces the one in which the reference stands. */
  private boolean isOverridden(Reference reference) {
    return layers.of(reference.key().path(), reference.key()).stream()
        .dropWhile(layer -> !layer.isOf(reference))
        .skip(1)
        .flatMap(
            layer ->
                layer.source.isEmpty()
                    ? Stream.of(layer.assignment)
                    : outline.keysAt(layer.source).stream()
                        .flatMap(key -> key.assignments.stream()))
        .anyMatch(this::replaces);
  }

  /** Whether the value is a text or a list that does not build on the one before. */
  private boolean replaces(Assignment assignment) {
    List<String> own = assignment.key.path();
    return assignment.parts.stream().map(growth::shape).anyMatch(Shape::replaces)
        && assignment.parts.stream()
            .noneMatch(part -> part instanceof Reference r && outline.target(r).equals(own));
  }

  /** What the list at the path, as the reference gives it, is added to. */
  private List<Layer> base(List<String> path, Reference reference) {
    return layers.of(path, reference.key()).stream()
        .filter(layer -> layer.isOf(reference))
        .findFirst()
        .filter(layer -> layer.through == null || layer.through.equals(reference))
        .map(layer -> layer.base)
        .orElse(List.of());
  }

  /** A substitution for what the path holds before the reference; empty if that is nothing. */
  private String copy(List<String> path, Reference reference, Piece piece) {
    List<Layer> before =
        layers.of(path, reference.key()).stream()
            .takeWhile(layer -> !layer.isOf(reference))
            .toList();
    return store(before, reference.optional(), reference, piece);
  }

  /** A substitution for the path's values that looks into no block. */
  private String writtenOut(List<String> path, Reference reference, Piece piece) {
    String value = written.get(path);
    if (value == null) {
      written.put(path, ABSENT);
      value = store(layers.of(path, outline.outermost(path)), true, reference, piece);
      value = value.isEmpty() ? ABSENT : value;
      written.put(path, value);
    }
    return value;
  }

  private String store(List<Layer> values, boolean optional, Reference reference, Piece piece) {
    List<String> sources = new ArrayList<>();
    for (Layer layer : values) {
      if (layer.text == null) {
        layer.text =
            layer.through == null
                ? layer.assignment.source
                : store(layer.base, true, reference, piece) + brought(layer, reference, piece);
      }
      sources.add(layer.text);
    }
    return define(sources, optional, reference, piece);
  }

  private String brought(Layer layer, Reference reference, Piece piece) {
    if (layer.source.isEmpty()) {
      return "";
    }
    return reference.key().isInList()
        ? substitution(layer.source, true)
        : writtenOut(layer.source, reference, piece);
  }

  private String define(List<String> sources, boolean optional, Reference reference, Piece piece) {
    if (sources.isEmpty()) {
      return "";
    }
    List<String> name = List.of(Piece.MARK + "copy" + copies++);
    for (String source : sources) {
      piece.field(reference.place(), name);
      piece.append(source);
    }
    return substitution(name, optional);
  }

  private static String substitution(List<String> path, boolean optional) {
    return (optional ? "${?" : "${") + Quoting.path(path) + "}";
  }
}
