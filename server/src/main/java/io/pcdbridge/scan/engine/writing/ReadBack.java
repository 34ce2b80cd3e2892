package io.pcdbridge.scan.engine.writing;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.scan.engine.request.DeviceRead;
import io.pcdbridge.scan.engine.request.DeviceRequests;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads what a write should have changed, in pieces if the device takes longer writes than reads.
 */
final class ReadBack {
  private ReadBack() {}

  /** Gives the cells, or null if they could not be read. */
  static void fetch(DeviceRequests requests, Span span, Consumer<int @Nullable []> done) {
    requests.enqueue(
        requests.fetch(
            span,
            end -> {
              if (end instanceof DeviceRead.Answered answered) {
                done.accept(requireNonNull(answered.snapshot()).cells());
              } else if (span.count() > 1
                  && end instanceof DeviceRead.Refused refused
                  && refused.refusal() == Refusal.REQUEST) {
                inHalves(requests, span, done);
              } else {
                done.accept(null);
              }
            }));
  }

  private static void inHalves(
      DeviceRequests requests, Span span, Consumer<int @Nullable []> done) {
    int middle = span.start() + span.count() / 2;
    fetch(
        requests,
        Span.between(span.area(), span.start(), middle),
        left -> {
          if (left == null) {
            done.accept(null);
          } else {
            fetch(
                requests,
                Span.between(span.area(), middle, span.end()),
                right ->
                    done.accept(
                        right == null
                            ? null
                            : IntStream.concat(Arrays.stream(left), Arrays.stream(right))
                                .toArray()));
          }
        });
  }
}
