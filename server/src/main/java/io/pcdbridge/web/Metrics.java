package io.pcdbridge.web;

import io.pcdbridge.web.api.BadTagList;
import io.pcdbridge.web.http.HttpReply;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmBufferPoolMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmGarbageCollectorMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmMemoryMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmRuntimeInfoMetric;
import io.prometheus.metrics.instrumentation.jvm.JvmThreadsMetrics;
import io.prometheus.metrics.instrumentation.jvm.ProcessMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * {@code /metrics}. Nothing is gathered between scrapes, and nothing is loaded before the first.
 */
final class Metrics {
  private final WebSources sources;
  private final BadTagList badTags;
  private @Nullable PrometheusRegistry registry;

  Metrics(WebSources sources, BadTagList badTags) {
    this.sources = sources;
    this.badTags = badTags;
  }

  synchronized HttpReply scrape() {
    if (registry == null) {
      registry = new PrometheusRegistry();
      registry.register(new PlantMetrics(sources, badTags));
      JvmRuntimeInfoMetric.builder().register(registry);
      JvmMemoryMetrics.builder().register(registry);
      JvmBufferPoolMetrics.builder().register(registry);
      JvmGarbageCollectorMetrics.builder().register(registry);
      JvmThreadsMetrics.builder().register(registry);
      ProcessMetrics.builder().register(registry);
    }
    var text = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(text, registry.scrape());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return HttpReply.ok(PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
  }
}
