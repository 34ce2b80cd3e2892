package io.pcdbridge.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps keys attached to the running plant across reloads. Each key, such as a tag path or a
 * monitored item, has a binding, such as an open {@link Watch}. A reload replaces the bindings that
 * it has made stale, and leaves the others alone.
 *
 * <p>Values do not pass through this class, and a key costs one map entry. All methods that a
 * subclass provides run under this object's lock, which a listener on a channel's thread must never
 * take. An output wants {@link TagSubscription}, which is built on this.
 */
public abstract class PlantBindings<K, B> implements Watch {
  private final Map<K, @Nullable B> bindings;
  private @Nullable Watch reloads;

  /** Takes an empty map, which decides how keys are compared. */
  protected PlantBindings(Map<K, @Nullable B> bindings) {
    this.bindings = bindings;
  }

  /** Attaches a key to the plant as it is now. Null means that there is nothing to attach it to. */
  protected abstract @Nullable B bind(K key, @Nullable B earlier);

  /** Whether a binding is still right after a reload. */
  protected abstract boolean isCurrent(K key, B binding);

  /** Called before the binding's successor is made, and before {@link #release}. */
  protected void retire(B binding) {}

  /** Called after the successor is made, so that polling goes on without a gap. */
  protected abstract void release(B binding);

  protected void beforeRebinding() {}

  protected void afterRebinding() {}

  /** Call it once, before the first key is added. */
  protected final synchronized void followReloads(LivePlant plant) {
    reloads = plant.onReload(this::onReload);
  }

  /** Adds the key, or replaces its binding. */
  protected final synchronized void rebind(K key) {
    B earlier = bindings.get(key);
    if (earlier != null) {
      retire(earlier);
    }
    bindings.put(key, bind(key, earlier));
    if (earlier != null) {
      release(earlier);
    }
  }

  protected final synchronized void unbind(K key) {
    B binding = bindings.remove(key);
    if (binding != null) {
      retire(binding);
      release(binding);
    }
  }

  /** Removes all other keys first, and then adds those that are new. */
  protected final synchronized void setKeys(Set<K> wanted) {
    keys().stream().filter(key -> !wanted.contains(key)).forEach(this::unbind);
    wanted.stream().filter(key -> !bindings.containsKey(key)).forEach(this::rebind);
  }

  protected final synchronized boolean hasKey(K key) {
    return bindings.containsKey(key);
  }

  protected final synchronized @Nullable B binding(K key) {
    return bindings.get(key);
  }

  /** Releases every binding, and stops following reloads. */
  @Override
  public final synchronized void close() {
    if (reloads != null) {
      reloads.close();
      reloads = null;
    }
    keys().forEach(this::unbind);
  }

  private synchronized void onReload() {
    // A reload that was under way may still call after the close.
    if (reloads == null) {
      return;
    }
    beforeRebinding();
    for (K key : keys()) {
      B binding = bindings.get(key);
      if (binding == null || !isCurrent(key, binding)) {
        rebind(key);
      }
    }
    afterRebinding();
  }

  private List<K> keys() {
    return new ArrayList<>(bindings.keySet());
  }
}
