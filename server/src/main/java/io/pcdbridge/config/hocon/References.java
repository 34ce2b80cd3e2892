package io.pcdbridge.config.hocon;

import io.pcdbridge.config.hocon.ExpansionLimit.Shape;
import io.pcdbridge.config.hocon.Hocon.Surroundings;
import io.pcdbridge.config.hocon.Key.Assignment;
import io.pcdbridge.config.hocon.ValuePart.Reference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Spells out substitutions for the library. It cannot look into a block that it is still joining,
 * so {@code ${meter} { tags += x }} would lose the meter's tags. For such a case, the values in
 * question are repeated under a key of their own, and the substitution names that key.
 */
final class References {
  private final GuardedText draft;
  private final SubstitutionTargets outline;
  private final ExpansionLimit growth;
  private final Surroundings surroundings;
  private final Map<Key, Set<List<String>>> additions = new HashMap<>();
  private int copies;

  References(
      GuardedText draft,
      SubstitutionTargets outline,
      ExpansionLimit growth,
      Surroundings surroundings) {
    this.draft = draft;
    this.outline = outline;
    this.growth = growth;
    this.surroundings = surroundings;
  }

  String spell(Reference reference, Piece piece) {
    List<String> target = outline.target(reference);
    if (reference.path().isEmpty()) {
      return copy(target, reference, piece);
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
    if (shape == Shape.BLOCK) {
      return substitution(target, reference.optional()) + addedLists(reference, target, piece);
    }
    String copy = isBeingJoined(target, reference.key()) ? copy(target, reference, piece) : "";
    if (copy.isEmpty() && reference.optional() && target.equals(reference.key().path())) {
      // The library would let the key's first value see its later ones.
      return blanks + substitution(List.of(Piece.MARK + "absent"), true);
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
      if (onlyAdds(SubstitutionTargets.concat(target, list))
          && !SubstitutionTargets.startsWith(reference.key().path(), target)) {
        String earlier =
            copy(SubstitutionTargets.concat(reference.key().path(), list), reference, piece);
        if (!earlier.isEmpty()) {
          String added = substitution(SubstitutionTargets.concat(target, list), false);
          fields.add(Quoting.path(list) + "=" + earlier + added);
        }
      }
    }
    String block = "{" + String.join(",", fields) + "}";
    return fields.isEmpty() ? "" : store(List.of(block), false, reference, piece);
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

  /** A substitution for what the path holds before the reference; empty if that is nothing. */
  private String copy(List<String> path, Reference reference, Piece piece) {
    List<String> sources = new ArrayList<>();
    collect(reference.key().outermost(), path, 1, reference, piece, sources);
    boolean optional = reference.optional() || growth.shape(reference) == Shape.BLOCK;
    return store(sources, optional, reference, piece);
  }

  private String store(List<String> sources, boolean optional, Reference reference, Piece piece) {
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

  /** Gathers the values of the path, oldest first. False once it has come to {@code until}. */
  private boolean collect(
      Key key, List<String> path, int depth, Reference until, Piece piece, List<String> sources) {
    List<String> rest = path.subList(depth, path.size());
    for (Assignment assignment : key.assignments) {
      if (rest.isEmpty()) {
        if (assignment.equals(until.assignment())) {
          return false;
        }
        sources.add(assignment.source);
        continue;
      }
      for (ValuePart part : assignment.parts) {
        Key inner = part instanceof KeySet block ? block.get(rest.get(0)) : null;
        if (part.equals(until)
            || (inner != null && !collect(inner, path, depth + 1, until, piece, sources))) {
          return false;
        }
        if (part instanceof Reference other && !outline.target(other).equals(key.path())) {
          List<String> there = SubstitutionTargets.concat(outline.target(other), rest);
          if (!outline.keysAt(there).isEmpty()) {
            String earlier = onlyAdds(there) ? store(sources, true, until, piece) : "";
            sources.add(earlier + substitution(there, true));
          }
        }
      }
    }
    return true;
  }

  /** Whether the path's only value is a {@code +=}, which builds on what it is merged over. */
  private boolean onlyAdds(List<String> path) {
    Set<Key> keys = outline.keysAt(path);
    return keys.size() == 1 && keys.iterator().next().onlyAdds();
  }

  private static String substitution(List<String> path, boolean optional) {
    return (optional ? "${?" : "${") + Quoting.path(path) + "}";
  }
}
