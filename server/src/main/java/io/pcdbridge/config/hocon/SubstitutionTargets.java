package io.pcdbridge.config.hocon;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.config.hocon.Key.Assignment;
import io.pcdbridge.config.hocon.ValuePart.Reference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Tells which keys a substitution may draw on, before the library has resolved any. */
final class SubstitutionTargets {
  /** A look-up through another substitution is kept, and so weighs as much as many values. */
  private static final int VALUES_PER_LOOK_UP = 100;

  private final KeySet top;
  private final Map<List<String>, Set<Key>> found = new HashMap<>();
  private final Set<Reference> following = new HashSet<>();
  private final Set<String> usedKeys = new HashSet<>();
  private final Map<Reference, Boolean> freeOfCircles = new HashMap<>();
  private long indirectLookUps;

  SubstitutionTargets(KeySet top) {
    this.top = top;
  }

  /** The top-level key at the start of a path that has a value. */
  Key outermost(List<String> path) {
    return requireNonNull(top.get(path.get(0)));
  }

  /** The top-level keys that substitutions draw on. */
  Set<String> usedKeys() {
    return usedKeys;
  }

  /** The path from the top that a substitution means. */
  List<String> target(Reference reference) {
    if (reference.path().isEmpty()) {
      return reference.key().path();
    }
    List<String> local = concat(reference.base(), reference.path());
    List<String> target = isGiven(local, reference) ? local : reference.path();
    if (isGiven(target, reference)) {
      usedKeys.add(target.get(0));
    }
    return target;
  }

  /** Whether the path has a value other than the one in which the substitution stands. */
  boolean isGiven(List<String> path, Reference reference) {
    for (Key key : keysAt(path)) {
      if (!key.assignments.get(0).equals(reference.assignment())) {
        return true;
      }
    }
    return false;
  }

  /** Refuses keys that build on each other, whose values would depend on which is read first. */
  void checkCircles(Reference reference, int depth) {
    Bounds.checkChain(depth, reference.place());
    for (Reference next : needs(reference)) {
      Boolean free = freeOfCircles.putIfAbsent(next, false);
      if (free == null) {
        checkCircles(next, depth + 1);
        freeOfCircles.put(next, true);
      } else if (!free) {
        throw HoconException.circle(reference);
      }
    }
  }

  /** Whether a substitution in a template names a key of a block that is made from the template. */
  boolean leadsBack(Reference reference) {
    Key template = reference.key().parent;
    if (template == null || template.isInList()) {
      return false;
    }
    List<Reference> reached = needs(reference);
    Set<Reference> seen = new HashSet<>(reached);
    for (int i = 0; i < reached.size(); i++) {
      Reference next = reached.get(i);
      if (startsWith(template.path(), target(next)) && !target(next).equals(next.key().path())) {
        return true;
      }
      needs(next).stream().filter(seen::add).forEach(reached::add);
    }
    return false;
  }

  /** The substitutions on the way to its target. Those of its own key give the earlier value. */
  private List<Reference> needs(Reference reference) {
    List<Reference> needed = new ArrayList<>();
    List<String> target = target(reference);
    List<String> own = reference.key().path();
    for (int end = 1; end <= target.size() && !target.subList(0, end).equals(own); end++) {
      keysAt(target.subList(0, end)).forEach(key -> needed.addAll(key.references()));
    }
    return needed;
  }

  /** The keys that give the path a value, also by way of substituted blocks. Oldest first. */
  Set<Key> keysAt(List<String> path) {
    Set<Key> keys = found.get(path);
    if (keys == null) {
      keys = new LinkedHashSet<>();
      found.put(path, keys);
      indirectLookUps += following.isEmpty() ? 0 : 1;
      collect(top, path, keys);
    }
    return keys;
  }

  private void collect(KeySet block, List<String> path, Set<Key> keys) {
    Key key = block.get(path.get(0));
    if (key == null) {
      return;
    }
    if (path.size() == 1) {
      keys.add(key);
      return;
    }
    List<String> rest = path.subList(1, path.size());
    for (Assignment assignment : key.assignments) {
      for (ValuePart part : assignment.parts) {
        if (part instanceof KeySet inner) {
          collect(inner, rest, keys);
        } else if (part instanceof Reference reference && following.add(reference)) {
          Bounds.checkChain(following.size(), reference.place());
          Bounds.checkValues(indirectLookUps * VALUES_PER_LOOK_UP, reference.place());
          keys.addAll(List.copyOf(keysAt(concat(target(reference), rest))));
          following.remove(reference);
        }
      }
    }
  }

  static List<String> concat(List<String> first, List<String> second) {
    List<String> path = new ArrayList<>(first);
    path.addAll(second);
    return path;
  }

  static boolean startsWith(List<String> whole, List<String> start) {
    return whole.size() >= start.size() && whole.subList(0, start.size()).equals(start);
  }
}
