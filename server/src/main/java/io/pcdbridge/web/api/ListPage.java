package io.pcdbridge.web.api;

import io.pcdbridge.web.http.HttpCall;
import java.util.List;
import java.util.stream.Stream;

/** The part of a long list that {@code offset} and {@code limit} ask for. */
record ListPage<T>(List<T> items, boolean more) {
  /** The most tags in one request or answer. */
  static final int MOST = 5000;

  private static final int USUAL = 200;

  static <T> ListPage<T> of(HttpCall call, Stream<T> all) {
    int offset = call.integer("offset", 0, Integer.MAX_VALUE, 0);
    int limit = call.integer("limit", 1, MOST, USUAL);
    List<T> items = all.skip(offset).limit(limit + 1L).toList();
    return new ListPage<>(items.subList(0, Math.min(limit, items.size())), items.size() > limit);
  }
}
