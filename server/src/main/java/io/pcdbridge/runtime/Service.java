package io.pcdbridge.runtime;

import io.pcdbridge.config.Configuration;
import java.util.List;
import java.util.function.Function;

/** A part of the server that runs beside the engine. {@link Bridge} has the list of them. */
interface Service extends AutoCloseable {
  /**
   * Applies a reloaded configuration, just before the plant changes. If this or a later service
   * throws, it is called again with the previous configuration.
   *
   * @return the keys whose new value counts only after a restart
   */
  default List<String> apply(Configuration configuration) {
    return List.of();
  }

  /**
   * Called at the end while the engine still runs. {@link #close} comes after the engine has
   * stopped.
   */
  default void beforeEngineStops() {}

  @Override
  void close();

  static Service of(Function<Configuration, List<String>> apply, Runnable close) {
    return new Service() {
      @Override
      public List<String> apply(Configuration configuration) {
        return apply.apply(configuration);
      }

      @Override
      public void close() {
        close.run();
      }
    };
  }
}
