package io.pcdbridge.web;

import io.pcdbridge.history.History;
import io.pcdbridge.history.HistoryStatus;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.history.query.ListSource;

/** A history that has the samples that a test puts in, and records events. */
record ListRecording(ListSource source) implements History.Recording {
  @Override
  public void record(StoredEvent event) {
    source.add(event);
  }

  @Override
  public HistoryStatus status() {
    return HistoryStatus.OFF;
  }
}
